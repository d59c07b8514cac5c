// What every rank runs for a deck on an adaptive mesh. Each holds the whole model, and they share the boxes' equations.
import { solverFactory } from '../../../linear/configure.js';
import { CapacityError } from '../../../parallel/capacity.js';
import { soleRank } from '../../../parallel/communicator.js';
import type { RankProgram } from '../../../parallel/run-ranks.js';
import { type Distribution, distribute } from '../../../reservoir/distribution.js';
import type { ReservoirModel } from '../../../reservoir/model.js';
import {
  fullyImplicit,
  type RankEvent,
  type RankInput,
  type RankResult,
  runSchedule,
  type Solution,
} from '../../../reservoir/rank-program.js';
import type { Reservoir } from '../../../reservoir/reservoir.js';
import type { StepMethod } from '../../../reservoir/stepper.js';
import { BoxSolver } from './box-solver.js';
import { type CoarseningSettings, dynamicCoarsening } from './dynamic-coarsening.js';
import { Field } from './field.js';
import { type SpaceTimeSettings, sequentialRefinement } from './space-time.js';

export type AdaptiveSettings = (CoarseningSettings | SpaceTimeSettings) & { readonly bottleneck: number };

function levelsOf(settings: AdaptiveSettings): { sizes: readonly number[]; substeps: readonly number[] } {
  if (settings.method !== 'space-time') return { sizes: settings.sizes, substeps: settings.sizes.map(() => 1) };
  const substeps = Array.from({ length: settings.refinements + 1 }, (_, level) => 2 ** level);
  return { sizes: substeps.toReversed(), substeps };
}

export const run: RankProgram<RankInput, RankEvent, RankResult> = async (team, input, emit) => {
  const settings = input.method as AdaptiveSettings;
  const { model, distribution: given } = input.source as { model: ReservoirModel; distribution: Distribution };
  const distribution =
    team.communicator.size === 1 ? given : distribute(model, new Int32Array(model.grid.cellCount), 1);
  const { sizes, substeps } = levelsOf(settings);
  let shares = 0;

  async function adaptive(reservoir: Reservoir): Promise<Solution> {
    const field = new Field(reservoir, sizes, settings.bottleneck);
    const solver = new BoxSolver(team, field, substeps, input.solver, await solverFactory(input.solver));
    const solveStep =
      settings.method === 'space-time'
        ? sequentialRefinement(field, solver, settings)
        : dynamicCoarsening(field, solver, settings);
    let lastStep = Infinity;
    const method: StepMethod = (timeStep, massError) => {
      const outcome = solveStep(timeStep, Math.min(1, timeStep / lastStep), massError);
      lastStep = outcome.failure ? Infinity : timeStep;
      if (outcome.failure) {
        // The message names the cell where the fine grid's equations hold least.
        reservoir.assemble(false);
        return outcome;
      }
      solver.accept();
      shares += solver.boxes.count / (solver.boxes.mostSubsteps * model.grid.cellCount);
      return outcome;
    };
    return { ...(await fullyImplicit(reservoir, input)), method };
  }

  const result = await runSchedule(
    { ...team, communicator: soleRank() },
    {
      ...input,
      source: { model, distribution },
      frames: team.communicator.rank === 0 ? input.frames : [],
      snapshots: input.snapshots && { stop: input.snapshots.stop },
    },
    team.communicator.rank === 0 ? emit : () => {},
    adaptive,
    team.communicator,
  ).catch((error) => {
    if (!(error instanceof CapacityError)) throw error;
    // The usual advice, to use more threads, does not help here.
    const remedy = settings.method === 'space-time' ? 'use fewer refinements, or run' : 'run';
    throw new CapacityError(
      `the ${settings.method} method holds the whole model in each thread's 4 GiB, and this one does not fit: ${remedy} the plain deck`,
    );
  });
  return { ...result, meshShare: shares / Math.max(1, result.steps) };
};
