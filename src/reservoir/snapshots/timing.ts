import { setImmediate } from 'node:timers/promises';
import { Reduction } from '../../parallel/collectives.js';
import type { Communicator } from '../../parallel/communicator.js';

/** When the ranks take snapshots, and stop. Only the first rank's copy counts. */
export interface SnapshotPlan {
  /** One is taken at the first report step after each interval. Without it, none is ever taken. */
  readonly seconds?: number;
  /** Whether one is also taken when the schedule is done. */
  readonly includesEnd?: boolean;
  /** Shared with the caller, who sets it to 1 to end the run, with a snapshot, after the current time step. */
  readonly stop: Int32Array;
}

const ACTIONS = ['continue', 'save', 'stop'] as const;

/** The clock decides when a snapshot is taken, which must therefore change nothing in the run. */
export class SnapshotTimer {
  private readonly choice: Reduction;
  private last = performance.now();

  /** A rank on the caller's own thread has to let it hear signals and finish its writes. */
  constructor(
    private readonly communicator: Communicator,
    private readonly plan: SnapshotPlan,
    private readonly sharesThread: boolean,
  ) {
    this.choice = new Reduction(communicator, 1);
  }

  /** Collective, after each time step. */
  async decide(endsReportStep: boolean, isFinished: boolean): Promise<(typeof ACTIONS)[number]> {
    const { seconds = Infinity, includesEnd, stop } = this.plan;
    if (this.sharesThread) await setImmediate();
    const isDue = (endsReportStep && performance.now() - this.last >= 1000 * seconds) || (isFinished && includesEnd);
    const own = Atomics.load(stop, 0) && !isFinished ? 'stop' : isDue ? 'save' : 'continue';
    this.choice.values[0] = this.communicator.rank === 0 ? ACTIONS.indexOf(own) : 0;
    const action = ACTIONS[this.choice.reduce()[0]];
    if (action !== 'continue') this.last = performance.now();
    return action;
  }
}
