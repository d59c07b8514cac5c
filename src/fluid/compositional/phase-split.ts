// Two phases in equilibrium: the least Gibbs energy over ln K, with the amounts from Rachford and Rice's equation.
import { dot } from '../../../kernels/formula/dense.js';
import { exp, log, sqrt } from '../../../kernels/formula/functions.js';
import { choose, Integer, type Real, select, when } from '../../../kernels/formula/index.js';
import { Descent, ENERGY_ROUNDING } from './descent.js';
import { compositions, dilutions, solveFractions } from './rachford-rice.js';
import type { Scalar, Vector, Workspace } from './workspace.js';

const MOST_ITERATIONS = 200;
/** Old K-values that take longer are no guide. */
const MOST_WARM_ITERATIONS = 8;
/** A split from old K-values must lower the energy by more than rounding; the stability test decides the rest. */
const LEAST_GAIN = 10 * ENERGY_ROUNDING;

interface Solution {
  readonly fractions: Real[];
  readonly roots: Real[];
  readonly logRatios: Real[];
}

/** From what `PhaseSplit.solution` gives. */
export function unpackSolution([smaller, firstRoot, secondRoot, ...logRatios]: readonly Real[]): Solution {
  const fractions = choose(
    smaller.above(0),
    () => [smaller.negated().plus(1), smaller],
    () => [smaller.negated(), smaller.plus(1)],
  );
  return { fractions, roots: [firstRoot, secondRoot], logRatios };
}

export class PhaseSplit {
  readonly descent: Descent;
  private readonly fractions: Vector;
  private readonly ratios: Vector;
  /** That of one phase. Like the split's, it leaves out the feed's ideal entropy of mixing. */
  private readonly feedEnergy: Scalar;

  constructor(readonly space: Workspace) {
    this.fractions = space.vector(2);
    this.ratios = space.vector();
    this.feedEnergy = space.scalar();
    this.descent = new Descent(space, {
      name: 'split',
      conservesMatter: true,
      isFutile: () => Integer.of(0),
      evaluate: () => this.evaluate(),
      curvature: () => this.curvature(),
    });
  }

  get isConverged(): Integer {
    return this.descent.isConverged;
  }

  /** Starts from an earlier `solution`, and tells whether that led to two phases with less energy than one. */
  resume(solution: readonly Real[]): Integer {
    const { space, descent } = this;
    const { fractions, logRatios } = unpackSolution(solution);
    this.fractions.set(fractions);
    space.logRatios.set(logRatios);
    space.phases[0].evaluate(space.feed.get());
    this.noteFeedEnergy();
    descent.evaluate();
    descent.minimise(MOST_WARM_ITERATIONS);
    return descent.isConverged.and(descent.energy.get().below(this.feedEnergy.get().minus(LEAST_GAIN)));
  }

  /** Starts from a failed stability test. A small enough amount of its trial phase is sure to lower the energy. */
  begin(distance: Real): void {
    const { space, descent } = this;
    this.noteFeedEnergy();
    this.fractions.set([0, 0]);
    const firstDrop = space.logRatios.get().map((logRatio) => logRatio.plus(distance));
    space.logRatios.set(firstDrop);
    descent.searchLine(
      firstDrop.map(() => distance.negated()),
      this.feedEnergy.get(),
    );
    descent.minimise(MOST_ITERATIONS);
  }

  /** Makes the vapour the solution's second phase. It is the less closely packed; by mass, carbon dioxide can outweigh oil. */
  orderPhases(): void {
    const { phases, logRatios } = this.space;
    const [first, second] = phases.map((phase) => phase.mixture().cubic.covolume.over(phase.root.get()));
    when(first.below(second), () => {
      const roots = phases.map(({ root }) => root.get());
      for (const [i, phase] of phases.entries()) phase.root.set(roots[1 - i]);
      logRatios.set(logRatios.get().map((each) => each.negated()));
      this.fractions.set(this.fractions.get().toReversed());
    });
  }

  /** After convergence: the smaller phase's fraction, negated if it is the first's; both phases' roots; and ln K. */
  solution(): Real[] {
    const { phases, logRatios } = this.space;
    const [first, second] = this.fractions.get();
    return [
      select(second.below(first), second, first.negated()),
      ...phases.map(({ root }) => root.get()),
      ...logRatios.get(),
    ];
  }

  /** Makes this the point last evaluated, as far as `descent.linearise` and `solution` need. */
  place(ratios: readonly Real[], fractions: readonly Real[], roots: readonly Real[]): void {
    this.ratios.set(ratios);
    this.fractions.set(fractions);
    for (const [p, composition] of compositions(this.space.feed.get(), ratios, fractions).entries()) {
      this.space.phases[p].composition.set(composition);
      this.space.phases[p].root.set(roots[p]);
    }
  }

  private noteFeedEnergy(): void {
    this.feedEnergy.set(dot(this.space.feed.get(), this.space.phases[0].logCoefficients.get()));
  }

  private evaluate(): { energy: Real; mismatch: Real[] } {
    const { phases } = this.space;
    const [feed, logRatios] = [this.space.feed.get(), this.space.logRatios.get()];
    const ratios = logRatios.map(exp);
    const { fractions, exists } = solveFractions(feed, ratios, this.fractions.get());
    const [energy, ...mismatch] = choose(
      exists,
      () => {
        this.ratios.set(ratios);
        this.fractions.set(fractions);
        const split = compositions(feed, ratios, fractions);
        for (const [i, phase] of phases.entries()) phase.evaluate(split[i]);
        const [first, second] = phases.map((phase) => phase.logCoefficients.get());
        const mismatch = logRatios.map((logRatio, i) => logRatio.plus(second[i]).minus(first[i]));
        const potentials = dilutions(ratios, fractions).map((dilution, i) => first[i].minus(log(dilution)));
        return [dot(feed, potentials).plus(dot(split[1], mismatch).times(fractions[1])), ...mismatch];
      },
      () => [Number.POSITIVE_INFINITY, ...feed.map(() => 1)],
    );
    return { energy, mismatch };
  }

  private curvature(): { scales: Real[]; coupling: Real[][] } {
    const { phases } = this.space;
    for (const phase of phases) phase.differentiate();
    const [feed, ratios, fractions] = [this.space.feed.get(), this.ratios.get(), this.fractions.get()];
    const [first, second] = phases.map(({ slopes }) => slopes.get());
    return {
      scales: dilutions(ratios, fractions).map((dilution, i) => sqrt(feed[i].times(ratios[i])).over(dilution)),
      coupling: first.map((row, i) => row.map((slope, j) => dot([second[i][j], slope], fractions))),
    };
  }
}
