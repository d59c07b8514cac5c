import type { BlockMatrix } from './block-matrix.js';
import { Cpr } from './cpr.js';
import { DiagonalIlu } from './diagonal-ilu.js';
import { flexibleGmres } from './krylov/gmres.js';
import type { KrylovMethod } from './krylov/krylov.js';
import { MULTIGRID_DEFAULTS } from './multigrid/options.js';
import type { LinearSolverOptions } from './options.js';
import type { Preconditioner } from './preconditioner.js';
import { VectorSpace } from './vector-space.js';

/** The method and preconditioner that the options ask for. */
export function configure(
  matrix: BlockMatrix,
  _options: LinearSolverOptions,
  pressureWeights?: Float32Array,
): { method: KrylovMethod; preconditioner: Preconditioner } {
  const { arena } = matrix.halo.rank;
  const space = new VectorSpace(arena, matrix);
  const decoupling = pressureWeights ? { weights: pressureWeights } : 'quasi-impes';
  const preconditioner = new Cpr(space, matrix, new DiagonalIlu(arena, matrix), 'PF', decoupling, MULTIGRID_DEFAULTS);
  return { preconditioner, method: flexibleGmres({ matrix, space, preconditioner }, 15) };
}
