import type { BlockMatrix } from './block-matrix.js';
import type { SolverComponents } from './configure.js';
import type { LinearResult } from './krylov/krylov.js';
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
  /** The logarithm of the reduction for each iteration, just after the last rebuild. */
  private freshRate = 0;
  private lostIterations = Infinity;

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

  /** Collective. Takes the matrix's current values. */
  solve(b: Float64Array, x: Float64Array, tolerance: number): LinearResult {
    const { maxIterations = 100 } = this.options;
    let spent = 0;
    if (this.lostIterations < REBUILD_COST) {
      const patience = Math.ceil(2 * (Math.log(tolerance) / this.freshRate + REBUILD_COST));
      const result = this.attempt(b, x, false, tolerance, Math.min(maxIterations, patience));
      const needed = Math.log(result.relativeResidual) / this.freshRate;
      this.lostIterations += Math.max(AGEING * result.iterations, result.iterations - needed) || 0;
      if (result.reason === 'converged') return result;
      spent = result.iterations;
    }
    const result = this.attempt(b, x, true, tolerance, maxIterations);
    this.freshRate = Math.log(result.relativeResidual) / result.iterations;
    this.lostIterations = this.freshRate < 0 && result.reason === 'converged' ? 0 : Infinity;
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
