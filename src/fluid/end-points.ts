// End-point scaling: each cell stretches its region's curves so that they pass through points of its own.
import { valueAt } from './curves.js';
import type { Curve, CurveName, EndPoint, EndPointScaling, SaturationRegion } from './description.js';

export type EndPoints = Record<EndPoint, number>;

export const PERMEABILITY_CURVES = ['water', 'gas', 'oilInWater', 'oilInGas'] as const;
export type PermeabilityCurve = (typeof PERMEABILITY_CURVES)[number];
export type CapillaryCurve = Exclude<CurveName, PermeabilityCurve>;

/** Each curve's value where the other phase stops flowing, and its highest. */
const HEIGHTS = {
  water: ['residualWaterPermeability', 'highestWaterPermeability'],
  gas: ['residualGasPermeability', 'highestGasPermeability'],
  oilInWater: ['residualOilInWaterPermeability', 'highestOilPermeability'],
  oilInGas: ['residualOilInGasPermeability', 'highestOilPermeability'],
} as const;

/** The phase's saturations at which it starts to flow, the other phase stops, and the curve ends. */
export function anchors(curve: PermeabilityCurve, points: EndPoints, hasOil: boolean): [number, number, number] {
  const { lowestWater, criticalWater, lowestGas, criticalGas, criticalOilInWater, criticalOilInGas } = points;
  const mostOil = 1 - lowestWater - lowestGas;
  switch (curve) {
    case 'water':
      return [criticalWater, 1 - (hasOil ? criticalOilInWater + lowestGas : criticalGas), points.highestWater];
    case 'gas':
      return [criticalGas, 1 - (hasOil ? criticalOilInGas + lowestWater : criticalWater), points.highestGas];
    case 'oilInWater':
      return [criticalOilInWater, 1 - criticalWater - lowestGas, mostOil];
    case 'oilInGas':
      return [criticalOilInGas, 1 - criticalGas - lowestWater, mostOil];
  }
}

export const hasOil = (region: SaturationRegion): boolean => (region.oilInWater ?? region.oilInGas) !== undefined;

/** Those of absent phases are zero. */
export function tableEndPoints(region: SaturationRegion): EndPoints {
  const { water, gas, oilInWater, oilInGas } = region;
  const critical = (curve?: Curve): number => curve?.x[Math.max(curve.y.lastIndexOf(0), 0)] ?? 0;
  const points = {
    lowestWater: water?.x[0] ?? 0,
    criticalWater: critical(water),
    highestWater: water?.x.at(-1) ?? 0,
    lowestGas: gas?.x[0] ?? 0,
    criticalGas: critical(gas),
    highestGas: gas?.x.at(-1) ?? 0,
    criticalOilInWater: critical(oilInWater),
    criticalOilInGas: critical(oilInGas),
    highestWaterPermeability: water?.y.at(-1) ?? 0,
    highestGasPermeability: gas?.y.at(-1) ?? 0,
    highestOilPermeability: (oilInWater ?? oilInGas)?.y.at(-1) ?? 0,
    highestWaterCapillaryPressure: region.waterCapillaryPressure?.y[0] ?? 0,
    highestGasCapillaryPressure: region.gasCapillaryPressure?.y.at(-1) ?? 0,
  } as EndPoints;
  for (const name of PERMEABILITY_CURVES) {
    const curve = region[name];
    points[HEIGHTS[name][0]] = curve ? valueAt(curve, anchors(name, points, hasOil(region))[1], 'flat') : 0;
  }
  return points;
}

/**
 * A cell's curve reads the table at `offset + slope s + bend max(s - knee, 0)` for saturation s. The table's value v
 * becomes `factor v + upperFactor max(v - level, 0) + ramp clamp(s - knee, 0, rampLength)`.
 */
export const UNSCALED = {
  offset: 0,
  slope: 1,
  bend: 0,
  knee: 0,
  factor: 1,
  upperFactor: 0,
  level: 0,
  ramp: 0,
  rampLength: 0,
};
export type Stretch = typeof UNSCALED;

