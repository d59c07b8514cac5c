import { type ByPhase, PHASES } from '../fluid/description.js';
import type { WellReport } from './reports.js';
import { DAY, type ReportStep } from './schedule.js';
import type { StepChange } from './state-history.js';

const LARGEST_GROWTH = 3;
/** The longest step after a well starts, stops or changes fluid, as a share of the run. */
const FIRST_STEP = 0.01;
const CUT = 1 / 3;
/**
 * Backward Euler's error in a quantity is about half its change over a step, and lasts as long as the step. Keeping
 * the product of the relative change and the step's share of the run below this gives the least mean error for the
 * number of steps.
 */
const ERROR_TOLERANCE = 3e-3;
/** The mean change of saturation that counts as a relative change of 1. */
const SATURATION_RANGE = 0.2;
/** Past this many Newton iterations, longer steps cost more than they save. */
const COMFORTABLE_ITERATIONS = 10;
/** A phase's rates are measured against at least this share of the largest, so that a trickle does not set the pace. */
const TRICKLE = 0.2;

export interface AcceptedStep {
  readonly timeStep: number;
  readonly iterations: number;
  readonly change: StepChange;
  readonly averagePressure: number;
  readonly wells: readonly WellReport[];
  /** The reservoir volume of a unit of surface volume. */
  readonly volumeFactors: ByPhase<number>;
}

/** All that the controller carries from step to step. */
interface StepMemory {
  proposal: number;
  /** The last step's length, if its change is a guide to the next one's. */
  lastStep: number;
  /** For producers and then injectors, each phase's largest rate so far. */
  peakRates: number[];
  /** Of the last step, but not the wells whose settings have changed since. */
  wells: (Pick<WellReport, 'surfaceRates'> | undefined)[];
}

/** Chooses time steps for accuracy and for Newton's method. Every rank runs it on the same numbers. */
export class TimeStepController {
  readonly memory: StepMemory;

  /** A method with less error in time than backward Euler has a `stretch` above 1. */
  constructor(
    protected readonly duration: number,
    private readonly stretch = 1,
  ) {
    const proposal = Math.min(DAY, duration * FIRST_STEP);
    this.memory = { proposal, lastStep: 0, peakRates: [...PHASES, ...PHASES].map(() => 0), wells: [] };
  }

  beginReportStep(reportStep: ReportStep, previous?: ReportStep): void {
    const { memory } = this;
    reportStep.wells.forEach((settings, well) => {
      const old = previous?.wells[well];
      if (settings === old) return;
      memory.wells[well] = undefined;
      memory.lastStep = 0;
      if (settings?.status !== old?.status || settings?.injectedPhase !== old?.injectedPhase) {
        memory.proposal = Math.min(memory.proposal, this.duration * FIRST_STEP);
      }
    });
    memory.proposal = Math.min(memory.proposal, reportStep.firstTimeStep ?? Infinity);
  }

  /** Divides what remains of a report step evenly, so that it does not end in a sliver. */
  next(reportStep: ReportStep, remaining: number, isFirst: boolean): number {
    const { longestTimeStep = Infinity, firstTimeStep = Infinity } = reportStep;
    const cap = Math.min(longestTimeStep, isFirst ? firstTimeStep : Infinity);
    const steps = Math.max(remaining / this.memory.proposal - 0.25, remaining / cap - 1e-9);
    return steps <= 1 ? remaining : remaining / Math.ceil(steps);
  }

  /** How far ahead the equations are solved in the step just chosen: 0 if an earlier step's solution covers it. */
  timeToSolve(timeStep: number): number {
    return timeStep;
  }

  accept(step: AcceptedStep): void {
    const { memory } = this;
    const { timeStep, iterations, change } = step;
    const relativeChange = Math.max(
      this.rateChange(step),
      change.meanSaturation / SATURATION_RANGE,
      change.meanPressure / step.averagePressure,
    );
    const accurate = this.stretch * Math.sqrt((ERROR_TOLERANCE * this.duration * timeStep) / relativeChange);
    const growth = Math.min(LARGEST_GROWTH, 1.2 ** (COMFORTABLE_ITERATIONS - iterations + 1));
    // A step that a report time cut short says nothing against the longer one that was proposed.
    const convergent = growth < 1 ? timeStep * growth : Math.max(timeStep * growth, memory.proposal);
    memory.proposal = Math.max(timeStep * CUT, Math.min(accurate, convergent));
    memory.lastStep = timeStep;
    memory.wells = step.wells.map(({ surfaceRates }) => ({ surfaceRates }));
  }

  cut(timeStep: number): void {
    this.memory.proposal = timeStep * CUT;
    this.memory.lastStep = 0;
  }

  /** The largest change of a well's rate, relative to the peak of its kind. */
  private rateChange({ wells, volumeFactors }: AcceptedStep): number {
    const { peakRates } = this.memory;
    const changes = peakRates.map(() => 0);
    wells.forEach(({ surfaceRates, isInjector }, well) => {
      const before = this.memory.wells[well]?.surfaceRates ?? surfaceRates;
      PHASES.forEach((phase, p) => {
        const kind = p + (isInjector ? PHASES.length : 0);
        peakRates[kind] = Math.max(peakRates[kind], Math.abs(surfaceRates[phase]) * volumeFactors[phase]);
        changes[kind] = Math.max(changes[kind], Math.abs(surfaceRates[phase] - before[phase]) * volumeFactors[phase]);
      });
    });
    const floor = TRICKLE * Math.max(...peakRates) || 1;
    return Math.max(...changes.map((change, kind) => change / Math.max(peakRates[kind], floor)));
  }
}
