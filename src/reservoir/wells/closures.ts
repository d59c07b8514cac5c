import { Reduction } from '../../parallel/collectives.js';
import type { Communicator } from '../../parallel/communicator.js';
import type { ReportStep, WellSettings } from '../schedule.js';
import { judge, type Verdict } from './economic-limits.js';
import type { ClosureReason } from './management.js';
import { STREAM_WIDTH } from './stream.js';
import type { Well } from './well.js';

const REASONS: readonly ClosureReason[] = ['economic', 'physical'];
/** In seconds; sums of time steps are not exact. */
const TIME_SLACK = 1e-3;

/** What the simulator has done to one well. */
interface WellRecord {
  closure?: { reason: ClosureReason; time: number };
  closedCells: { cell: number; time: number }[];
  /** When it was tested. */
  tests: number[];
}

/** All that is carried from step to step. */
interface ClosureMemory {
  wells: WellRecord[];
  endsRun: boolean;
}

/** Closes producers that pass an economic limit or cannot lift their fluid, and tests them. Alike on every rank. */
export class Closures {
  readonly memory: ClosureMemory;
  private readonly verdicts: Reduction;
  /** By well, so that settings stay the same object for as long as the record does. */
  private readonly amended: Map<WellSettings, WellSettings>[];

  constructor(
    communicator: Communicator,
    private readonly wells: readonly Well[],
    wellCount: number,
  ) {
    this.memory = { wells: Array.from({ length: wellCount }, () => ({ closedCells: [], tests: [] })), endsRun: false };
    this.verdicts = new Reduction(communicator, wellCount);
    this.amended = this.memory.wells.map(() => new Map());
  }

  /** A report step as the closures leave it. */
  amend(reportStep: ReportStep): ReportStep {
    const wells = reportStep.wells.map((settings, well) => {
      if (!settings?.closurePolicy) return settings;
      const amended =
        this.amended[well].get(settings) ?? this.amendWell(settings, well, this.closureOf(settings, well));
      this.amended[well].set(settings, amended);
      return amended;
    });
    return { ...reportStep, wells };
  }

  /** Collective, at the end of a time step. Returns whether any well changed. */
  review({ wells }: ReportStep, time: number): boolean {
    if (!wells.some((settings) => settings?.closurePolicy)) return false;
    const trials = wells.map((settings, well) =>
      settings && this.isDue(settings, well, time) ? this.amendWell(settings, well) : undefined,
    );
    const { values } = this.verdicts;
    values.fill(0);
    for (const well of this.wells) {
      const trial = trials[well.place.well];
      const verdict = trial ? verdictOnTrial(well, trial) : verdictOn(well);
      if (well.isOwned) values[well.place.well] = encode(verdict);
    }
    this.verdicts.reduce();
    let isChanged = false;
    wells.forEach((settings, well) => {
      const verdict = decode(values[well]);
      const record = this.memory.wells[well];
      if (trials[well]) record.tests.push(time);
      if (!settings || (trials[well] ? typeof verdict === 'string' : verdict === undefined)) return;
      record.closure = undefined;
      if (verdict !== undefined) this.close(settings, well, verdict, time);
      this.amended[well].clear();
      isChanged = true;
    });
    return isChanged;
  }

  private closureOf({ closurePolicy }: WellSettings, well: number): WellRecord['closure'] {
    const { closure } = this.memory.wells[well];
    return closure && closurePolicy && closure.time > closurePolicy.openedAt ? closure : undefined;
  }

  private amendWell(settings: WellSettings, well: number, closure?: WellRecord['closure']): WellSettings {
    const { closedCells } = this.memory.wells[well];
    const connections = settings.connections.filter(({ cell, openedAt = 0 }) =>
      closedCells.every((closed) => closed.cell !== cell || closed.time <= openedAt),
    );
    if (!closure && connections.length === settings.connections.length) return settings;
    let { status } = settings;
    if (closure && status === 'open') status = settings.closurePolicy?.closedStatus ?? 'shut';
    return { ...settings, connections, status: connections.length > 0 ? status : 'shut' };
  }

  private isDue(settings: WellSettings, well: number, time: number): boolean {
    const closure = this.closureOf(settings, well);
    const test = settings.closurePolicy?.test;
    if (!closure || !test?.reasons.includes(closure.reason) || settings.status !== 'open') return false;
    const tests = this.memory.wells[well].tests.filter((tested) => tested > test.since);
    return tests.length < test.count && time + TIME_SLACK >= Math.max(closure.time, tests.at(-1) ?? 0) + test.interval;
  }

  private close(settings: WellSettings, well: number, verdict: ClosureReason | number, time: number): void {
    const record = this.memory.wells[well];
    const limits = settings.closurePolicy?.economicLimits;
    if (typeof verdict === 'number') {
      const { connections } = this.amendWell(settings, well);
      const closed = connections.filter(
        ({ completion }, position) =>
          completion === connections[verdict].completion ||
          (limits?.workover === 'completionAndBelow' && position > verdict),
      );
      record.closedCells.push(...closed.map(({ cell }) => ({ cell, time })));
      if (closed.length < connections.length) return;
    }
    record.closure = { reason: typeof verdict === 'number' ? 'economic' : verdict, time };
    this.memory.endsRun ||= limits?.endsRun ?? false;
  }
}

/** What is to be closed, as last assembled. */
function verdictOn(well: Well): Verdict {
  const { settings, stream, connectionStreams, wellbore } = well;
  if (!settings?.closurePolicy || settings.status !== 'open' || !well.isActive) return undefined;
  const potential = new Float64Array(STREAM_WIDTH);
  well.findPotential(potential);
  if (well.hasFailedToLift) return 'physical';
  const { economicLimits } = settings.closurePolicy;
  const isStoodDown = wellbore.operation.isStopped;
  return (
    economicLimits && judge(economicLimits, settings.connections, { stream, potential, connectionStreams, isStoodDown })
  );
}

/** Between time steps: the verdict if it had these settings. */
function verdictOnTrial(well: Well, settings: WellSettings): Verdict {
  well.beginStep(settings);
  well.assemble();
  const verdict = well.isActive ? verdictOn(well) : 'physical';
  well.forget();
  return verdict;
}

function encode(verdict: Verdict): number {
  if (verdict === undefined) return 0;
  return typeof verdict === 'number' ? verdict + 1 : -1 - REASONS.indexOf(verdict);
}

function decode(code: number): Verdict {
  if (code === 0) return undefined;
  return code > 0 ? code - 1 : REASONS[-1 - code];
}
