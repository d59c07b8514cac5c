// The public `permea/linear`. Whatever is exported here must keep working in every later release.
export { readMatrix, readVector } from './input/matrix-market.js';
export type { LinearSolverOptions } from './linear/options.js';
export type { LocalMatrix, PreconditionerSetUp } from './linear/schwarz/user-module.js';
export { type SolveOptions, type SolveResult, solve } from './linear/standalone/solve.js';
export type { SparseMatrix } from './linear/standalone/sparse-matrix.js';
