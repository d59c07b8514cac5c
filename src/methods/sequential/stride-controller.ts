import { PHASES } from '../../fluid/description.js';
import type { WellReport } from '../../reservoir/reports.js';
import type { ReportStep } from '../../reservoir/schedule.js';
import { type AcceptedStep, TimeStepController } from '../../reservoir/time-steps.js';

/** A stride may be this many times the proposed length, if that takes it to the next report. */
const LEEWAY = 1.25;
/** Of the mean pressure, in a stride. Fluids expand at one go, so a stride is no better at that than any other step. */
const LARGEST_PRESSURE_CHANGE = 0.1;
const LEAST_GROWTH = 0.5;
/** Of a limit on one phase's rate. A well's total rate holds for a stride, so the phase's drifts as the front arrives. */
const LARGEST_MISS = 0.05;
/** Of the run, under such a limit. Shorter strides do not lower a rate's noise, and nothing warns of a breakthrough. */
const UNDER_LIMITS = { shortest: 0.01, longest: 0.03 };
/** Of a stride: less is rounding. */
const SLIVER = 1e-9;

const haveSameWells = (a: ReportStep, b?: ReportStep): boolean =>
  a.wells.every((settings, well) => settings === b?.wells[well]);

/** For each producer that a limit on one phase's rate controls, the share by which it is off that. */
const missesOf = (wells: readonly WellReport[], settings: ReportStep['wells']): number[] =>
  wells.flatMap(({ control, surfaceRates, status, isInjector }, well) => {
    const phase = PHASES.find((name) => name === control);
    const limit = phase && status === 'open' && !isInjector && settings[well]?.rateLimits[phase];
    return limit ? [Math.abs(surfaceRates[phase] / limit - 1)] : [];
  });

/** Chooses strides, which pass over the report times at which no well changes. The stepper still stops at each. */
export class StrideController extends TimeStepController {
  /** The length of the stride in hand, and how much of it has been accepted. */
  readonly stride = { length: 0, done: 0, iterations: 0 };
  private settings: ReportStep['wells'] = [];

  constructor(
    private readonly reportSteps: readonly ReportStep[],
    stretch: number,
  ) {
    super(reportSteps.at(-1)?.endTime ?? 0, stretch);
  }

  override beginReportStep(reportStep: ReportStep, previous?: ReportStep): void {
    // A limit has closed a well or a connection, so the rest of the stride is void.
    if (!haveSameWells(reportStep, previous)) this.stride.done = 0;
    this.settings = reportStep.wells;
    super.beginReportStep(reportStep, previous);
  }

  override next(reportStep: ReportStep, remaining: number, isFirst: boolean): number {
    if (this.stride.done > 0) return remaining;
    const timeStep = super.next(reportStep, remaining, isFirst);
    const isFree = timeStep === remaining && reportStep.firstTimeStep === undefined;
    this.stride.length = isFree ? this.extended(reportStep.endTime, remaining) : timeStep;
    return timeStep;
  }

  override timeToSolve(): number {
    return this.stride.done > 0 ? 0 : this.stride.length;
  }

  override accept(step: AcceptedStep): void {
    const { stride } = this;
    if (stride.done === 0) stride.iterations = step.iterations;
    stride.done += step.timeStep;
    if (stride.done < stride.length * (1 - SLIVER)) return;
    stride.done = 0;
    const times = stride.length / step.timeStep;
    const { meanSaturation, meanPressure } = step.change;
    const change = { meanSaturation: meanSaturation * times, meanPressure: meanPressure * times };
    super.accept({ ...step, change, timeStep: stride.length, iterations: stride.iterations });
    const growth = Math.max((LARGEST_PRESSURE_CHANGE * step.averagePressure) / change.meanPressure, LEAST_GROWTH);
    this.memory.proposal = Math.min(this.memory.proposal, stride.length * growth, this.longestUnderLimits(step));
  }

  override cut(): void {
    super.cut(this.stride.length);
  }

  private longestUnderLimits({ wells }: AcceptedStep): number {
    const misses = missesOf(wells, this.settings);
    if (misses.length === 0) return Infinity;
    const share = (this.stride.length / this.duration) * (LARGEST_MISS / Math.max(...misses));
    return this.duration * Math.min(Math.max(share, UNDER_LIMITS.shortest), UNDER_LIMITS.longest);
  }

  /** The longest stride that ends at a report, given one that ends at `endTime`. */
  private extended(endTime: number, length: number): number {
    const { reportSteps } = this;
    let last = reportSteps.findIndex((step) => step.endTime === endTime);
    let longest = Math.min(LEEWAY * this.memory.proposal, reportSteps[last].longestTimeStep ?? Infinity);
    for (; last + 1 < reportSteps.length; last++) {
      const next = reportSteps[last + 1];
      longest = Math.min(longest, next.longestTimeStep ?? Infinity);
      const fits = length + (next.endTime - endTime) <= longest * (1 + SLIVER);
      if (!fits || next.firstTimeStep !== undefined || !haveSameWells(next, reportSteps[last])) break;
    }
    return length + (reportSteps[last].endTime - endTime);
  }
}
