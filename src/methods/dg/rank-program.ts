// What every rank runs: the engine's schedule, on the corners of tetrahedra and with their fluxes.
import type { MultigridOptions } from '../../linear/multigrid/options.js';
import type { LinearSolverOptions } from '../../linear/options.js';
import type { RankProgram } from '../../parallel/run-ranks.js';
import { type RankEvent, type RankInput, type RankResult, runSchedule } from '../../reservoir/rank-program.js';
import { LinkFluxes } from './fluxes.js';
import { cornersByPoint, ImplicitSolver } from './implicit-solver.js';
import type { Discretisation } from './links.js';
import { PressureSolver } from './pressure-solver.js';

export interface DgSettings {
  readonly scheme: Discretisation;
  readonly isImpes: boolean;
}

/**
 * Corners have mutual neighbours, which the diagonal ILU cannot see, and twins on other ranks, which an ILU must overlap
 * to see. Jumps at faces make up most of a residual's norm, so a loose solve would leave the flows themselves wrong.
 */
function withElementDefaults(given: LinearSolverOptions, multigrid: Partial<MultigridOptions>): LinearSolverOptions {
  const amg = { aggressiveLevels: 0, ...multigrid, ...given.amg };
  const schwarz = { factorisation: 'ilu' as const, overlap: 1, ...given.schwarz };
  return { tolerance: 1e-3, restart: 40, ...given, amg, schwarz };
}

export const run: RankProgram<RankInput, RankEvent, RankResult> = (rank, input, emit) =>
  runSchedule(rank, input, emit, async ({ domain, jacobian, assembly, correction, solverPhysics }) => {
    const { scheme, isImpes } = input.method as DgSettings;
    const fluxes = new LinkFluxes(domain, jacobian, scheme, isImpes);
    assembly.replaceFluxes((phasesOf, withMatrix) => fluxes.compile(phasesOf, withMatrix));
    const options = withElementDefaults(
      input.solver,
      isImpes ? { strengthThreshold: 0.6 } : { aggregates: cornersByPoint(domain, scheme) },
    );
    if (isImpes) return { solver: await PressureSolver.create(jacobian, correction, options) };
    return { solver: await ImplicitSolver.create(jacobian.matrix, options, solverPhysics) };
  });
