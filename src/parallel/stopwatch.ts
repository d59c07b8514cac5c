/** The phases that a rank went through, in order. */
export interface Timeline {
  readonly phases: string[];
  /** When each began, and when the last ended: milliseconds since 1970, so that ranks can be laid side by side. */
  readonly moments: number[];
  /** The milliseconds of each that were spent waiting. */
  readonly waits: number[];
}

/** Charges every moment of a rank's run, and of its waiting, to the phase that it is in. */
export class Stopwatch {
  readonly seconds: Record<string, number> = {};
  readonly waitingSeconds: Record<string, number> = {};
  timeline?: Timeline;
  private phase = 'setUp';
  private since = performance.now();
  private waitedBefore: number;

  constructor(private readonly traffic: { readonly waitingSeconds: number }) {
    this.waitedBefore = traffic.waitingSeconds;
  }

  keepTimeline(): void {
    this.timeline = { phases: [], moments: [performance.timeOrigin + this.since], waits: [] };
  }

  /** Returns the phase that it leaves. */
  enter(phase: string): string {
    const now = performance.now();
    const left = this.phase;
    this.seconds[left] = (this.seconds[left] ?? 0) + (now - this.since) / 1000;
    const waited = this.traffic.waitingSeconds - this.waitedBefore;
    this.waitingSeconds[left] = (this.waitingSeconds[left] ?? 0) + waited;
    this.timeline?.phases.push(left);
    this.timeline?.moments.push(performance.timeOrigin + now);
    this.timeline?.waits.push(1000 * waited);
    this.phase = phase;
    this.since = now;
    this.waitedBefore = this.traffic.waitingSeconds;
    return left;
  }
}
