// Capillary-gravity equilibrium: each phase is hydrostatic, and saturations follow from the pressure differences.
import { compileKernel, Real } from '../../../kernels/formula/index.js';
import { type BlackOilFormulas, byPhase } from '../../fluid/black-oil.js';
import { valueAt } from '../../fluid/curves.js';
import type { ByPhase, Curve, Phase, SaturationRegion } from '../../fluid/description.js';
import type { EquilibriumRegion } from '../model.js';
import { pressureProfile } from './pressure-profile.js';

export interface PointState {
  pressure: number;
  water: number;
  gas: number;
}

interface PointFluid {
  saturatedRatio(region: number, pressure: number): number;
  density(region: number, pressure: number, ratio: number): number;
}

export function compilePointFluids(memory: WebAssembly.Memory, fluid: BlackOilFormulas): ByPhase<PointFluid> {
  return byPhase((phase) => {
    const pvt = fluid.pvt[phase];
    if (!fluid.has(phase)) return { saturatedRatio: () => 0, density: () => 0 };
    return {
      saturatedRatio: compileKernel(memory, 'saturatedRatio', ['integer', 'real'], pvt.saturatedRatio),
      density: compileKernel(memory, 'density', ['integer', 'real', 'real'], (region, pressure, given) => {
        const ratio = pvt.isLive ? given : Real.of(0);
        return fluid.density(region, phase, pvt.at(region, pressure, ratio).shrinkage, ratio);
      }),
    };
  });
}

/** Where a function that never falls reaches zero, or the end of the range that is nearest to that. */
function solveRising(low: number, high: number, excess: (saturation: number) => number): number {
  if (excess(low) >= 0) return low;
  if (excess(high) <= 0) return high;
  let [below, above] = [low, high];
  while (above - below > 1e-14) {
    const middle = (below + above) / 2;
    if (excess(middle) < 0) below = middle;
    else above = middle;
  }
  return above;
}

const capillary = (curve: Curve | undefined, saturation: number): number =>
  curve ? valueAt(curve, saturation, 'flat') : 0;
const lowest = (curve?: Curve): number => curve?.x[0] ?? 0;
const highest = (curve?: Curve): number => curve?.x[curve.x.length - 1] ?? 0;

/** One equilibration region's column of one fluid. */
export class EquilibriumColumn {
  private readonly pressureAt: ByPhase<(depth: number) => number>;

  constructor(
    private readonly region: EquilibriumRegion,
    private readonly pvtRegion: number,
    private readonly phases: readonly Phase[],
    private readonly fluids: ByPhase<PointFluid>,
    gravity: number,
  ) {
    const profile = (phase: Phase, depth: number, pressure: number): ((depth: number) => number) =>
      pressureProfile(depth, pressure, (z, p) => {
        // Far outside its own zone a phase's pressure means nothing, but it must stay finite.
        const sane = Math.min(Math.max(p, 1e4), 2 * region.datumPressure + 1e8);
        return gravity * Math.max(0, fluids[phase].density(pvtRegion, sane, this.ratio(phase, z, sane)));
      });
    const { datumDepth, datumPressure, waterContactDepth, gasContactDepth } = region;
    // The phase that meets water, and gas too if there is oil.
    const middle = phases.includes('oil') ? 'oil' : phases[phases.length - 1];
    const contacts = {
      water: {
        depth: waterContactDepth,
        excess: -region.waterContactCapillaryPressure,
        hasDatum: datumDepth > waterContactDepth,
      },
      gas: {
        depth: gasContactDepth,
        excess: region.gasContactCapillaryPressure,
        hasDatum: datumDepth < gasContactDepth,
      },
    };
    const outer = phases.filter((phase): phase is 'water' | 'gas' => phase !== middle);
    const datumPhase = outer.find((phase) => contacts[phase].hasDatum);
    const datumProfile = profile(datumPhase ?? middle, datumDepth, datumPressure);
    const contact = datumPhase && contacts[datumPhase];
    const middleProfile = contact
      ? profile(middle, contact.depth, datumProfile(contact.depth) - contact.excess)
      : datumProfile;
    this.pressureAt = byPhase(() => middleProfile);
    for (const phase of outer) {
      const { depth, excess } = contacts[phase];
      this.pressureAt[phase] =
        phase === datumPhase ? datumProfile : profile(phase, depth, middleProfile(depth) + excess);
    }
  }

