import type { BlockMatrix } from './block-matrix.js';
import type { SolverComponents } from './configure.js';
import type { KrylovMethod, LinearResult } from './krylov/krylov.js';
import type { LinearSolverOptions } from './options.js';
import type { Preconditioner } from './preconditioner.js';

const E = (name: string, value: number): number => Number(process.env[name] ?? value);
/** What rebuilding a preconditioner costs, in iterations. */
const REBUILD_COST = E('RC', 10);

/** Solves a sequence of systems with one pattern, rebuilding the preconditioner only when that pays. */
export class LinearSolver {
  private readonly preconditioner: Preconditioner;
  private readonly method: KrylovMethod;
  /** The logarithm of the reduction for each iteration, just after the last rebuild. */
  private freshRate = 0;
  private wastedIterations = Infinity;

  constructor(
    private readonly matrix: BlockMatrix,
    private readonly options: LinearSolverOptions,
    components: SolverComponents,
  ) {
    ({ method: this.method, preconditioner: this.preconditioner } = components);
  }

  /** Collective. Takes the matrix's current values. */
  solve(b: Float64Array, x: Float64Array, tolerance: number): LinearResult {
    const { maxIterations = 100 } = this.options;
    let spent = 0;
    if (this.wastedIterations < REBUILD_COST) {
      const expected = Math.log(tolerance) / this.freshRate;
      const result = this.attempt(
        b,
        x,
        false,
        tolerance,
        Math.min(maxIterations, Math.ceil(2 * (expected + REBUILD_COST))),
      );
      const needed = Math.log(result.relativeResidual) / this.freshRate;
      this.wastedIterations += Math.max(0, result.iterations - needed) || 0;
      if (result.reason === 'converged') return result;
      spent = result.iterations;
    }
    const result = this.attempt(b, x, true, tolerance, maxIterations);
    this.freshRate = Math.log(result.relativeResidual) / result.iterations;
    this.wastedIterations = this.freshRate < 0 && result.reason === 'converged' ? 0 : Infinity;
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
    this.preconditioner.update(rebuild);
    stopwatch.enter('linearSolve');
    return this.method(b, x, { tolerance, maxIterations });
  }
}
