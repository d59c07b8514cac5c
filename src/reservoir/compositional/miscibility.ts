// Near a critical point "oil" and "gas" are only names: a lone phase changes its name, or splits into two halves, with
// no change in itself. Its flow must not jump when it does, or Newton's method has no solution to find.
import { dot } from '../../../kernels/formula/dense.js';
import { choose, clamp, Real, select } from '../../../kernels/formula/index.js';
import type { Equilibrium } from '../../fluid/compositional/flash.js';
import type { ByPhase } from '../../fluid/description.js';
import type { SaturationState } from '../../fluid/saturation-functions.js';
import type { Hydrocarbon } from './description.js';

/** A phase is neither oil nor gas where its reduced temperature or density is within this of 1. */
const HALF_WIDTH = 0.15;
/** Phases whose reduced densities differ by less than this share have next to no interfacial tension. */
const LEAST_CONTRAST = 0.25;

/** From 0 to 1, smoothly, since Newton's method would hop across a corner. */
function ramp(value: Real, from: number, to: number): Real {
  const share = clamp(value.minus(from).over(to - from), 0, 1);
  return share.times(share).times(share.times(-2).plus(3));
}

const blend = (share: Real, first: Real, second: Real): Real => first.minus(second).times(share).plus(second);

/**
 * Three numbers from 0 to 1. The first two say how far the liquid and the vapour are colder and denser than their own
 * critical states, by Li's rule, and so like oil. The third says how far they differ from each other.
 */
export function characterOf(hydrocarbon: Hydrocarbon, split: Equilibrium): Real[] {
  const values = characterWithSlopes(hydrocarbon, split).map(({ value }) => value);
  // Far from a critical point all three are flat, and the branch spares their derivatives.
  return choose(
    values.map((each) => each.above(0).and(each.below(1))).reduce((any, each) => any.or(each)),
    () => characterWithSlopes(hydrocarbon, split),
    () => values,
  );
}

function characterWithSlopes({ fluid, temperature }: Hydrocarbon, { liquid, vapour, isSplit }: Equilibrium): Real[] {
  const volumes = fluid.components.map(({ criticalVolume }) => criticalVolume);
  const weights = fluid.components.map((each) => (each.criticalVolume * each.criticalTemperature) / temperature);
  const pastCritical = (ratio: Real): Real => ramp(ratio, 1 - HALF_WIDTH, 1 + HALF_WIDTH);
  const [first, second] = [liquid, vapour].map(({ composition, molarDensity }) => {
    const criticalVolume = dot(composition, volumes);
    const density = molarDensity.times(criticalVolume);
    const coldness = dot(composition, weights).over(criticalVolume);
    return { density, oiliness: pastCritical(coldness).times(pastCritical(density)) };
  });
  const contrast = ramp(Real.of(1).minus(second.density.over(first.density)), 0, LEAST_CONTRAST);
  return [first.oiliness, second.oiliness, select(isSplit, contrast, 1)];
}

/**
 * Each phase takes oil's curve or gas's by its own character, and both tend to straight lines as they become alike.
 * `curvesAt` gives the ordinary functions at the cell's water saturation and a gas saturation.
 */
export function blendedCurves(
  curvesAt: (gas: Real) => SaturationState,
  saturation: ByPhase<Real>,
  [liquid, vapour, contrast]: readonly Real[],
): SaturationState {
  const { relativePermeability: usual, capillaryPressure: capillary } = curvesAt(saturation.gas);
  const hydrocarbon = saturation.oil.plus(saturation.gas);
  const isAmbiguous = liquid
    .below(1)
    .and(saturation.oil.above(0))
    .or(vapour.above(0).and(saturation.gas.above(0)));
  const [oil, gas, distinctness] = choose(
    isAmbiguous,
    () => {
      const swapped = curvesAt(saturation.oil).relativePermeability;
      // Capillary pressure must have gone by the time that a lone phase changes its name.
      const leanings = [liquid, vapour].map((oiliness) => oiliness.times(2).minus(1)).map((each) => each.times(each));
      const mean = dot(leanings, [saturation.oil, saturation.gas]).over(hydrocarbon);
      return [blend(liquid, usual.oil, swapped.gas), blend(vapour, swapped.oil, usual.gas), mean];
    },
    () => [usual.oil, usual.gas, 1],
  );
  const straightened = choose(
    contrast.below(1),
    () => {
      const [allOil, allGas] = [Real.of(0), hydrocarbon].map((each) => curvesAt(each).relativePermeability);
      const straight = (oiliness: Real, own: Real): Real =>
        blend(oiliness, allOil.oil, allGas.gas).times(own.over(hydrocarbon));
      return [
        blend(contrast, oil, straight(liquid, saturation.oil)),
        blend(contrast, gas, straight(vapour, saturation.gas)),
      ];
    },
    () => [oil, gas],
  );
  return {
    relativePermeability: { water: usual.water, oil: straightened[0], gas: straightened[1] },
    capillaryPressure: { ...capillary, gas: capillary.gas.times(distinctness) },
  };
}
