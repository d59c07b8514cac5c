import { sumOf } from '../common/arithmetic.js';
import type { LinearSolver } from '../linear/linear-solver.js';
import { MassBalance } from './mass-balance.js';
import { type NewtonOutcome, solveStep } from './newton.js';
import type { StepReport } from './reports.js';
import type { Reservoir } from './reservoir.js';
import { DAY, type ReportStep } from './schedule.js';
import { TimeStepController } from './time-steps.js';

/** Ten cuts shorten a step 59,000 times. */
const MOST_CUTS = 10;
/** Of the report step: steps that converge only when shorter than this would never get there. */
const SHORTEST_STEP = 1e-9;

/** The run cannot go on; the message names the cell and wells at fault. */
export class NonConvergence extends Error {}

/** Collective. Takes the reservoir to the end of a step that has begun. `massError` is as for `solveStep`. */
export type StepMethod = (timeStep: number, massError: (created: readonly number[]) => number) => NewtonOutcome;

/** Collective. Moves what a converged step's flow carries, before the step is accepted. */
export type Follower = (start: number, timeStep: number) => Pick<StepReport, 'tracers'>;

/** Takes a reservoir through its schedule, a time step at a time. All calls are collective. */
export class Stepper {
  readonly progress = { time: 0, reportStep: 0, steps: 0, failedSteps: 0, newtonIterations: 0, linearIterations: 0 };
  readonly balance: MassBalance;
  readonly controller: TimeStepController;
  private readonly reportSteps: readonly ReportStep[];
  private readonly duration: number;

  constructor(
    private readonly reservoir: Reservoir,
    private readonly solver: LinearSolver,
    /** In place of Newton's method and its first guess. */
    private readonly method?: StepMethod,
    controller?: TimeStepController,
    private readonly follow?: Follower,
  ) {
    const { observation, cells, domain } = reservoir;
    this.reportSteps = domain.subdomain.schedule.reportSteps;
    this.duration = this.reportSteps.at(-1)?.endTime ?? 0;
    this.controller = controller ?? new TimeStepController(this.duration);
    const poreVolume = sumOf(observation.regions, (region) => region.poreVolume);
    const capacities = Array.from(reservoir.jacobian.scales, (factor) => poreVolume / factor);
    this.balance = new MassBalance(cells.components, observation.inPlace, capacities);
  }

  get isFinished(): boolean {
    const { time, reportStep } = this.progress;
    const isEnded = this.reservoir.wells.closures.memory.endsRun && time === this.reportSteps[reportStep - 1]?.endTime;
    return isEnded || reportStep === this.reportSteps.length;
  }

  /** The one that the last time step was part of. */
  get lastReportStep(): ReportStep {
    const { time, reportStep } = this.progress;
    return this.reportSteps[time === this.reportSteps[reportStep - 1]?.endTime ? reportStep - 1 : reportStep];
  }

  /** Takes one time step, cutting it as often as need be. */
  advance(): StepReport {
    const { progress, controller, reservoir } = this;
    const { closures } = reservoir.wells;
    const reportStep = closures.amend(this.reportSteps[progress.reportStep]);
    const previous = this.reportSteps[progress.reportStep - 1];
    const start = previous?.endTime ?? 0;
    if (progress.time === start) controller.beginReportStep(reportStep, previous && closures.amend(previous));
    this.solver.beginTimeStep();
    const effort = { newtonIterations: 0, linearIterations: 0, cuts: [] as string[] };
    for (;;) {
      const timeStep = controller.next(reportStep, reportStep.endTime - progress.time, progress.time === start);
      const solved = controller.timeToSolve(timeStep);
      if (solved > 0) reservoir.beginStep(reportStep, solved, this.method ? 0 : controller.memory.lastStep);
      const [before, after] = [progress.time / this.duration, (progress.time + timeStep) / this.duration];
      const massError = (created: readonly number[]): number => this.balance.allowanceUsed(created, before, after);
      const outcome = this.method?.(timeStep, massError) ?? solveStep(reservoir, this.solver, massError);
      for (const counts of [effort, progress]) {
        counts.newtonIterations += outcome.iterations;
        counts.linearIterations += outcome.linearIterations;
      }
      if (!outcome.failure)
        return {
          ...effort,
          ...this.follow?.(progress.time, timeStep),
          ...this.accept(reportStep, timeStep, outcome.pace ?? outcome.iterations),
        };
      progress.failedSteps++;
      const cause = `${outcome.failure}; ${this.culprits(reportStep)}`;
      effort.cuts.push(cause);
      if (effort.cuts.length > MOST_CUTS || timeStep < SHORTEST_STEP * (reportStep.endTime - start)) {
        const [day, length] = [progress.time, timeStep].map((seconds) => Number((seconds / DAY).toPrecision(6)));
        throw new NonConvergence(`no step from day ${day} converges, down to ${length} days: ${cause}`);
      }
      reservoir.rejectStep();
      controller.cut(timeStep);
    }
  }

  private accept(
    reportStep: ReportStep,
    timeStep: number,
    iterations: number,
  ): Omit<StepReport, 'newtonIterations' | 'linearIterations' | 'cuts'> {
    const { progress, reservoir } = this;
    const change = reservoir.acceptStep();
    const reported = reservoir.wells.report(reportStep);
    const wells = reservoir.physics.acceptWells?.(reported, reportStep) ?? reported;
    const { regions, cells, inPlace, averagePressure } = reservoir.observation;
    const volumeFactors = reservoir.physics.volumeFactors();
    const aquifers = reservoir.aquifers?.accept(timeStep);
    this.balance.record(wells, timeStep, inPlace);
    if (aquifers) this.balance.recordInflux(aquifers, timeStep);
    this.controller.accept({ timeStep, iterations, change, averagePressure, wells, volumeFactors });
    const endsReportStep = timeStep === reportStep.endTime - progress.time;
    const index = progress.reportStep;
    progress.time = endsReportStep ? reportStep.endTime : progress.time + timeStep;
    progress.reportStep += Number(endsReportStep);
    progress.steps++;
    const { closures } = reservoir.wells;
    if (closures.review(this.reportSteps[index], progress.time)) {
      this.controller.beginReportStep(
        { ...closures.amend(this.reportSteps[index]), firstTimeStep: undefined },
        reportStep,
      );
    }
    return { time: progress.time, timeStep, reportStep: index, endsReportStep, wells, aquifers, regions, cells };
  }

  private culprits(reportStep: ReportStep): string {
    const { meter, wells } = this.reservoir;
    const { location, node } = meter.worstCell();
    const names = wells.connectedTo(node, reportStep);
    const connected = names.length > 0 ? `, which is connected to well ${names.join(' and ')}` : '';
    return `the largest error is in cell (${location.join(', ')})${connected}`;
  }
}
