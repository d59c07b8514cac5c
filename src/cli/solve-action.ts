import path from 'node:path';
import { readMatrix, readVector } from '../input/matrix-market.js';
import type { StopReason } from '../linear/krylov/krylov.js';
import { type LinearSolverOptions, readSolverOptions, refuse } from '../linear/options.js';
import type { Attempt } from '../linear/standalone/rank-program.js';
import { solve } from '../linear/standalone/solve.js';
import { prepareDirectory } from '../output/output-file.js';
import { writeVector } from '../output/vector-file.js';
import { EXIT_STATUS } from './exit-status.js';
import { counted, printWarning } from './format.js';

export interface SolveFlags {
  readonly threads?: number;
  readonly rtol?: number;
  readonly blockSize?: number;
  readonly solver?: LinearSolverOptions;
  readonly write?: string;
}

const OUTCOMES: Record<StopReason, string> = {
  converged: 'Converged',
  'iteration-limit': 'reached the iteration limit',
  breakdown: 'broke down',
  indefinite: 'found that the matrix is not definite',
  diverged: 'diverged',
  stagnated: 'stopped making progress',
  'not-finite': 'met a number that is not finite',
};

/** As `--solver` takes them. */
const settings = (options: object, group = ''): string =>
  Object.entries(options)
    .map(([name, value]) => (typeof value === 'object' ? settings(value, `${name}.`) : `${group}${name}=${value}`))
    .join(',');

const outcome = ({ reason, iterations, relativeResidual }: Attempt): string =>
  `${OUTCOMES[reason]} after ${counted(iterations, 'iteration')}, with a relative residual of ${relativeResidual.toExponential(2)}`;

export async function solveAction(file: string, rightHandSide: string | undefined, flags: SolveFlags): Promise<void> {
  const given = readSolverOptions(flags.solver ?? {});
  refuse(flags.rtol && given.tolerance, 'give either --rtol or the solver option tolerance, not both');
  if (flags.write !== undefined) prepareDirectory(path.dirname(flags.write));
  const matrix = readMatrix(file);
  const { size } = matrix;
  const { threads, blockSize = matrix.blockSize } = flags;
  const b = rightHandSide === undefined ? new Float64Array(size).fill(1) : readVector(rightHandSide, size);
  const solver = { ...given, tolerance: flags.rtol ?? given.tolerance };
  const result = await solve({ ...matrix, blockSize }, b, { threads, solver });
  for (const attempt of result.otherAttempts) printWarning(`${settings(attempt.solver)} ${outcome(attempt)}`);
  const blocks = blockSize === 1 ? '' : ` in blocks of ${blockSize}`;
  const shape = `${counted(size, 'row')}${blocks}, ${counted(matrix.values.length, 'value')}`;
  console.log(`${path.basename(file)}: ${shape}, on ${counted(result.threads, 'thread')}`);
  console.log(`Solver: ${settings(result.solver)}`);
  console.log(`Set-up ${result.seconds.setUp.toFixed(2)} s, solve ${result.seconds.solve.toFixed(2)} s`);
  if (result.reason !== 'converged') {
    console.error(`error: the solver ${outcome(result)}${flags.write === undefined ? '' : '; nothing is written'}`);
    process.exitCode = EXIT_STATUS.failed;
    return;
  }
  console.log(outcome(result));
  if (flags.write === undefined) return;
  writeVector(flags.write, result.solution);
  console.log(`Solution: ${flags.write}`);
}
