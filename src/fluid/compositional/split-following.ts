// From the split of a nearby flash to this one's, by plain Newton steps, which need no energies and no search for roots.
import { largestMagnitude } from '../../../kernels/formula/dense.js';
import { exp } from '../../../kernels/formula/functions.js';
import {
  Integer,
  integerVariable,
  minimum,
  type Real,
  realVariable,
  repeatWhile,
  when,
} from '../../../kernels/formula/index.js';
import { type PhaseSplit, unpackSolution } from './phase-split.js';
import { compositions, solveFractions } from './rachford-rice.js';

const [LOST, GOING, ARRIVED] = [0, 1, 2];
/** Of ln K. Each later step must be under a quarter of the one before. */
const LONGEST_STEP = 0.2;
/** A step shorter than this is the last, and leaves an error of about its square. */
const UNCHECKED_STEP = 1e-3;
/** With less of a phase than this, an unchecked step could have crossed the phase boundary. */
const LEAST_FRACTION = 1e-4;

/** A formula: tells whether it arrived, and so whether `split` has a solution. */
export function followSplit(split: PhaseSplit, solution: readonly Real[]): Integer {
  const { space, descent } = split;
  const start = unpackSolution(solution);
  const [guesses, lastRoots] = [start.fractions, start.roots].map((values) => values.map((each) => realVariable(each)));
  // Everything bends more sharply towards a critical point, where ln K vanishes.
  const contrast = minimum(largestMagnitude(start.logRatios), 1);
  const [lastStep, longestStep, status] = [realVariable(1), realVariable(LONGEST_STEP), integerVariable(GOING)];
  const takeStep = (mismatch: readonly Real[]): void => {
    descent.linearise();
    const isDefinite = descent.tryWeight(1);
    const step = descent.correction(mismatch);
    space.logRatios.set(space.logRatios.get().map((each, i) => each.plus(step[i])));
    lastStep.set(largestMagnitude(step).over(contrast.times(contrast)));
    when(isDefinite.and(lastStep.get().below(longestStep.get())), () => status.set(Integer.of(GOING)));
    longestStep.set(lastStep.get().times(0.25));
  };
  space.logRatios.set(start.logRatios);
  repeatWhile(
    () => status.get().equals(GOING),
    () => {
      const [feed, logRatios] = [space.feed.get(), space.logRatios.get()];
      const ratios = logRatios.map(exp);
      const { fractions, exists } = solveFractions(
        feed,
        ratios,
        guesses.map((each) => each.get()),
      );
      status.set(Integer.of(LOST));
      when(exists.and(minimum(fractions[0], fractions[1]).above(LEAST_FRACTION)), () => {
        const mixtures = compositions(feed, ratios, fractions).map((each, p) => space.phases[p].mixture(each));
        const roots = mixtures.map(({ cubic }, p) => cubic.rootFrom(lastRoots[p].get()));
        for (const p of [0, 1]) {
          guesses[p].set(fractions[p]);
          lastRoots[p].set(roots[p]);
        }
        split.place(ratios, fractions, roots);
        const isClose = lastStep.get().below(UNCHECKED_STEP);
        when(isClose, () => status.set(Integer.of(ARRIVED)));
        when(isClose.not(), () => {
          const [first, second] = mixtures.map((mixture, p) => mixture.logFugacityCoefficients(roots[p]));
          takeStep(logRatios.map((each, i) => each.plus(second[i]).minus(first[i])));
        });
      });
    },
  );
  return status.get().equals(ARRIVED);
}
