// What every rank of a reservoir simulation runs.
import { configure } from '../linear/configure.js';
import { LinearSolver } from '../linear/linear-solver.js';
import type { LinearSolverOptions } from '../linear/options.js';
import type { Rank } from '../parallel/rank.js';
import type { RankProgram } from '../parallel/run-ranks.js';
import type { Timeline } from '../parallel/stopwatch.js';
import type { CellFrame, FieldSource, FrameRequest } from './cell-fields.js';
import type { Distribution } from './distribution.js';
import { FrameRecorder } from './frame-recorder.js';
import type { LocalizedSettings } from './localized/options.js';
import type { ReservoirModel } from './model.js';
import type { RankStatistics, SimulationResult, StepReport } from './reports.js';
import { Reservoir } from './reservoir.js';
import { type Snapshot, shareOfSnapshot, sizeOf } from './snapshots/snapshot.js';
import type { Snapshots } from './snapshots/snapshots.js';
import { type SnapshotPlan, SnapshotTimer } from './snapshots/timing.js';
import { type Follower, NonConvergence, type StepMethod, Stepper } from './stepper.js';
import { extractSubdomain, type Subdomain } from './subdomain.js';
import type { TimeStepController } from './time-steps.js';

export interface RankInput {
  /** Threads cut their own subdomains out of the shared model, all at once; MPI processes are sent theirs. */
  readonly source: { readonly model: ReservoirModel; readonly distribution: Distribution } | Subdomain;
  readonly solver: LinearSolverOptions;
  readonly newton?: LocalizedSettings;
  readonly keepsTimeline: boolean;
  readonly frames: readonly FrameRequest[];
  readonly snapshots?: SnapshotPlan;
  /** The settings of an `OtherProgram`. */
  readonly method?: unknown;
  /** With a model, a whole snapshot; with a subdomain, its share of one. */
  readonly resumeFrom?: Snapshot;
}

export type RankEvent = StepReport | CellFrame | Snapshot | { readonly methodResults: unknown };

export interface RankResult extends Omit<SimulationResult, 'ranks'> {
  readonly statistics: RankStatistics;
  readonly timeline?: Timeline;
}

/** How a reservoir's time steps are solved. */
export interface Solution {
  readonly solver: LinearSolver;
  readonly method?: StepMethod;
  /** In place of the fully implicit method's. */
  readonly controller?: TimeStepController;
  readonly follow?: Follower;
  /** In place of the physics' own. */
  readonly fields?: FieldSource;
  /** On the first rank, as the run ends: plain data for its program's `onResults`. */
  results?(): unknown;
}

export async function fullyImplicit(reservoir: Reservoir, { solver }: RankInput): Promise<Solution> {
  const { matrix } = reservoir.jacobian;
  return { solver: new LinearSolver(matrix, solver, await configure(matrix, solver, reservoir.solverPhysics)) };
}

export const run: RankProgram<RankInput, RankEvent, RankResult> = (rank, input, emit) =>
  runSchedule(rank, input, emit, fullyImplicit);

export async function runSchedule(
  rank: Rank,
  input: RankInput,
  emit: (event: RankEvent, bytes?: number) => void,
  createSolution: (reservoir: Reservoir, input: RankInput) => Promise<Solution>,
  /** The ranks that must stop together, if they are not those that share the reservoir. */
  team = rank.communicator,
): Promise<RankResult> {
  const { communicator, stopwatch } = rank;
  if (input.keepsTimeline) stopwatch.keepTimeline();
  const { source } = input;
  const subdomain = 'model' in source ? extractSubdomain(source.model, source.distribution, communicator.rank) : source;
  const reservoir = input.newton
    ? await (await import('./localized/localization.js')).localizedReservoir(
        rank,
        subdomain,
        input.newton,
        input.solver,
      )
    : await Reservoir.create(rank, subdomain);
  const { domain } = reservoir;
  const {
    solver,
    method,
    controller,
    follow,
    results,
    fields = reservoir.physics.fields,
  } = await createSolution(reservoir, input);
  const stepper = new Stepper(reservoir, solver, method, controller, follow);
  const recorder = input.frames.length > 0 ? new FrameRecorder(domain, fields, input.frames, emit) : undefined;
  const { snapshots: plan, resumeFrom } = input;
  const takesSnapshots = plan?.seconds !== undefined;
  if (solver.multigrid) solver.multigrid.keepsOrigin = takesSnapshots;
  const timer = plan && new SnapshotTimer(team, plan, !('model' in source));
  let snapshots: Snapshots | undefined;
  const loadSnapshots = async (): Promise<Snapshots> =>
    (snapshots ??= new (await import('./snapshots/snapshots.js')).Snapshots(reservoir, stepper, solver));
  if (resumeFrom) {
    const share = 'model' in source ? shareOfSnapshot(resumeFrom, source.distribution, communicator.rank) : resumeFrom;
    (await loadSnapshots()).restore(share);
  } else {
    recorder?.record(stepper.progress);
  }
  let failure: string | undefined;
  let interrupted: true | undefined;
  try {
    while (!stepper.isFinished && !interrupted) {
      const report = stepper.advance();
      if (communicator.rank === 0) emit(report);
      if (report.endsReportStep) recorder?.record(stepper.progress);
      const action = (await timer?.decide(report.endsReportStep, stepper.isFinished)) ?? 'continue';
      if (action === 'stop') interrupted = true;
      const snapshot = takesSnapshots && action !== 'continue' && (await loadSnapshots()).take();
      if (snapshot) emit(snapshot, sizeOf(snapshot));
    }
  } catch (error) {
    if (!(error instanceof NonConvergence)) throw error;
    failure = error.message;
  }
  if (results && communicator.rank === 0) emit({ methodResults: results() });
  stopwatch.enter('done');
  const { steps, failedSteps, newtonIterations, linearIterations } = stepper.progress;
  return {
    failure,
    interrupted,
    steps,
    failedSteps,
    newtonIterations,
    linearIterations,
    massBalanceError: stepper.balance.error,
    ...(reservoir.localization && { localized: reservoir.localization.work }),
    timeline: stopwatch.timeline,
    statistics: rankStatistics(rank, domain.ownedCellCount, domain.cells.length - domain.ownedCellCount),
  };
}

export function rankStatistics(
  { stopwatch, communicator, memory }: Rank,
  cells: number,
  ghostCells: number,
): RankStatistics {
  const { seconds, waitingSeconds } = stopwatch;
  return {
    cells,
    ghostCells,
    seconds,
    waitingSeconds,
    sentBytes: communicator.traffic.sentBytes,
    memoryBytes: memory.highWaterMark,
  };
}
