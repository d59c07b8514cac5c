import { availableParallelism } from 'node:os';
import { LARGEST_BLOCK } from '../../../kernels/load.js';
import { lowerBound } from '../../parallel/halo.js';
import { checkThreadCount, runRanks } from '../../parallel/run-ranks.js';
import { sharedArray } from '../../parallel/shared-array.js';
import { type LinearSolverOptions, readSolverOptions, refuse } from '../options.js';
import { characterise, chooseSolvers } from './choose-solver.js';
import type { Attempt, RankInput } from './rank-program.js';
import { chooseScaling } from './scaling.js';
import type { SharedMatrix, SparseMatrix } from './sparse-matrix.js';

export interface SolveOptions {
  /** By default, chosen from the cores and the matrix's size. */
  readonly threads?: number;
  /** What is left out is chosen to suit the matrix. */
  readonly solver?: LinearSolverOptions;
}

/** `relativeResidual` is the norm of b - A x over that of b, computed from the solution. */
export interface SolveResult extends Attempt {
  readonly solution: Float64Array;
  readonly threads: number;
  /** The other solvers that were tried, where a default one did not converge. */
  readonly otherAttempts: readonly Attempt[];
}

const TOLERANCE = 1e-8;
const MOST_ITERATIONS = 1000;
/** With fewer entries than this, a thread takes longer to start than it saves. */
const ENTRIES_PER_THREAD = 100_000;

function shared<T extends Int32Array | Float64Array>(
  type: Parameters<typeof sharedArray<T>>[0],
  from: ArrayLike<number>,
): T {
  if (from instanceof type && from.buffer instanceof SharedArrayBuffer) return from;
  const array = sharedArray(type, from.length);
  array.set(from);
  return array;
}

function shareMatrix({ size, blockSize = 1, rows, columns, values }: SparseMatrix): SharedMatrix {
  if (!Number.isInteger(size) || size < 1) throw new RangeError(`a matrix cannot have ${size} rows`);
  refuse(
    !Number.isInteger(blockSize) || blockSize < 1 || blockSize > LARGEST_BLOCK || size % blockSize !== 0,
    `the block size must be from 1 to ${LARGEST_BLOCK} and divide the ${size} rows, which ${blockSize} does not`,
  );
  if (rows.length !== values.length || columns.length !== values.length) {
    throw new RangeError('the rows, columns and values of a matrix must be equally long');
  }
  const isIndex = (index: number): boolean => Number.isInteger(index) && index >= 0 && index < size;
  for (let i = 0; i < values.length; i++) {
    if (isIndex(rows[i]) && isIndex(columns[i]) && Number.isFinite(values[i])) continue;
    const entry = `entry ${i} is ${values[i]} at (${rows[i]}, ${columns[i]})`;
    throw new RangeError(`${entry}, but must be finite, with a row and a column from 0 to ${size - 1}`);
  }
  return {
    size,
    blockSize,
    rows: shared(Int32Array, rows),
    columns: shared(Int32Array, columns),
    values: shared(Float64Array, values),
  };
}

/** Runs of rows of blocks with about equally many entries. */
function divideRows({ size, blockSize, rows }: SharedMatrix, parts: number): Int32Array {
  const count = size / blockSize;
  const before = new Float64Array(count + 1).fill(1, 1);
  for (let i = 0; i < rows.length; i++) before[Math.floor(rows[i] / blockSize) + 1]++;
  for (let row = 0; row < count; row++) before[row + 1] += before[row];
  return Int32Array.from({ length: parts + 1 }, (_, part) => lowerBound(before, (before[count] * part) / parts));
}

/** Checks a system and decides how the ranks are to solve it. */
function planSolve(given: SparseMatrix, rightHandSide: ArrayLike<number>, options: SolveOptions): RankInput {
  const solver = readSolverOptions(options.solver ?? {});
  const matrix = shareMatrix(given);
  const b = shared(Float64Array, rightHandSide);
  if (b.length !== matrix.size || !b.every(Number.isFinite)) {
    throw new RangeError(`the right-hand side must be ${matrix.size} finite numbers`);
  }
  const worthwhile = Math.max(1, Math.floor(matrix.values.length / ENTRIES_PER_THREAD));
  const { threads = Math.min(availableParallelism(), worthwhile) } = options;
  checkThreadCount(threads);
  const character = characterise(matrix);
  return {
    matrix,
    solvers: chooseSolvers(solver, matrix.blockSize, character),
    scaling: chooseScaling(matrix, character.isSymmetric),
    starts: divideRows(matrix, Math.min(threads, matrix.size / matrix.blockSize)),
    rightHandSide: b,
    solution: sharedArray(Float64Array, matrix.size),
    rule: { tolerance: Number(solver.tolerance ?? TOLERANCE), maxIterations: solver.maxIterations ?? MOST_ITERATIONS },
  };
}

/**
 * Solves A x = b on worker threads. It resolves whether or not it converges: see `reason`. Rejects with a
 * `SolverOptionError`, a `CapacityError`, or a `RangeError` if the arrays are not a system.
 */
export async function solve(
  matrix: SparseMatrix,
  rightHandSide: ArrayLike<number>,
  options: SolveOptions = {},
): Promise<SolveResult> {
  const input = planSolve(matrix, rightHandSide, options);
  const threads = input.starts.length - 1;
  const program = new URL('./rank-program.js', import.meta.url);
  const [attempts] = await runRanks<RankInput, never, Attempt[]>(program, threads, input);
  const best = attempts.reduce((a, b) => (b.relativeResidual < a.relativeResidual ? b : a));
  const otherAttempts = attempts.filter((attempt) => attempt !== best);
  return { ...best, solution: Float64Array.from(input.solution), threads, otherAttempts };
}
