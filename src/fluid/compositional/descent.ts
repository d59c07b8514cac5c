// Minimises a Gibbs energy over ln K: successive substitution, then Newton's method, with a line search on both.
// The stability test and the phase split differ only in their `Objective`.
import {
  factoriseSymmetric,
  largestMagnitude,
  solveSymmetric,
  symmetricTimes,
} from '../../../kernels/formula/dense.js';
import {
  choose,
  type Integer,
  integerVariable,
  maximum,
  minimum,
  Real,
  type RealLike,
  realVariable,
  repeatWhile,
  select,
} from '../../../kernels/formula/index.js';
import type { Scalar, Triangle, Vector, Workspace } from './workspace.js';

/** Of the logarithm of a ratio of fugacities. */
const TOLERANCE = 1e-10;
const MOST_SUBSTITUTIONS = 3;
/** Below this mismatch Newton's method needs no substitutions first. */
const NEWTON_MISMATCH = 0.3;
const MOST_HALVINGS = 30;
export const ENERGY_ROUNDING = 1e-12;

interface Objective {
  readonly name: string;
  /** Whether the second phase takes its matter from the first, which adds -s sᵀ to the Hessian. */
  readonly conservesMatter: boolean;
  /** At the workspace's ln K: the energy over RT, infinite if out of bounds, and the mismatch of ln fugacities. */
  evaluate(): { energy: Real; mismatch: readonly Real[] };
  /**
   * At the point last evaluated: s and C of Michelsen's scaled Hessian, I + s C s. An absent component has s = 0, and
   * as nothing divides by s it still gets its K-value.
   */
  curvature(): { scales: readonly Real[]; coupling: Real[][] };
  /** Whether going on is pointless. */
  isFutile(): Integer;
  /** Where the workspace holds other unknowns than ln K: their change for a Newton step in ln K. */
  convertStep?(step: Real[]): Real[];
}

export class Descent {
  readonly energy: Scalar;
  readonly evaluate: () => void;
  /** Takes the Hessian at the point last evaluated. */
  readonly linearise: () => void;
  private readonly mismatch: Vector;
  private readonly largestMismatch: Scalar;
  private readonly scales: Vector;
  private readonly coupling: Triangle;
  private readonly factors: Triangle;
  /** Multiplies C: 1 gives Newton's step and 0 a substitution. */
  private readonly weight: Scalar;
  private readonly isDefinite: Scalar;
  private readonly step: Vector;
  private readonly factorise: () => void;
  private readonly solve: () => void;

  constructor(
    private readonly space: Workspace,
    private readonly objective: Objective,
  ) {
    this.energy = space.scalar();
    this.mismatch = space.vector();
    this.largestMismatch = space.scalar();
    this.scales = space.vector();
    this.coupling = space.triangle();
    this.factors = space.triangle();
    this.weight = space.scalar();
    this.isDefinite = space.scalar();
    this.step = space.vector();
    this.evaluate = space.procedure(`${objective.name}Energy`, () => {
      const { energy, mismatch } = objective.evaluate();
      this.energy.set(energy);
      this.mismatch.set(mismatch);
      this.largestMismatch.set(largestMagnitude(mismatch));
    });
    this.linearise = space.procedure(`${objective.name}Curvature`, () => {
      const { scales, coupling } = objective.curvature();
      this.scales.set(scales);
      this.coupling.set(coupling);
    });
    this.factorise = space.procedure(`${objective.name}Factors`, () => {
      const { factors, isPositiveDefinite } = factoriseSymmetric(this.hessian());
      this.factors.set(factors);
      this.isDefinite.set(Real.fromInteger(isPositiveDefinite));
    });
    this.solve = space.procedure(`${objective.name}Step`, () => {
      const mismatch = this.step.get();
      const coupled = symmetricTimes(this.coupling.get(), this.transfer(mismatch));
      this.step.set(mismatch.map((own, i) => coupled[i].times(this.weight.get()).minus(own)));
    });
  }

  get isConverged(): Integer {
    return this.largestMismatch.get().below(TOLERANCE).and(this.isInBounds);
  }

  /** Factorises the Hessian with C multiplied by `weight`, and tells whether it is positive definite. */
  tryWeight(weight: RealLike): Integer {
    this.weight.set(weight);
    this.factorise();
    return this.isDefinite.get().above(0);
  }

  /** By the last factors: the amounts that must leave the second phase to remove a mismatch, over both phases' sizes. */
  transfer(mismatch: readonly Real[]): Real[] {
    const scales = this.scales.get();
    const scaled = (values: readonly Real[]): Real[] => values.map((value, i) => value.times(scales[i]));
    return scaled(solveSymmetric(this.factors.get(), scaled(mismatch)));
  }

  /** The same as a change of ln K, without derivatives. */
  correction(mismatch: readonly Real[]): Real[] {
    this.step.set(mismatch);
    this.solve();
    return this.step.get();
  }

  /** Starts from the point last evaluated. */
  minimise(mostIterations: number, mostSubstitutions = MOST_SUBSTITUTIONS): void {
    const count = integerVariable(0);
    const isFinished = (): Integer => this.isConverged.or(this.objective.isFutile());
    repeatWhile(
      () => count.get().below(mostIterations).and(this.isInBounds).and(isFinished().not()),
      () => {
        const step = choose(
          count.get().below(mostSubstitutions).and(this.largestMismatch.get().above(NEWTON_MISMATCH)),
          () => this.mismatch.get().map((each) => each.negated()),
          () => this.newtonStep(),
        );
        this.searchLine(step, this.energy.get());
        count.set(count.get().plus(1));
      },
    );
  }

  /** Moves ln K by `step`, halved until the energy is no higher than `ceiling`. */
  searchLine(step: readonly Real[], ceiling: Real): void {
    const start = this.space.logRatios.get();
    const highest = ceiling.plus(ceiling.magnitude().plus(1).times(ENERGY_ROUNDING));
    const length = realVariable(1);
    this.energy.set(Number.POSITIVE_INFINITY);
    repeatWhile(
      () =>
        this.energy
          .get()
          .below(highest)
          .not()
          .and(length.get().above(2 ** -MOST_HALVINGS)),
      () => {
        this.space.logRatios.set(start.map((value, i) => value.plus(step[i].times(length.get()))));
        this.evaluate();
        length.set(length.get().times(0.5));
      },
    );
  }

  private get isInBounds(): Integer {
    return this.energy.get().below(Number.POSITIVE_INFINITY);
  }

  private hessian(): Real[][] {
    const [scales, weight] = [this.scales.get(), this.weight.get()];
    return this.coupling.get().map((row, i) =>
      row.map((entry, j) =>
        entry
          .times(weight)
          .minus(Number(this.objective.conservesMatter))
          .times(scales[i].times(scales[j]))
          .plus(Number(i === j)),
      ),
    );
  }

  /** Where the energy curves downwards, as near a critical point, it leans towards a substitution until it descends. */
  private newtonStep(): Real[] {
    this.linearise();
    const lean = realVariable(0);
    repeatWhile(
      () => this.tryWeight(lean.get().negated().plus(1)).not().and(lean.get().below(1)),
      () => lean.set(minimum(maximum(lean.get().times(4), 1e-6), 1)),
    );
    const step = this.correction(this.mismatch.get());
    const [size, longest] = [largestMagnitude(step), this.largestMismatch.get().plus(2)];
    const share = select(size.above(longest), longest.over(size), 1);
    const shortened = step.map((each) => each.times(share));
    return this.objective.convertStep?.(shortened) ?? shortened;
  }
}
