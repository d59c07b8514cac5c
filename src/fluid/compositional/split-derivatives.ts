// How a solved split follows the conditions and the feed.
import { dot } from '../../../kernels/formula/dense.js';
import { exp } from '../../../kernels/formula/functions.js';
import { Real } from '../../../kernels/formula/index.js';
import { type Conditions, Mixture } from './equation-of-state.js';
import { type PhaseSplit, unpackSolution } from './phase-split.js';
import { compositions, differentiatedFractions } from './rachford-rice.js';

/**
 * A solution, with the derivatives that follow from those of the arguments. They are implicit: a change of the feed,
 * which need not sum to zero, is shared out by the K-values, and then matter moves to make the fugacities equal again.
 */
export function differentiatedSplit(
  split: PhaseSplit,
  conditions: Conditions,
  feed: readonly Real[],
  solution: readonly Real[],
): { fractions: Real[]; compositions: Real[][]; roots: Real[] } {
  const { space, descent } = split;
  const { fractions, roots, logRatios } = unpackSolution(solution);
  const ratios = logRatios.map(exp);
  const frozen = compositions(feed, ratios, fractions);
  const causes = [conditions.pressure, conditions.temperature, ...feed];
  if (causes.every(({ derivatives }) => derivatives.size === 0)) return { fractions, compositions: frozen, roots };
  space.load(conditions, feed);
  split.place(ratios, fractions, roots);
  descent.linearise();
  descent.tryWeight(1);
  // Of the logarithms of the fugacities, less the part that the K-values keep equal.
  const [first, second] = space.phases.map((phase, p) => {
    const changes = frozen[p].map(({ tangent }) => tangent);
    const [response, growth] = [phase.response(changes), Real.sum(changes)];
    const mixture = new Mixture(space.fluid, conditions, phase.composition.get());
    return mixture.logFugacityCoefficients(roots[p]).map(({ tangent }, i) => tangent.plus(response[i]).minus(growth));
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

/** The second phase's share of the volume, with cheap derivatives that keep the K-values and the roots as they are. */
export function roughVolumeShare(feed: readonly Real[], solution: readonly Real[]): Real {
  const { fractions: solved, roots, logRatios } = unpackSolution(solution);
  const fractions = differentiatedFractions(feed, logRatios.map(exp), solved);
  return fractions[1].times(roots[1]).over(dot(fractions, roots));
}
