import type { WellReport } from './reports.js';
import type { ReportStep } from './schedule.js';
import type { StepChange } from './state-history.js';

const E = (name: string, value: number): number => Number(process.env[name] ?? value);
const DAY = 86400;

export class TimeStepController {
  private proposal = DAY;

  beginReportStep(_reportStep: ReportStep, _previous?: ReportStep): void {}

  next(reportStep: ReportStep, remaining: number): number {
    const wanted = Math.min(this.proposal, reportStep.longestTimeStep ?? Infinity, E('MAXDT', 365) * DAY);
    return remaining / Math.ceil(remaining / wanted - 0.1);
  }

  accept(timeStep: number, iterations: number, _change: StepChange, _wells: readonly WellReport[]): void {
    this.proposal = timeStep * (iterations > 9 ? 1 : 3);
  }

  cut(timeStep: number): void {
    this.proposal = timeStep / 3;
  }
}
