// Two phases in equilibrium: the least Gibbs energy over ln K, with the amounts from Rachford and Rice's equation.
import { dot, largestMagnitude } from '../../../kernels/formula/dense.js';
import { exp, log, sqrt } from '../../../kernels/formula/functions.js';
import {
  choose,
  Integer,
  integerVariable,
  minimum,
  Real,
  realVariable,
  repeatWhile,
  select,
  when,
} from '../../../kernels/formula/index.js';
import { Descent, ENERGY_ROUNDING } from './descent.js';
import { type Conditions, Mixture } from './equation-of-state.js';
import { compositions, differentiatedFractions, dilutions, solveFractions } from './rachford-rice.js';
import type { Scalar, Vector, Workspace } from './workspace.js';

const MOST_ITERATIONS = 200;
/** Old K-values that take longer are no guide. */
const MOST_WARM_ITERATIONS = 8;
/** A split from old K-values must lower the energy by more than rounding; the stability test decides the rest. */
const LEAST_GAIN = 10 * ENERGY_ROUNDING;

// In following a split. Steps are of ln K.
const [LOST, GOING, ARRIVED] = [0, 1, 2];
const LONGEST_FOLLOWING_STEP = 0.2;
const UNCHECKED_STEP = 1e-3;
/** With less of a phase than this, an unchecked step could have crossed the phase boundary. */
const LEAST_FOLLOWED_FRACTION = 1e-4;

const bothFractions = (smaller: Real): Real[] =>
  choose(
    smaller.above(0),
    () => [smaller.negated().plus(1), smaller],
    () => [smaller.negated(), smaller.plus(1)],
  );

/** Of a solution: the second phase's share of the volume, with derivatives that keep K-values and roots as they are. */
export function roughVolumeShare(feed: readonly Real[], [smaller, first, second, ...logRatios]: readonly Real[]): Real {
  const fractions = differentiatedFractions(feed, logRatios.map(exp), bothFractions(smaller));
  return fractions[1].times(second).over(dot(fractions, [first, second]));
}

export class PhaseSplit {
  private readonly descent: Descent;
  private readonly fractions: Vector;
  private readonly ratios: Vector;
  /** That of one phase. Like the split's, it leaves out the feed's ideal entropy of mixing. */
  private readonly feedEnergy: Scalar;

  constructor(private readonly space: Workspace) {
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

  /** Starts from the workspace's ln K, and tells whether that led to two phases with less energy than one. */
  resume(): Integer {
    const { space, descent } = this;
    space.phases[0].evaluate(space.feed.get());
    this.noteFeedEnergy();
    descent.evaluate();
    descent.minimise(MOST_WARM_ITERATIONS);
    return descent.isConverged.and(descent.energy.get().below(this.feedEnergy.get().minus(LEAST_GAIN)));
  }

  /**
   * Tells whether plain Newton steps lead from the solution of a nearby flash to this one's. They need no energies and
   * no search for roots, and the last is not checked, so fugacities may differ by about a part in a million.
   */
  follow([smaller, firstRoot, secondRoot, ...logRatios]: readonly Real[]): Integer {
    const { space, descent } = this;
    space.logRatios.set(logRatios);
    this.fractions.set(bothFractions(smaller));
    for (const [i, root] of [firstRoot, secondRoot].entries()) space.phases[i].root.set(root);
    // Everything bends more sharply towards a critical point, where ln K vanishes.
    const contrast = minimum(largestMagnitude(logRatios), 1);
    const [lastStep, longestStep] = [realVariable(1), realVariable(LONGEST_FOLLOWING_STEP)];
    const status = integerVariable(GOING);
    repeatWhile(
      () => status.get().equals(GOING),
      () => {
        const [feed, before] = [space.feed.get(), space.logRatios.get()];
        const ratios = before.map(exp);
        const { fractions, exists } = solveFractions(feed, ratios, this.fractions.get());
        status.set(Integer.of(LOST));
        when(exists.and(minimum(fractions[0], fractions[1]).above(LEAST_FOLLOWED_FRACTION)), () => {
          this.ratios.set(ratios);
          this.fractions.set(fractions);
          const split = compositions(feed, ratios, fractions);
          const mixtures = space.phases.map((phase, p) => phase.mixture(split[p]));
          const roots = mixtures.map(({ cubic }, p) => cubic.rootFrom(space.phases[p].root.get()));
          for (const [p, phase] of space.phases.entries()) {
            phase.composition.set(split[p]);
            phase.root.set(roots[p]);
          }
          const isClose = lastStep.get().below(UNCHECKED_STEP);
          when(isClose, () => status.set(Integer.of(ARRIVED)));
          when(isClose.not(), () => {
            const [first, second] = mixtures.map((mixture, p) => mixture.logFugacityCoefficients(roots[p]));
            const mismatch = before.map((each, i) => each.plus(second[i]).minus(first[i]));
            descent.linearise();
            const isDefinite = descent.tryWeight(1);
            const step = descent.correction(mismatch);
            space.logRatios.set(before.map((each, i) => each.plus(step[i])));
            lastStep.set(largestMagnitude(step).over(contrast.times(contrast)));
            when(isDefinite.and(lastStep.get().below(longestStep.get())), () => status.set(Integer.of(GOING)));
            longestStep.set(lastStep.get().times(0.25));
          });
        });
      },
    );
    return status.get().equals(ARRIVED);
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

  /**
   * A solution, with the derivatives that follow from those of the arguments. They are implicit: a change of the feed,
   * which need not sum to zero, is shared out by the K-values, and then matter moves to make the fugacities equal again.
   */
  differentiated(
    conditions: Conditions,
    feed: readonly Real[],
    [smaller, firstRoot, secondRoot, ...logRatios]: readonly Real[],
  ): { fractions: Real[]; compositions: Real[][]; roots: Real[] } {
    const { space, descent } = this;
    const roots = [firstRoot, secondRoot];
    const fractions = bothFractions(smaller);
    const ratios = logRatios.map(exp);
    const frozen = compositions(feed, ratios, fractions);
    const causes = [conditions.pressure, conditions.temperature, ...feed];
    if (causes.every(({ derivatives }) => derivatives.size === 0)) return { fractions, compositions: frozen, roots };
    space.load(conditions, feed);
    this.ratios.set(ratios);
    this.fractions.set(fractions);
    for (const [i, phase] of space.phases.entries()) {
      phase.composition.set(frozen[i]);
      phase.root.set(roots[i]);
    }
    descent.linearise();
    descent.tryWeight(1);
    // Of the logarithms of the fugacities, less the part that the K-values keep equal.
    const [first, second] = space.phases.map((phase, p) => {
      const changes = frozen[p].map(({ tangent }) => tangent);
      const [response, growth] = [phase.response(changes), Real.sum(changes)];
      const coefficients = new Mixture(space.fluid, conditions, phase.composition.get()).logFugacityCoefficients(
        roots[p],
      );
      return coefficients.map(({ tangent }, i) => tangent.plus(response[i]).minus(growth));
    });
    const moved = descent.transfer(second.map((each, i) => each.minus(first[i])));
    const shares = [fractions[1], fractions[0].negated()];
    const amounts = frozen.map((phase, p) => phase.map((each, i) => each.plus(moved[i].times(shares[p]))));
    const growths = amounts.map((phase) => Real.sum(phase).tangent);
    const gain = growths[1].minus(growths[0]).times(fractions[0].times(fractions[1]));
    return {
      fractions: [fractions[0].minus(gain), fractions[1].plus(gain)],
      compositions: amounts.map((phase, p) => phase.map((each) => each.minus(growths[p].times(each.value)))),
      roots,
    };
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
