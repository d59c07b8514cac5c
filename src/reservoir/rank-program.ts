// What every rank of a reservoir simulation runs.
import { configure } from '../linear/configure.js';
import { LinearSolver } from '../linear/linear-solver.js';
import type { LinearSolverOptions } from '../linear/options.js';
import type { RankProgram } from '../parallel/run-ranks.js';
import type { Timeline } from '../parallel/stopwatch.js';
import { blackOilFields } from './black-oil/fields.js';
import type { CellFrame, FrameRequest } from './cell-fields.js';
import type { Distribution } from './distribution.js';
import { FrameRecorder } from './frame-recorder.js';
import type { ReservoirModel } from './model.js';
import type { RankStatistics, SimulationResult, StepReport } from './reports.js';
import { Reservoir } from './reservoir.js';
import { NonConvergence, Stepper } from './stepper.js';
import { extractSubdomain, type Subdomain } from './subdomain.js';

export interface RankInput {
  /** Threads cut their own subdomains out of the shared model, all at once; MPI processes are sent theirs. */
  readonly source: { readonly model: ReservoirModel; readonly distribution: Distribution } | Subdomain;
  readonly solver: LinearSolverOptions;
  readonly keepsTimeline: boolean;
  readonly frames: readonly FrameRequest[];
}

export interface RankResult extends Omit<SimulationResult, 'ranks'> {
  readonly statistics: RankStatistics;
  readonly timeline?: Timeline;
}

export const run: RankProgram<RankInput, StepReport | CellFrame, RankResult> = async (rank, input, emit) => {
  const { communicator, stopwatch } = rank;
  if (input.keepsTimeline) stopwatch.keepTimeline();
  const { source } = input;
  const subdomain = 'model' in source ? extractSubdomain(source.model, source.distribution, communicator.rank) : source;
  const reservoir = await Reservoir.create(rank, subdomain);
  const { jacobian, domain } = reservoir;
  const components = await configure(jacobian.matrix, input.solver, {
    pressureWeights: jacobian.pressureWeights,
    potential: { values: reservoir.cells.state, stride: reservoir.cells.stateWidth },
  });
  const stepper = new Stepper(reservoir, new LinearSolver(jacobian.matrix, input.solver, components));
  const recorder =
    input.frames.length > 0
      ? new FrameRecorder(domain, blackOilFields(reservoir.cells), input.frames, emit)
      : undefined;
  recorder?.record(stepper.progress);
  let failure: string | undefined;
  try {
    while (!stepper.isFinished) {
      const report = stepper.advance();
      if (communicator.rank === 0) emit(report);
      if (report.endsReportStep) recorder?.record(stepper.progress);
    }
  } catch (error) {
    if (!(error instanceof NonConvergence)) throw error;
    failure = error.message;
  }
  stopwatch.enter('done');
  const { steps, failedSteps, newtonIterations, linearIterations } = stepper.progress;
  return {
    failure,
    steps,
    failedSteps,
    newtonIterations,
    linearIterations,
    massBalanceError: stepper.balance.error,
    timeline: stopwatch.timeline,
    statistics: {
      cells: domain.ownedCellCount,
      ghostCells: domain.cells.length - domain.ownedCellCount,
      seconds: stopwatch.seconds,
      waitingSeconds: stopwatch.waitingSeconds,
      sentBytes: communicator.traffic.sentBytes,
      memoryBytes: rank.memory.highWaterMark,
    },
  };
};
