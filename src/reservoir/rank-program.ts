// What every rank of a reservoir simulation runs.
import { LinearSolver } from '../linear/linear-solver.js';
import type { LinearSolverOptions } from '../linear/options.js';
import type { RankProgram } from '../parallel/run-ranks.js';
import type { Distribution } from './distribution.js';
import { MassBalance } from './mass-balance.js';
import type { ReservoirModel } from './model.js';
import { solveStep } from './newton.js';
import type { RankStatistics, SimulationResult, StepReport } from './reports.js';
import { Reservoir } from './reservoir.js';
import { extractSubdomain } from './subdomain.js';
import { TimeStepController } from './time-steps.js';

export interface RankInput {
  readonly model: ReservoirModel;
  readonly distribution: Distribution;
  readonly solver: LinearSolverOptions;
}

export interface RankResult extends Omit<SimulationResult, 'ranks'> {
  readonly statistics: RankStatistics;
}

const MOST_CUTS = 10;

export const run: RankProgram<RankInput, StepReport, RankResult> = (rank, input, emit) => {
  const { communicator, stopwatch } = rank;
  const subdomain = extractSubdomain(input.model, input.distribution, communicator.rank);
  const reservoir = new Reservoir(rank, subdomain);
  const { jacobian, domain } = reservoir;
  const solver = new LinearSolver(jacobian.matrix, input.solver, jacobian.pressureWeights);
  const balance = new MassBalance(
    subdomain.fluid.phases,
    reservoir.observation.inPlace,
    subdomain.fluid.phases.map(() => 1e-6 * reservoir.observation.regions.reduce((s, r) => s + r.poreVolume, 0)),
  );
  const controller = new TimeStepController();
  const totals = { steps: 0, failedSteps: 0, newtonIterations: 0, linearIterations: 0 };
  const finish = (failure?: string): RankResult => {
    stopwatch.enter('done');
    return {
      ...totals,
      failure,
      massBalanceError: balance.error,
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
  let time = 0;
  let last = 0;
  const { reportSteps } = subdomain.schedule;
  for (const [index, reportStep] of reportSteps.entries()) {
    controller.beginReportStep(reportStep, reportSteps[index - 1]);
    let attempts = { newtonIterations: 0, linearIterations: 0, cuts: [] as string[] };
    if (reportStep.wells.some((w, i) => w !== reportSteps[index - 1]?.wells[i])) last = 0;
    while (time < reportStep.endTime) {
      const remaining = reportStep.endTime - time;
      const timeStep = controller.next(reportStep, remaining);
      reservoir.beginStep(reportStep, timeStep);
      if (last > 0 && process.env.PRED)
        reservoir.history.extrapolate(Math.min(timeStep / last, 1.5) * Number(process.env.PRED));
      const outcome = solveStep(reservoir, solver, (created) =>
        Math.max(...created.map((amount, c) => Math.abs(amount) / balance.basis(c) / Number(process.env.MB ?? 1e-6))),
      );
      for (const counts of [attempts, totals]) {
        counts.newtonIterations += outcome.iterations;
        counts.linearIterations += outcome.linearIterations;
      }
      if (outcome.failure) {
        totals.failedSteps++;
        attempts.cuts.push(`${outcome.failure}; the worst cell is (${reservoir.meter.worstCell().join(', ')})`);
        if (attempts.cuts.length > MOST_CUTS) return finish(attempts.cuts.at(-1));
        reservoir.rejectStep();
        controller.cut(timeStep);
        last = 0;
        continue;
      }
      last = timeStep;
      const change = reservoir.acceptStep();
      const wells = reservoir.wells.report(reportStep);
      const { regions, cells, inPlace } = reservoir.observation;
      balance.record(wells, timeStep, inPlace);
      controller.accept(timeStep, outcome.iterations, change, wells);
      time = timeStep === remaining ? reportStep.endTime : time + timeStep;
      totals.steps++;
      if (process.env.TRACE && communicator.rank === 0)
        console.log(
          (time / 86400).toFixed(1),
          (timeStep / 86400).toFixed(2),
          outcome.iterations,
          outcome.linearIterations,
          attempts.cuts.join(),
        );
      if (communicator.rank === 0) {
        emit({
          time,
          timeStep,
          reportStep: index,
          endsReportStep: timeStep === remaining,
          ...attempts,
          wells,
          regions,
          cells,
        });
      }
      attempts = { newtonIterations: 0, linearIterations: 0, cuts: [] };
    }
  }
  return finish();
};
