// Cubic equations of state with van der Waals mixing, as formulas.
import { dot } from '../../../kernels/formula/dense.js';
import { log, sqrt } from '../../../kernels/formula/functions.js';
import { chained, type Integer, Real } from '../../../kernels/formula/index.js';
import { GAS_CONSTANT } from '../../common/constants.js';
import { Cubic } from './cubic.js';
import { type CompositionalFluid, type EquationName, interaction } from './description.js';

interface Equation {
  readonly deltas: readonly number[];
  readonly omegaA: number;
  readonly omegaB: number;
  readonly criticalCompressibility: number;
  /** How fast the root of the attraction falls with the root of the reduced temperature. */
  slope(acentricFactor: number): number;
}

const PENG_ROBINSON: Equation = {
  deltas: [1 + Math.SQRT2, 1 - Math.SQRT2],
  omegaA: 0.457235529,
  omegaB: 0.077796074,
  criticalCompressibility: 0.3074,
  slope: (w) => 0.37464 + w * (1.54226 - 0.26992 * w),
};

const EQUATIONS: Readonly<Record<EquationName, Equation>> = {
  PR76: PENG_ROBINSON,
  PR78: {
    ...PENG_ROBINSON,
    slope: (w) => (w > 0.49 ? 0.379642 + w * (1.48503 + w * (0.016666 * w - 0.164423)) : PENG_ROBINSON.slope(w)),
  },
  SRK: {
    deltas: [1, 0],
    omegaA: 0.427480234,
    omegaB: 0.08664035,
    criticalCompressibility: 1 / 3,
    slope: (w) => 0.48 + w * (1.574 - 0.176 * w),
  },
};

export interface Conditions {
  readonly pressure: Real;
  readonly temperature: Real;
}

export const deltasOf = (fluid: CompositionalFluid): readonly number[] => EQUATIONS[fluid.equation].deltas;

export function covolumesOf({ equation, components }: CompositionalFluid): number[] {
  return components.map(
    ({ omegaB = EQUATIONS[equation].omegaB, criticalTemperature, criticalPressure }) =>
      (omegaB * GAS_CONSTANT * criticalTemperature) / criticalPressure,
  );
}

/** By component: its attraction to the given amounts of all of them. */
export function attractionsTo(fluid: CompositionalFluid, temperature: Real, amounts: readonly Real[]): Real[] {
  const { components } = fluid;
  const equation = EQUATIONS[fluid.equation];
  const rootTemperature = sqrt(temperature);
  const rootAttractions = components.map(({ criticalTemperature, criticalPressure, acentricFactor, omegaA }) => {
    const critical = GAS_CONSTANT * criticalTemperature * Math.sqrt((omegaA ?? equation.omegaA) / criticalPressure);
    const slope = equation.slope(acentricFactor);
    return rootTemperature.times((-critical * slope) / Math.sqrt(criticalTemperature)).plus(critical * (1 + slope));
  });
  // Most interaction coefficients are zero, and then cost nothing.
  const weighted = amounts.map((amount, i) => amount.times(rootAttractions[i]));
  const total = Real.sum(weighted);
  return rootAttractions.map((own, i) => {
    const row = components.map((_, j) => interaction(fluid, i, j));
    return own.times(total.minus(dot(weighted, row)));
  });
}

/** One phase of a given composition. Methods take a root of `cubic`, without derivatives. */
export class Mixture {
  readonly cubic: Cubic;
  private readonly equation: Equation;
  private readonly covolumes: readonly number[];
  private readonly attractionScale: Real;
  private readonly idealDensity: Real;

  constructor(
    private readonly fluid: CompositionalFluid,
    private readonly conditions: Conditions,
    private readonly composition: readonly Real[],
  ) {
    const equation = EQUATIONS[fluid.equation];
    this.covolumes = covolumesOf(fluid);
    const perEnergy = conditions.temperature.times(GAS_CONSTANT).inverse();
    this.equation = equation;
    this.idealDensity = conditions.pressure.times(perEnergy);
    this.attractionScale = this.idealDensity.times(perEnergy);
    // The attraction is a symmetric form in the fractions, so its derivatives need none of each component's.
    const [fractions, changes] = [composition.map(({ value }) => value), composition.map(({ tangent }) => tangent)];
    const frozen = attractionsTo(fluid, conditions.temperature, fractions);
    const slopes = frozen.map(({ value }) => value.times(2));
    this.cubic = new Cubic(
      dot(fractions, frozen).plus(dot(changes, slopes)).times(this.attractionScale),
      dot(composition, this.covolumes).times(this.idealDensity),
      equation.deltas,
    );
  }

  /** Without the volume shift, which is the same in all phases and so moves no equilibrium. */
  logFugacityCoefficients(root: Real): Real[] {
    const [common, byCovolume, byAttraction] = this.throughCubic((cubic) => {
      const z = cubic.differentiated(root);
      const integral = cubic.attractionIntegral(z);
      return [
        log(z.minus(cubic.covolume)),
        z.minus(1).plus(cubic.attraction.times(integral)).times(this.idealDensity.over(cubic.covolume)),
        integral.times(this.attractionScale.times(2)),
      ];
    });
    return attractionsTo(this.fluid, this.conditions.temperature, this.composition).map((attraction, i) =>
      byCovolume.times(this.covolumes[i]).minus(byAttraction.times(attraction)).minus(common),
    );
  }

  molarVolume(root: Real): Real {
    const shifts = this.fluid.components.map(({ volumeShift = 0 }, i) => volumeShift * this.covolumes[i]);
    const [unshifted] = this.throughCubic((cubic) => [cubic.differentiated(root).over(this.idealDensity)]);
    return unshifted.minus(dot(this.composition, shifts));
  }

  /** For a lone phase: whether it is below Li's critical temperature, and denser than a pure fluid's critical state. */
  isLiquid(root: Real): Integer {
    const { criticalCompressibility, omegaB } = this.equation;
    const volumes = this.fluid.components.map(({ criticalVolume }, i) => this.composition[i].times(criticalVolume));
    const temperatures = this.fluid.components.map(({ criticalTemperature }) => criticalTemperature);
    const isCold = this.conditions.temperature.times(Real.sum(volumes)).below(dot(volumes, temperatures));
    return isCold.and(root.below(this.cubic.covolume.times(criticalCompressibility / omegaB)));
  }

  private throughCubic(formula: (cubic: Cubic) => Real[]): Real[] {
    return chained([this.cubic.attraction, this.cubic.covolume], ([attraction, covolume]) =>
      formula(new Cubic(attraction, covolume, this.equation.deltas)),
    );
  }
}

/** Of one phase of this composition, whether or not it would split. */
export function singlePhaseVolume(
  fluid: CompositionalFluid,
  conditions: Conditions,
  composition: readonly Real[],
): Real {
  const mixture = new Mixture(fluid, conditions, composition);
  return mixture.molarVolume(mixture.cubic.stableRoot().root);
}

/** Wilson's estimate of the logarithms of the K-values. */
export function wilsonLogRatios(fluid: CompositionalFluid, { pressure, temperature }: Conditions): Real[] {
  const [logPressure, coldness] = [log(pressure), temperature.inverse()];
  return fluid.components.map(({ criticalTemperature, criticalPressure, acentricFactor }) =>
    coldness
      .times(-criticalTemperature)
      .plus(1)
      .times(5.373 * (1 + acentricFactor))
      .plus(Math.log(criticalPressure))
      .minus(logPressure),
  );
}
