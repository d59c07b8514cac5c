import type { LinearSolver } from '../linear/linear-solver.js';
import type { Imbalance } from './convergence.js';
import type { Reservoir } from './reservoir.js';

const E = (name: string, value: number): number => Number(process.env[name] ?? value);
const MOST_ITERATIONS = E('MAXN', 16);
const WORST_CELL_TOLERANCE = E('CNV', 0.1);
const MEAN_CELL_TOLERANCE = E('MEAN', 1e-4);
const LINEAR_TOLERANCE = E('LTOL', 0.02);

export interface NewtonOutcome {
  readonly iterations: number;
  readonly linearIterations: number;
  /** Why it did not converge. */
  readonly failure?: string;
}

/** `massError` gives the share of its allowance that a step's mass error would use. */
export function solveStep(
  reservoir: Reservoir,
  solver: LinearSolver,
  massError: (created: readonly number[]) => number,
): NewtonOutcome {
  const { stopwatch } = reservoir.rank;
  const distance = ({ worstCell, meanCell, created }: Imbalance): number =>
    Math.max(worstCell / WORST_CELL_TOLERANCE, meanCell / MEAN_CELL_TOLERANCE, massError(created));
  let linearIterations = 0;
  let share = 1;
  const history: number[] = [];
  for (let iterations = 0; ; iterations++) {
    const imbalance = reservoir.assemble();
    const remaining = distance(imbalance);
    if (process.env.TRACE && reservoir.rank.communicator.rank === 0)
      console.log(
        '   ',
        iterations,
        linearIterations,
        imbalance.worstCell.toExponential(1),
        imbalance.meanCell.toExponential(1),
        massError(imbalance.created).toExponential(1),
        reservoir.meter.worstCell().location.join(),
        share,
      );
    if (!Number.isFinite(remaining)) return { iterations, linearIterations, failure: 'the residual is not finite' };
    if (remaining <= 1 && iterations > 0) return { iterations, linearIterations };
    if (iterations === MOST_ITERATIONS) {
      return { iterations, linearIterations, failure: `Newton's method did not converge in ${iterations} iterations` };
    }
    // Returning to where it was two iterations ago, Newton's method is hopping across a kink; shorter moves land on it.
    const twoBack = history[iterations - 2];
    if (iterations > 3 && Math.abs(remaining - twoBack) < 0.2 * remaining) share = Math.max(0.5, share - 0.2);
    history.push(remaining);
    const result = solver.solve(reservoir.jacobian.residual, reservoir.correction, LINEAR_TOLERANCE);
    linearIterations += result.iterations;
    if (!(result.relativeResidual < 0.5)) {
      return { iterations: iterations + 1, linearIterations, failure: `the linear solver stopped (${result.reason})` };
    }
    stopwatch.enter('update');
    reservoir.history.correct(share);
  }
}
