// What every rank runs to solve a system that is given whole.
import type { Rank } from '../../parallel/rank.js';
import type { RankProgram } from '../../parallel/run-ranks.js';
import type { BlockMatrix } from '../block-matrix.js';
import { configure } from '../configure.js';
import { matrixFromEntries } from '../entries.js';
import type { LinearResult, StoppingRule } from '../krylov/krylov.js';
import type { LinearSolverOptions } from '../options.js';
import { refined } from './refinement.js';
import { nearestPowerOfTwo } from './scaling.js';
import type { Scaling, SharedMatrix } from './sparse-matrix.js';

export interface RankInput {
  readonly matrix: SharedMatrix;
  readonly scaling: Scaling;
  /** Each rank's first row of blocks, and their total. */
  readonly starts: Int32Array;
  readonly rightHandSide: Float64Array;
  /** Each rank fills in its part. */
  readonly solution: Float64Array;
  readonly solvers: readonly LinearSolverOptions[];
  readonly rule: StoppingRule;
}

export interface Attempt extends LinearResult {
  readonly solver: LinearSolverOptions;
  readonly seconds: { readonly setUp: number; readonly solve: number };
}

function ownRows(rank: Rank, { matrix, scaling, starts }: RankInput): BlockMatrix {
  const { blockSize, rows, columns, values } = matrix;
  const first = starts[rank.communicator.rank] * blockSize;
  const end = starts[rank.communicator.rank + 1] * blockSize;
  let count = 0;
  for (let i = 0; i < rows.length; i++) if (rows[i] >= first && rows[i] < end) count++;
  const own = {
    rows: new Int32Array(count),
    columns: new Int32Array(count),
    values: new Float64Array(count),
    places: new Uint16Array(count),
  };
  for (let i = 0, at = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row < first || row >= end) continue;
    own.rows[at] = row / blockSize;
    own.columns[at] = columns[i] / blockSize;
    own.places[at] = (columns[i] % blockSize) * blockSize + (row % blockSize);
    own.values[at++] = values[i] * scaling.rows[row] * scaling.columns[columns[i]];
  }
  return matrixFromEntries(rank, rank.arena, starts, blockSize, own);
}

function largest(length: number, element: (index: number) => number): number {
  let result = 0;
  for (let i = 0; i < length; i++) result = Math.max(result, Math.abs(element(i)));
  return result;
}

/** Tries the solvers in turn until one converges, and leaves the best solution. */
export const run: RankProgram<RankInput, never, Attempt[]> = async (rank, input) => {
  const { rightHandSide, scaling, solution } = input;
  const matrix = ownRows(rank, input);
  const { halo, blockSize } = matrix;
  const [first, length] = [halo.first * blockSize, halo.owned * blockSize];
  const [b, x] = [0, 1].map(() => rank.arena.zeros(Float64Array, halo.length * blockSize));
  const weights = new Float64Array(length);
  // With the largest elements near 1, scaled or not, no norm overflows.
  const unit = nearestPowerOfTwo(largest(solution.length, (i) => rightHandSide[i]));
  const scaledUnit = nearestPowerOfTwo(largest(solution.length, (i) => (rightHandSide[i] / unit) * scaling.rows[i]));
  for (let i = 0; i < length; i++) {
    weights[i] = scaledUnit / scaling.rows[first + i];
    b[i] = rightHandSide[first + i] / unit / weights[i];
  }
  const attempts: Attempt[] = [];
  for (const solver of input.solvers) {
    const started = performance.now();
    const { method, preconditioner } = await configure(matrix, solver);
    preconditioner.update(true);
    const ready = performance.now();
    const result = refined(method, matrix, weights)(b, x, input.rule);
    const seconds = { setUp: (ready - started) / 1000, solve: (performance.now() - ready) / 1000 };
    if (attempts.every(({ relativeResidual }) => result.relativeResidual < relativeResidual)) {
      for (let i = 0; i < length; i++) solution[first + i] = x[i] * scaling.columns[first + i] * scaledUnit * unit;
    }
    attempts.push({ ...result, solver, seconds });
    if (result.reason === 'converged') break;
  }
  return attempts;
};
