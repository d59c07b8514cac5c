// Newton's method on the pressure equation: the components' balances, summed by their volumes, with compositions held.
import { compileKernel, forRange, Real, read, realVariable, write } from '../../../kernels/formula/index.js';
import { BlockMatrix } from '../../linear/block-matrix.js';
import { configure } from '../../linear/configure.js';
import { LinearSolver } from '../../linear/linear-solver.js';
import type { LinearSolverOptions } from '../../linear/options.js';
import { Reduction } from '../../parallel/collectives.js';
import type { NewtonOutcome } from '../../reservoir/newton.js';
import type { Reservoir } from '../../reservoir/reservoir.js';
import type { Flow } from './flow.js';

const VOLUME_TOLERANCE = 1e-6;
const MOST_ITERATIONS = 20;
/** Of the pore volume, over a step: an error that is small enough even when no well flows. */
const NEGLIGIBLE_VOLUME = 1e-9;
/** The errors' sum falls more slowly than the norm that the linear solver watches. */
const MARGIN = 0.25;
const LOOSEST_LINEAR_TOLERANCE = 0.1;
const TIGHTEST_LINEAR_TOLERANCE = 1e-4;

/** All calls are collective. */
export interface PressureEquation {
  /** Of what passes the wells: the most that the cells' errors may come to, without their signs and with them. */
  readonly tolerances: { readonly gross: number; readonly net: number };
  /** By cell: the rates of volume that it has besides those in the engine's residual. */
  readonly outflows?: Float64Array;
  /** Where the iterate `isLikelyDone`, the matrix may wait for `completeMatrix`. */
  assemble(timeStep: number, iteration: number, isLikelyDone: boolean): void;
  completeMatrix?(): void;
  /** Adds the slopes of the outflows. */
  addTo?(matrix: BlockMatrix): void;
  /** Subtracts a share of the reservoir's `correction` from the pressures. */
  correct(share: number, timeStep: number): void;
  /** Brings the flow's phases, excesses and fluxes up to date with the solution, if `assemble` has not. */
  finish?(): void;
}

export const engineEquation = (flow: Flow): PressureEquation => ({
  tolerances: { gross: VOLUME_TOLERANCE, net: VOLUME_TOLERANCE },
  assemble: (_timeStep, _iteration, isLikelyDone) => void flow.reservoir.assemble(!isLikelyDone),
  completeMatrix: () => void flow.reservoir.assemble(),
  correct: (share) => flow.reservoir.history.correct(share),
  finish() {
    flow.reservoir.rank.stopwatch.enter('fluxes');
    flow.findPhases();
    flow.findFluxes();
  },
});

export class PressureSolver {
  private readonly imbalance: Float64Array;
  private readonly change: Float64Array;
  /** The cells' imbalances without their signs and with them, and the wells' rates without. */
  private readonly sums: Reduction;
  private readonly weigh: () => void;
  private readonly spread: () => void;

  /** Collective. */
  static async create(
    { reservoir }: Flow,
    equation: PressureEquation,
    given: LinearSolverOptions,
  ): Promise<PressureSolver> {
    const { halo, lower, upper } = reservoir.jacobian.matrix;
    const matrix = BlockMatrix.zeros(reservoir.rank.arena, halo, 1, lower, upper);
    const options: LinearSolverOptions = { ...given, preconditioner: 'amg' };
    const components = await configure(matrix, options);
    return new PressureSolver(reservoir, equation, matrix, new LinearSolver(matrix, options, components));
  }

