import { type Integer, maximum, Real, read } from '../../kernels/formula/index.js';
import type { Arena } from '../parallel/memory.js';
import { mirrored } from './curves.js';
import type { BlackOilFluid, ByPhase, Curve, SaturationRegion } from './description.js';
import { Tables } from './tables.js';

export interface SaturationState {
  readonly relativePermeability: ByPhase<Real>;
  /** Each phase's pressure less oil's, or where there is no oil, less gas's. */
  readonly capillaryPressure: ByPhase<Real>;
}

export type SaturationFormula = (region: Integer, water: Real, gas: Real) => SaturationState;

const NONE: Curve = { x: [0], y: [0] };
/** Below this much mobile water and gas, the two oil curves are averaged, as their weights lose meaning. */
const TRACE = 1e-5;

export function saturationFormula(arena: Arena, { phases, saturationRegions }: BlackOilFluid): SaturationFormula {
  const [zero, one] = [Real.of(0), Real.of(1)];
  const tablesOf = (columns: (region: SaturationRegion) => (Curve | undefined)[]): Tables => {
    const curves = saturationRegions.map((region) => columns(region).map((curve) => curve ?? NONE));
    return new Tables(arena, curves, 'flat');
  };
  if (phases.length === 1) {
    return () => ({
      relativePermeability: { water: one, oil: one, gas: one },
      capillaryPressure: { water: zero, oil: zero, gas: zero },
    });
  }
  if (phases.length === 2) {
    // One look-up serves both phases.
    const hasWater = phases.includes('water');
    const tables = tablesOf((region) => {
      const other = hasWater ? (phases.includes('oil') ? region.oilInWater : region.gas) : region.oilInGas;
      const own = hasWater ? [region.water, region.waterCapillaryPressure] : [region.gas, region.gasCapillaryPressure];
      return [...own, other && mirrored(other)];
    });
    return (region, water, gas) => {
      const [own, capillary, other] = tables.at(region, hasWater ? water : gas);
      return {
        relativePermeability: { water: own, oil: other, gas: hasWater ? other : own },
        capillaryPressure: { water: capillary.negated(), oil: zero, gas: hasWater ? zero : capillary },
      };
    };
  }
  const waterTables = tablesOf((region) => [region.water, region.waterCapillaryPressure]);
  const gasTables = tablesOf((region) => [region.gas, region.gasCapillaryPressure]);
  const oilTables = tablesOf((region) => [region.oilInWater, region.oilInGas]);
  const connateWaters = arena.copy(
    Float64Array,
    saturationRegions.map(({ water }) => water?.x[0] ?? 0),
  );
  return (region, water, gas) => {
    const [waterPermeability, waterCapillary] = waterTables.at(region, water);
    const [gasPermeability, gasCapillary] = gasTables.at(region, gas);
    // Eclipse's default model: water and gas are segregated in the cell, and oil meets each in its own zone.
    const connate = read(connateWaters, region);
    const displacing = maximum(water, connate).minus(connate).plus(gas);
    const [inWater, inGas] = oilTables.at(region, one.minus(connate).minus(displacing));
    const padded = maximum(displacing, TRACE);
    const gasShare = gas.plus(padded.minus(displacing).times(0.5)).over(padded);
    const oil = inGas.minus(inWater).times(gasShare).plus(inWater);
    return {
      relativePermeability: { water: waterPermeability, oil, gas: gasPermeability },
      capillaryPressure: { water: waterCapillary.negated(), oil: zero, gas: gasCapillary },
    };
  };
}
