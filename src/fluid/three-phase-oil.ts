// Oil's relative permeability among three phases, from its two-phase curves.
import { clamp, maximum, Real } from '../../kernels/formula/index.js';
import type { ThreePhaseModel } from './description.js';

interface Mixture {
  readonly water: Real;
  readonly gas: Real;
  readonly connate: Real;
  readonly waterPermeability: Real;
  readonly gasPermeability: Real;
  /** In water, and in gas with connate water, at an oil saturation. */
  oilCurves(saturation: Real): Real[];
}

/** Below this much mobile water and gas, the two oil curves are averaged, as their weights lose meaning. */
const TRACE = 1e-5;
/** Keeps a quotient finite where its numerator vanishes too. */
const TINY = 1e-12;

/** Eclipse's default: water and gas are segregated in the cell, and oil meets each in its own zone. */
function segregated({ water, gas, connate, oilCurves }: Mixture): Real {
  const displacing = maximum(water, connate).minus(connate).plus(gas);
  const [inWater, inGas] = oilCurves(Real.of(1).minus(connate).minus(displacing));
  const padded = maximum(displacing, TRACE);
  const gasShare = gas.plus(padded.minus(displacing).times(0.5)).over(padded);
  return inGas.minus(inWater).times(gasShare).plus(inWater);
}

/** Stone (1970, 1973), normalised by the value at connate water as by Aziz and Settari (1979). */
function stone(model: ThreePhaseModel, mixture: Mixture): Real {
  const { water, gas, connate, waterPermeability, gasPermeability, oilCurves } = mixture;
  const space = Real.of(1).minus(connate);
  const besideWater = Real.of(1).minus(maximum(water, connate));
  const besideGas = space.minus(gas);
  const [inWater, inGas] = [oilCurves(besideWater)[0], oilCurves(besideGas)[1]];
  const highest = maximum(oilCurves(space)[0], TINY);
  if (model === 'stone-1') {
    const share = besideWater
      .minus(gas)
      .times(space)
      .over(maximum(besideWater.times(besideGas), TINY));
    return clamp(share.times(inWater).times(inGas).over(highest), 0, 1);
  }
  const product = inWater.over(highest).plus(waterPermeability).times(inGas.over(highest).plus(gasPermeability));
  return maximum(product.minus(waterPermeability).minus(gasPermeability).times(highest), 0);
}

export function threePhaseOil(model: ThreePhaseModel | undefined, mixture: Mixture): Real {
  return model ? stone(model, mixture) : segregated(mixture);
}
