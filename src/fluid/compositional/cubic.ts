// The cubic in the compressibility factor Z, and the root that a phase takes.
import { log, sqrt } from '../../../kernels/formula/functions.js';
import {
  choose,
  integerVariable,
  type Real,
  realVariable,
  repeatWhile,
  select,
} from '../../../kernels/formula/index.js';

/** Enough for a triple root, to which Newton's method converges only linearly. */
const MOST_ITERATIONS = 80;
const TOLERANCE = 1e-9;

/** p = RT / (v - b) - a / ((v + δ₁b) (v + δ₂b)), with a and b made dimensionless by pressure and temperature. */
export class Cubic {
  /** Of 1, Z and Z²; that of Z³ is one. */
  private readonly coefficients: readonly Real[];

  constructor(
    readonly attraction: Real,
    readonly covolume: Real,
    private readonly deltas: readonly number[],
  ) {
    const [sum, product] = [deltas[0] + deltas[1], deltas[0] * deltas[1]];
    const square = covolume.times(covolume);
    this.coefficients = [
      attraction
        .times(covolume)
        .plus(square.times(covolume.plus(1)).times(product))
        .negated(),
      attraction.plus(square.times(product - sum)).minus(covolume.times(sum)),
      covolume.times(sum - 1).minus(1),
    ];
  }

  /** The root of least Gibbs energy, without derivatives, and how far above it the other phase's root is, or 1. */
  stableRoot(): { root: Real; energyGap: Real; outerRoots: Real[] } {
    const covolume = this.covolume.value;
    const [constant, , quadratic] = this.coefficients.map(({ value }) => value);
    // All roots lie between B and 1 + B. From the end chosen here the curvature keeps its sign up to the nearest.
    const inflection = quadratic.times(-1 / 3);
    const isFromBelow = inflection.above(covolume).and(this.residual(inflection).above(0));
    const first = this.rootFrom(select(isFromBelow, covolume, covolume.plus(1)));
    const mean = quadratic.plus(first).times(-0.5);
    const product = constant.over(first).negated();
    const discriminant = mean.times(mean).minus(product);
    const [root, energyGap, second] = choose(
      discriminant.above(0).and(mean.above(covolume)).and(first.above(covolume)),
      () => {
        const larger = mean.plus(sqrt(discriminant));
        const other = select(isFromBelow, larger, product.over(larger));
        const gap = this.residualEnergy(other).minus(this.residualEnergy(first)).value;
        // A root below B has no energy, and fails both comparisons.
        return [select(gap.below(0), other, first), select(gap.magnitude().below(1), gap.magnitude(), 1), other];
      },
      () => [first, 1, first],
    );
    return { root, energyGap, outerRoots: [first, second] };
  }

  /** The liquid's root, where the cubic has one, even if it is metastable. */
  leastRoot(): Real {
    const [first, second] = this.stableRoot().outerRoots;
    return select(second.above(this.covolume).and(second.below(first)), second, first);
  }

  /** Gives a root the derivatives that keep it one. */
  differentiated(root: Real): Real {
    return root.minus(this.residual(root).tangent.over(this.slope(root)));
  }

  /** The attraction's share of the residual Gibbs energy, over -A. */
  attractionIntegral(root: Real): Real {
    const [first, second] = this.deltas.map((delta) => root.plus(this.covolume.times(delta)));
    return log(first.over(second)).over(this.covolume.times(this.deltas[0] - this.deltas[1]));
  }

  private residualEnergy(root: Real): Real {
    return root.minus(log(root.minus(this.covolume))).minus(this.attraction.times(this.attractionIntegral(root)));
  }

  private residual(z: Real): Real {
    const [constant, linear, quadratic] = this.coefficients;
    return z.plus(quadratic).times(z.times(z)).plus(z.times(linear).plus(constant));
  }

  private slope(z: Real): Real {
    const [, linear, quadratic] = this.coefficients;
    return z.times(3).plus(quadratic.times(2)).times(z).plus(linear).value;
  }

  /** By Newton's method, without derivatives. */
  rootFrom(start: Real): Real {
    const [root, step, count] = [realVariable(start), realVariable(start), integerVariable(0)];
    repeatWhile(
      () => step.get().magnitude().above(root.get().times(TOLERANCE)).and(count.get().below(MOST_ITERATIONS)),
      () => {
        step.set(this.residual(root.get()).over(this.slope(root.get())));
        root.set(root.get().minus(step.get()));
        count.set(count.get().plus(1));
      },
    );
    return root.get();
  }
}