  /** Of a phase that does not meet its guest phase. */
  ratio(phase: Phase, depth: number, pressure: number): number {
    const { region, pvtRegion } = this;
    const { saturatedRatio } = this.fluids[phase];
    const [ratios, pressures] =
      phase === 'oil' ? [region.dissolvedGasRatio, region.bubblePoint] : [region.vaporisedOilRatio, region.dewPoint];
    if (ratios) return Math.min(valueAt(ratios, depth, 'flat'), saturatedRatio(pvtRegion, pressure));
    const saturationPressure = pressures ? valueAt(pressures, depth, 'flat') : region.datumPressure;
    return Math.min(saturatedRatio(pvtRegion, saturationPressure), saturatedRatio(pvtRegion, pressure));
  }

  /** Over the horizontal slices of a cell. */
  averageState(centre: number, thickness: number, curves: SaturationRegion): PointState {
    const { slices } = this.region;
    const top = this.stateAt(centre + thickness * (0.5 / slices - 0.5), curves);
    if (slices === 1) return top;
    const bottom = this.stateAt(centre + thickness * (0.5 - 0.5 / slices), curves);
    if (top.water === bottom.water && top.gas === bottom.gas) return this.stateAt(centre, curves);
    const average = { pressure: 0, water: 0, gas: 0 };
    for (let slice = 0; slice < slices; slice++) {
      const state = this.stateAt(centre + thickness * ((slice + 0.5) / slices - 0.5), curves);
      average.pressure += state.pressure / slices;
      average.water += state.water / slices;
      average.gas += state.gas / slices;
    }
    return average;
  }

  private stateAt(depth: number, curves: SaturationRegion): PointState {
    const { phases, pressureAt, region } = this;
    const pressure = pressureAt.oil(depth);
    if (phases.length === 1) return { pressure, water: 0, gas: 0 };
    const hasGasCap = phases.includes('oil') && phases.includes('gas');
    const waterPressure = pressureAt.water(depth);
    const gasPressure = pressureAt.gas(depth);
    const waterCapillary = (water: number): number => capillary(curves.waterCapillaryPressure, water);
    const gasCapillary = (gas: number): number => capillary(curves.gasCapillaryPressure, gas);
    const [leastWater, mostWater] = [lowest(curves.water), highest(curves.water)];
    const [leastGas, mostGas] = hasGasCap ? [lowest(curves.gas), highest(curves.gas)] : [0, 0];
    // Without a transition zone the contact decides, even with no gravity or a pressure step at the contact.
    let water = depth > region.waterContactDepth ? mostWater : leastWater;
    let gas = depth < region.gasContactDepth ? mostGas : leastGas;
    if (waterCapillary(leastWater) !== waterCapillary(mostWater)) {
      water = solveRising(leastWater, mostWater, (s) => pressure - waterPressure - waterCapillary(s));
    }
    if (gasCapillary(leastGas) !== gasCapillary(mostGas)) {
      gas = solveRising(leastGas, mostGas, (s) => gasCapillary(s) - (gasPressure - pressure));
    }
    if (water + gas > 1 + 1e-12) {
      // The transition zones overlap, so gas meets water.
      water = solveRising(
        leastWater,
        mostWater,
        (s) => gasPressure - waterPressure - waterCapillary(s) - gasCapillary(1 - s),
      );
      gas = 1 - water;
      if (water < mostWater) return { pressure: gasPressure - gasCapillary(gas), water, gas };
    }
    // Where oil cannot flow, its pressure follows that of the phase that can.
    if (mostWater > 0 && water >= mostWater) return { pressure: waterPressure + waterCapillary(water), water, gas };
    if (hasGasCap && gas >= mostGas) return { pressure: gasPressure - gasCapillary(gas), water, gas };
    return { pressure, water, gas };
  }
}
