import { withDefaults } from './defaults.js';
import {
  type OptionsOf,
  oneOf,
  readOptions,
  reduction,
  SolverOptionError,
  share,
  wholeNumber,
} from './option-rules.js';

const RULES = {
  /** `richardson` applies the preconditioner alone. */
  method: oneOf('fgmres', 'gmres', 'bicgstab', 'cg', 'richardson'),
  /** Iterations between restarts of GMRES. */
  restart: wholeNumber(1, 1000),
  /** The reduction of the residual's norm that ends a solve. `adaptive` leaves it to Newton's method. */
  tolerance: reduction.or(oneOf('adaptive')),
  maxIterations: wholeNumber(1, 1e9),
  preconditioner: oneOf('cpr', 'amg', 'schwarz', 'none'),
  cpr: {
    /** In order of application: P is a multigrid cycle on pressure, F a Schwarz pass on the full system. */
    stages: oneOf('PF', 'FP', 'FPF', 'FFPF'),
    decoupling: oneOf('true-impes', 'quasi-impes', 'alternate-block-factorisation'),
  },
  /** Alone, or as the P of CPR. */
  amg: {
    strengthThreshold: share,
    aggressiveLevels: wholeNumber(0, 40),
    truncation: share,
  },
};

export type LinearSolverOptions = OptionsOf<typeof RULES>;

/** Checks each option on its own. The result can be sent to a thread. */
export const readSolverOptions = (options: unknown): LinearSolverOptions => readOptions(RULES, options);

export function refuse(isWrong: unknown, cause: string): void {
  if (isWrong) throw new SolverOptionError(cause);
}

/** Refuses options that the chosen components would ignore, or that do not suit the matrix. */
export function checkCombination(given: LinearSolverOptions, blockSize: number): void {
  const { method, preconditioner } = withDefaults(given);
  const needs = (option: unknown, name: string, isMet: boolean, condition: string): void =>
    refuse(option !== undefined && !isMet, `the solver option ${name} needs ${condition}`);
  const isCpr = preconditioner === 'cpr';
  needs(given.restart, 'restart', method.endsWith('gmres'), 'method=gmres or fgmres');
  needs(given.cpr, 'group cpr', isCpr, 'preconditioner=cpr');
  needs(given.amg, 'group amg', isCpr || preconditioner === 'amg', 'preconditioner=amg or cpr');
  refuse(
    preconditioner === 'amg' && blockSize > 1,
    `preconditioner=amg needs a block size of 1, not ${blockSize}; use cpr`,
  );
}

/** The options for a sequence of Jacobians, fully checked. */
export function readNewtonSolverOptions(options: unknown, blockSize: number): LinearSolverOptions {
  const read = readSolverOptions(options);
  refuse(read.method === 'cg', 'method=cg needs a symmetric matrix, which a Jacobian is not');
  checkCombination(read, blockSize);
  return read;
}
