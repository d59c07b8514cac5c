import fs from 'node:fs';
import path from 'node:path';
import { withDefaults } from './defaults.js';
import {
  filePath,
  moduleLocation,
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
  /** A module is short for `schwarz` with that `factorisation`. */
  preconditioner: oneOf('cpr', 'amg', 'schwarz', 'none').or(moduleLocation),
  cpr: {
    /** In order of application: P is a multigrid cycle on pressure, F a Schwarz pass on the full system. */
    stages: oneOf('PF', 'FP', 'FPF', 'FFPF'),
    decoupling: oneOf('true-impes', 'quasi-impes', 'alternate-block-factorisation'),
  },
  /** Alone, or as the F of CPR. */
  schwarz: {
    /** Layers of other threads' rows that each thread solves on too. */
    overlap: wholeNumber(0, 100),
    /** `dilu` changes only the diagonal; a module exports a `PreconditionerSetUp` named `setUp`. */
    factorisation: oneOf('dilu', 'ilu', 'ilut').or(moduleLocation),
    /** The k of ILU(k). */
    fillLevel: wholeNumber(0, 1000),
    /** ILUT drops entries below this share of their row's largest. */
    dropTolerance: share,
    /** ILUT keeps this many more entries than the matrix has in each row of each triangle. */
    fill: wholeNumber(0, 1e6),
    /** `potential` eliminates from high pressure to low. */
    ordering: oneOf('natural', 'potential'),
  },
  /** Alone, or as the P of CPR. */
  amg: {
    strengthThreshold: share,
    aggressiveLevels: wholeNumber(0, 40),
    truncation: share,
  },
  /** Writes one system in Matrix Market format. */
  dump: {
    /** What the files' paths start with. */
    prefix: filePath,
    /** Which linear solve, from 1. */
    solve: wholeNumber(1, 1e9),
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
  const { method, preconditioner, schwarz } = withDefaults(given);
  const needs = (option: unknown, name: string, isMet: boolean, condition: string): void =>
    refuse(option !== undefined && !isMet, `the solver option ${name} needs ${condition}`);
  const isCpr = preconditioner === 'cpr';
  needs(given.restart, 'restart', method.endsWith('gmres'), 'method=gmres or fgmres');
  needs(given.cpr, 'group cpr', isCpr, 'preconditioner=cpr');
  needs(given.amg, 'group amg', isCpr || preconditioner === 'amg', 'preconditioner=amg or cpr');
  needs(given.schwarz, 'group schwarz', isCpr || preconditioner === 'schwarz', 'preconditioner=schwarz or cpr');
  const { factorisation, fillLevel, dropTolerance, fill } = given.schwarz ?? {};
  needs(
    factorisation,
    'schwarz.factorisation',
    factorisation === schwarz.factorisation,
    'preconditioner=schwarz or cpr',
  );
  needs(fillLevel, 'schwarz.fillLevel', schwarz.factorisation === 'ilu', 'schwarz.factorisation=ilu');
  needs(dropTolerance, 'schwarz.dropTolerance', schwarz.factorisation === 'ilut', 'schwarz.factorisation=ilut');
  needs(fill, 'schwarz.fill', schwarz.factorisation === 'ilut', 'schwarz.factorisation=ilut');
  const module = String(schwarz.factorisation);
  refuse(module.startsWith('file:') && !fs.existsSync(new URL(module)), `there is no preconditioner module ${module}`);
  needs(given.dump, 'group dump', given.dump?.prefix !== undefined, 'dump.prefix');
  const directory = path.dirname(`${given.dump?.prefix ?? ''}.mtx`);
  refuse(!fs.existsSync(directory), `there is no directory ${directory} for dump.prefix`);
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
