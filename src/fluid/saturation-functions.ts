import { Integer, Real, read } from '../../kernels/formula/index.js';
import type { Arena } from '../parallel/memory.js';
import { mirrored } from './curves.js';
import type { BlackOilFluid, ByPhase, Curve, CurveName, SaturationRegion } from './description.js';
import type { ScaledCurves } from './scaled-curves.js';
import { Tables } from './tables.js';
import { threePhaseOil } from './three-phase-oil.js';

export interface SaturationState {
  readonly relativePermeability: ByPhase<Real>;
  /** Each phase's pressure less oil's, or where there is no oil, less gas's. */
  readonly capillaryPressure: ByPhase<Real>;
}

/** The cell matters only with end-point scaling. */
export type SaturationFormula = (region: Integer, water: Real, gas: Real, cell?: Integer) => SaturationState;

type LookUp = (region: Integer, cell: Integer, saturation: Real) => Real[];

const NONE: Curve = { x: [0], y: [0] };

/** The values of `curves` at a saturation, then that of `opposite` at one less the saturation. */
function lookUp(
  arena: Arena,
  regions: readonly SaturationRegion[],
  scaled: ScaledCurves | undefined,
  curves: readonly CurveName[],
  opposite?: CurveName,
): LookUp {
  const tablesOf = (columns: (region: SaturationRegion) => Curve[]) => new Tables(arena, regions.map(columns), 'flat');
  if (!scaled) {
    // One search serves all the curves.
    const tables = tablesOf((region) => [
      ...curves.map((name) => region[name] ?? NONE),
      ...(opposite ? [mirrored(region[opposite] ?? NONE)] : []),
    ]);
    return (region, _, saturation) => tables.at(region, saturation);
  }
  const all = opposite ? [...curves, opposite] : curves;
  const tables = all.map((name) => tablesOf((region) => [region[name] ?? NONE]));
  return (region, cell, saturation) =>
    all.map((name, k) => {
      const own = name === opposite ? Real.of(1).minus(saturation) : saturation;
      return scaled.at(name, cell, own, (stretched) => tables[k].at(region, stretched)[0]);
    });
}

export function saturationFormula(arena: Arena, fluid: BlackOilFluid, scaled?: ScaledCurves): SaturationFormula {
  const { phases, saturationRegions } = fluid;
  const [zero, one] = [Real.of(0), Real.of(1)];
  const curves = (names: CurveName[], opposite?: CurveName) =>
    lookUp(arena, saturationRegions, scaled, names, opposite);
  if (phases.length === 1) {
    return () => ({
      relativePermeability: { water: one, oil: one, gas: one },
      capillaryPressure: { water: zero, oil: zero, gas: zero },
    });
  }
  if (phases.length === 2) {
    const hasWater = phases.includes('water');
    const pair = hasWater
      ? curves(['water', 'waterCapillaryPressure'], phases.includes('oil') ? 'oilInWater' : 'gas')
      : curves(['gas', 'gasCapillaryPressure'], 'oilInGas');
    return (region, water, gas, cell = Integer.of(0)) => {
      const [own, capillary, other] = pair(region, cell, hasWater ? water : gas);
      return {
        relativePermeability: { water: own, oil: other, gas: hasWater ? other : own },
        capillaryPressure: { water: capillary.negated(), oil: zero, gas: hasWater ? zero : capillary },
      };
    };
  }
  const waterCurves = curves(['water', 'waterCapillaryPressure']);
  const gasCurves = curves(['gas', 'gasCapillaryPressure']);
  const oilCurves = curves(['oilInWater', 'oilInGas']);
  const connateWaters = arena.copy(
    Float64Array,
    saturationRegions.map(({ water }) => water?.x[0] ?? 0),
  );
  return (region, water, gas, cell = Integer.of(0)) => {
    const [waterPermeability, waterCapillary] = waterCurves(region, cell, water);
    const [gasPermeability, gasCapillary] = gasCurves(region, cell, gas);
    const oil = threePhaseOil(fluid.threePhaseModel, {
      water,
      gas,
      connate: scaled ? scaled.lowestWater(cell) : read(connateWaters, region),
      waterPermeability,
      gasPermeability,
      oilCurves: (saturation) => oilCurves(region, cell, saturation),
    });
    return {
      relativePermeability: { water: waterPermeability, oil, gas: gasPermeability },
      capillaryPressure: { water: waterCapillary.negated(), oil: zero, gas: gasCapillary },
    };
  };
}
