// Components other than the default ones are imported when they are asked for, to keep start-up short.
import type { BlockMatrix } from './block-matrix.js';
import { Cpr } from './cpr.js';
import { type SolverSettings, withDefaults } from './defaults.js';
import { DiagonalIlu } from './diagonal-ilu.js';
import { gmres } from './krylov/gmres.js';
import type { KrylovMethod, LinearProblem } from './krylov/krylov.js';
import { Multigrid } from './multigrid/multigrid.js';
import type { LinearSolverOptions } from './options.js';
import type { Preconditioner } from './preconditioner.js';
import { VectorSpace } from './vector-space.js';

/** What only a matrix's owner knows. The arrays are in the rank's memory, and the owner keeps them current. */
export interface Physics {
  /** For true-IMPES decoupling. */
  readonly pressureWeights?: Float32Array;
  /** Every `stride`-th value is a row's potential: flow runs from high to low. */
  readonly potential?: { readonly values: Float64Array; readonly stride: number };
}

export interface SolverComponents {
  readonly method: KrylovMethod;
  readonly preconditioner: Preconditioner;
}

async function choosePreconditioner(
  space: VectorSpace,
  matrix: BlockMatrix,
  { preconditioner, cpr, schwarz, amg }: SolverSettings,
  physics: Physics,
): Promise<Preconditioner> {
  if (preconditioner === 'none') return { update() {}, apply: (r, z) => space.copy(z, r) };
  if (preconditioner === 'amg') return new Multigrid(space.arena, matrix, amg);
  const smoother =
    schwarz.factorisation === 'dilu' && schwarz.overlap === 0 && schwarz.ordering === 'natural'
      ? new DiagonalIlu(space.arena, matrix, preconditioner === 'cpr')
      : await (await import('./schwarz/schwarz.js')).restrictedSchwarz(space.arena, matrix, schwarz, physics);
  if (preconditioner === 'schwarz') return smoother;
  if (cpr.decoupling !== 'true-impes') return new Cpr(space, matrix, smoother, cpr.stages, cpr.decoupling, amg);
  if (!physics.pressureWeights) throw new Error("true-IMPES decoupling needs weights from the matrix's owner");
  return new Cpr(space, matrix, smoother, cpr.stages, { weights: physics.pressureWeights }, amg);
}

async function chooseMethod(problem: LinearProblem, { method, restart }: SolverSettings): Promise<KrylovMethod> {
  if (method === 'cg') return (await import('./krylov/conjugate-gradients.js')).conjugateGradients(problem);
  if (method === 'bicgstab') return (await import('./krylov/bicgstab.js')).bicgstab(problem);
  if (method === 'richardson') return (await import('./krylov/richardson.js')).richardson(problem);
  return gmres(problem, restart, method === 'fgmres');
}

/** Collective. The method and preconditioner that checked options ask for. */
export async function configure(
  matrix: BlockMatrix,
  options: LinearSolverOptions,
  physics: Physics = {},
): Promise<SolverComponents> {
  const settings = withDefaults(options);
  const space = new VectorSpace(matrix.halo.rank.arena, matrix);
  const preconditioner = await choosePreconditioner(space, matrix, settings, physics);
  const components = { preconditioner, method: await chooseMethod({ matrix, space, preconditioner }, settings) };
  const { prefix, solve = 1 } = settings.dump ?? {};
  return prefix ? (await import('./dump.js')).withDump(components, matrix, prefix, solve) : components;
}
