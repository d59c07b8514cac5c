import type { BlockMatrix } from './block-matrix.js';
import type { SolverComponents } from './configure.js';
import { Cpr } from './cpr.js';
import type { LinearResult } from './krylov/krylov.js';
import { Multigrid } from './multigrid/multigrid.js';
import type { LinearSolverOptions } from './options.js';

/** What rebuilding a preconditioner costs, in iterations. */
const REBUILD_COST = 10;
/**
 * At least this share of an old preconditioner's iterations counts as lost. Otherwise one that was built for a hard
 * system would look good for ever.
 */
const AGEING = 0.2;

/** Solves a sequence of systems with one pattern, rebuilding the preconditioner only when that pays. */
export class LinearSolver {
  /** `freshRate` is the logarithm of the reduction for each iteration, just after the last rebuild. */
  readonly memory = { freshRate: 0, lostIterations: Infinity };

  constructor(
    private readonly matrix: BlockMatrix,
    private readonly options: LinearSolverOptions,
    private readonly components: SolverComponents,
  ) {}

  /** The tolerance that the options prescribe, if they do not leave it to the caller. */
  get fixedTolerance(): number | undefined {
    const { tolerance } = this.options;
    return typeof tolerance === 'number' ? tolerance : undefined;
  }

  get multigrid(): Multigrid | undefined {
    const { preconditioner } = this.components;
    if (preconditioner instanceof Cpr) return preconditioner.multigrid;
    return preconditioner instanceof Multigrid ? preconditioner : undefined;
  }

  /** Later solves depend on earlier ones only through `memory` and the multigrid hierarchy, which can be saved. */
  beginTimeStep(): void {
    this.components.preconditioner.expire?.();
  }

  /** Collective. Takes the matrix's current values. */
  solve(b: Float64Array, x: Float64Array, tolerance: number): LinearResult {
    const { maxIterations = 100 } = this.options;
    const { memory } = this;
    let spent = 0;
    if (memory.lostIterations < REBUILD_COST) {
      const patience = Math.ceil(2 * (Math.log(tolerance) / memory.freshRate + REBUILD_COST));
      const result = this.attempt(b, x, false, tolerance, Math.min(maxIterations, patience));
      const needed = Math.log(result.relativeResidual) / memory.freshRate;
      memory.lostIterations += Math.max(AGEING * result.iterations, result.iterations - needed) || 0;
      if (result.reason === 'converged') return result;
      spent = result.iterations;
    }
    const result = this.attempt(b, x, true, tolerance, maxIterations);
    memory.freshRate = Math.log(result.relativeResidual) / result.iterations;
    memory.lostIterations = memory.freshRate < 0 && result.reason === 'converged' ? 0 : Infinity;
    return { ...result, iterations: spent + result.iterations };
  }

  private attempt(
    b: Float64Array,
    x: Float64Array,
    rebuild: boolean,
    tolerance: number,
    maxIterations: number,
  ): LinearResult {
    const { stopwatch } = this.matrix.halo.rank;
    stopwatch.enter('preconditionerUpdate');
    this.components.preconditioner.update(rebuild);
    stopwatch.enter('linearSolve');
    return this.components.method(b, x, { tolerance, maxIterations });
  }
}
