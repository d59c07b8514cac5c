import { compileKernel, Real, read } from '../../../kernels/formula/index.js';
import { sumOf } from '../../common/arithmetic.js';
import { type Conditions, singlePhaseVolume } from '../../fluid/compositional/equation-of-state.js';
import { type Equilibrium, Flash } from '../../fluid/compositional/flash.js';
import type { Arena } from '../../parallel/memory.js';
import type { Hydrocarbon } from './description.js';

export function phaseVolumes({ vapourFraction, liquid, vapour }: Equilibrium, moles: Real): { oil: Real; gas: Real } {
  const vaporised = moles.times(vapourFraction);
  return { oil: moles.minus(vaporised).over(liquid.molarDensity), gas: vaporised.over(vapour.molarDensity) };
}

/** The hydrocarbon at the reservoir's temperature: its flash, and the volumes of its mixtures as single phases. */
export class Mixtures {
  readonly count: number;
  readonly flash: Flash;
  /** For wellbores and separators, which are no pores. */
  readonly bulkFlash: Flash;
  private readonly composition: Float64Array;
  private readonly findVolume: (pressure: number) => number;

  constructor(
    arena: Arena,
    readonly hydrocarbon: Hydrocarbon,
  ) {
    this.count = hydrocarbon.fluid.components.length;
    this.flash = new Flash(arena, hydrocarbon.fluid);
    const { poreRadius, ...bulk } = hydrocarbon.fluid;
    this.bulkFlash = poreRadius === undefined ? this.flash : new Flash(arena, bulk);
    this.composition = arena.zeros(Float64Array, this.count);
    this.findVolume = compileKernel(arena.memory, 'molarVolume', ['real'], (pressure) =>
      this.molarVolumeFormula(
        pressure,
        Array.from(this.composition, (_, i) => read(this.composition, i)),
      ),
    );
  }

  conditionsAt(pressure: Real): Conditions {
    return { pressure, temperature: Real.of(this.hydrocarbon.temperature) };
  }

  molarVolumeFormula(pressure: Real, composition: readonly Real[]): Real {
    return singlePhaseVolume(this.hydrocarbon.fluid, this.conditionsAt(pressure), composition);
  }

  molarVolume(pressure: number, composition: readonly number[]): number {
    this.composition.set(composition);
    return this.findVolume(pressure);
  }

  density(pressure: number, composition: readonly number[]): number {
    const { components } = this.hydrocarbon.fluid;
    const molarMass = sumOf(composition, (fraction, i) => fraction * components[i].molarMass);
    return molarMass / this.molarVolume(pressure, composition);
  }

  /** The molar volume of each component by itself. */
  pureVolumes(pressure: number): number[] {
    const { components } = this.hydrocarbon.fluid;
    return components.map((pure) =>
      this.molarVolume(
        pressure,
        components.map((each) => Number(each === pure)),
      ),
    );
  }
}