  private constructor(
    private readonly reservoir: Reservoir,
    private readonly equation: PressureEquation,
    private readonly matrix: BlockMatrix,
    readonly solver: LinearSolver,
  ) {
    const { rank, domain, correction } = reservoir;
    const { size, residual, pressureWeights } = reservoir.jacobian;
    this.imbalance = rank.arena.zeros(Float64Array, domain.halo.length);
    this.change = rank.arena.zeros(Float64Array, domain.halo.length);
    this.sums = new Reduction(rank.communicator, rank.arena.zeros(Float64Array, 3));
    this.weigh = compileKernel(rank.arena.memory, 'weighResiduals', [], () => {
      const [gross, net] = [realVariable(), realVariable()];
      forRange(0, domain.ownedCellCount, (cell) => {
        const term = (c: number): Real => read(pressureWeights, [cell, size, c]).times(read(residual, [cell, size, c]));
        const imbalance = Real.sum(Array.from({ length: size }, (_, c) => term(c))).plus(
          equation.outflows ? read(equation.outflows, cell) : 0,
        );
        write(this.imbalance, cell, imbalance);
        gross.add(imbalance.magnitude());
        net.add(imbalance);
      });
      for (const [k, total] of [gross, net].entries()) write(this.sums.values, k, total.get());
    });
    this.spread = compileKernel(rank.arena.memory, 'spreadPressure', [], () =>
      forRange(0, domain.ownedCellCount, (cell) => write(correction, [cell, size, 0], read(this.change, cell))),
    );
  }

  /** Collective. Leaves the cells and wells assembled at the pressure that ends the step. */
  solve(timeStep: number): NewtonOutcome {
    const { reservoir, solver, equation } = this;
    const { jacobian, wells, rank, domain } = reservoir;
    let linearIterations = 0;
    let [lastDistance, isLikelyDone] = [Infinity, false];
    for (let iterations = 0; ; iterations++) {
      const fail = (failure: string): NewtonOutcome => ({ iterations, linearIterations, failure });
      equation.assemble(timeStep, iterations, isLikelyDone);
      const [error, net, throughput] = this.measure();
      const negligible = (NEGLIGIBLE_VOLUME * domain.fieldPoreVolume) / timeStep;
      const distance = Math.max(
        error / (equation.tolerances.gross * throughput + negligible),
        Math.abs(net) / (equation.tolerances.net * throughput + negligible),
      );
      if (!Number.isFinite(distance)) return fail('the volume balance is not finite');
      if (iterations > 0 && distance <= 1) {
        equation.finish?.();
        return { iterations, linearIterations };
      }
      if (iterations === MOST_ITERATIONS) return fail(`the pressure did not converge in ${iterations} iterations`);
      if (isLikelyDone) equation.completeMatrix?.();
      wells.steer();
      this.weigh();
      rank.stopwatch.enter('preconditionerUpdate');
      const { kernels, address } = jacobian.matrix;
      kernels.extractPressureMatrix(address, jacobian.pressureWeights.byteOffset, this.matrix.address);
      equation.addTo?.(this.matrix);
      const wanted = Math.min(Math.max(MARGIN / distance, TIGHTEST_LINEAR_TOLERANCE), LOOSEST_LINEAR_TOLERANCE);
      const result = solver.solve(this.imbalance, this.change, solver.fixedTolerance ?? wanted);
      linearIterations += result.iterations;
      if (result.reason !== 'converged' && !(result.relativeResidual < 0.5)) {
        return fail(`the linear solver stopped (${result.reason})`);
      }
      rank.stopwatch.enter('update');
      this.spread();
      // An error that stays is hopping across a change of upstream cell or of well control; a shorter move lands on it.
      equation.correct(iterations > 2 && distance > 0.8 * lastDistance ? 0.5 : 1, timeStep);
      // The iterate that converges needs no matrix.
      [lastDistance, isLikelyDone] = [distance, distance * result.relativeResidual < 2 * MARGIN];
    }
  }

  private measure(): Float64Array {
    const { jacobian, wells } = this.reservoir;
    let throughput = 0;
    for (const { isOwned, isActive, componentRates } of wells.wells) {
      if (!isOwned || !isActive) continue;
      for (const [c, rate] of componentRates.entries()) throughput += Math.abs(rate) * jacobian.scales[c];
    }
    this.weigh();
    this.sums.values[2] = throughput;
    return this.sums.reduce();
  }
}