/** Saturations and permeabilities that differ by less are the same point, written with rounding. */
const ROUNDING = 1e-7;
const ratio = (top: number, bottom: number, otherwise: number): number =>
  bottom > ROUNDING ? top / bottom : otherwise;

/** The end points of the cells, and the stretches that they call for. */
export class CellEndPoints {
  private readonly tables: EndPoints[];
  private readonly given: [EndPoint, Float64Array][];
  private readonly hasOil: boolean;

  constructor(
    regions: readonly SaturationRegion[],
    readonly scaling: EndPointScaling,
    private readonly regionOfCell?: Int32Array,
  ) {
    this.tables = regions.map(tableEndPoints);
    this.given = Object.entries(scaling).filter(([, values]) => ArrayBuffer.isView(values)) as typeof this.given;
    this.hasOil = hasOil(regions[0]);
  }

  at(cell: number): EndPoints {
    const points = { ...this.tableOf(cell) };
    for (const [name, values] of this.given) points[name] = values[cell];
    return points;
  }

  /** Whether two cells have the same curves. */
  areAlike(first: number, second: number): boolean {
    if (this.tableOf(first) !== this.tableOf(second)) return false;
    return this.given.every(([, values]) => values[first] === values[second]);
  }

  stretch(curve: CurveName, cell: number, own: EndPoints): Stretch {
    const table = this.tableOf(cell);
    if (curve === 'waterCapillaryPressure' || curve === 'gasCapillaryPressure') {
      return capillaryStretch(curve === 'waterCapillaryPressure' ? 'Water' : 'Gas', table, own);
    }
    const [from, to] = [anchors(curve, own, this.hasOil), anchors(curve, table, this.hasOil)];
    const stretch = { ...UNSCALED };
    if (this.scaling.isThreePoint) {
      stretch.slope = ratio(to[1] - to[0], from[1] - from[0], 1);
      // A cell with no room above the middle point stays level there, as a jump would stall Newton's method.
      stretch.bend = ratio(Math.max(to[2] - to[1], 0), from[2] - from[1], 0) - stretch.slope;
      if (from.every((saturation, k) => Math.abs(saturation - to[k]) < ROUNDING)) stretch.bend = 0;
    } else {
      stretch.slope = ratio(to[2] - to[0], from[2] - from[0], 1);
    }
    stretch.offset = to[0] - stretch.slope * from[0];
    stretch.knee = from[1];

    const [residual, highest] = HEIGHTS[curve];
    if (!this.scaling[residual]) {
      stretch.factor = ratio(own[highest], table[highest], 1);
      return stretch;
    }
    const [rise, tableRise] = [own[highest] - own[residual], table[highest] - table[residual]];
    stretch.factor = ratio(own[residual], table[residual], 1);
    stretch.level = table[residual];
    stretch.upperFactor = ratio(rise, tableRise, stretch.factor) - stretch.factor;
    // A level table has no shape to stretch, so the rise is a straight line.
    if (tableRise <= ROUNDING) {
      stretch.rampLength = Math.max(from[2] - from[1], 0);
      stretch.ramp = ratio(rise, stretch.rampLength, 0);
    }
    return stretch;
  }

  private tableOf(cell: number): EndPoints {
    return this.tables[this.regionOfCell?.[cell] ?? 0];
  }
}

const CAPILLARY_POINTS = {
  Water: ['lowestWater', 'highestWater', 'highestWaterCapillaryPressure'],
  Gas: ['lowestGas', 'highestGas', 'highestGasCapillaryPressure'],
} as const;

function capillaryStretch(phase: 'Water' | 'Gas', table: EndPoints, own: EndPoints): Stretch {
  const [lowest, highest, pressure] = CAPILLARY_POINTS[phase];
  const slope = ratio(table[highest] - table[lowest], own[highest] - own[lowest], 1);
  const factor = table[pressure] === 0 ? 1 : own[pressure] / table[pressure];
  return { ...UNSCALED, offset: table[lowest] - slope * own[lowest], slope, factor };
}
