/** Charges every moment of a rank's run, and of its waiting, to the phase that it is in. */
export class Stopwatch {
  readonly seconds: Record<string, number> = {};
  readonly waitingSeconds: Record<string, number> = {};
  private phase = 'setUp';
  private since = performance.now();
  private waitedBefore = 0;

  constructor(private readonly traffic: { readonly waitingSeconds: number }) {}

  /** Returns the phase that it leaves. */
  enter(phase: string): string {
    const now = performance.now();
    const left = this.phase;
    this.seconds[left] = (this.seconds[left] ?? 0) + (now - this.since) / 1000;
    this.waitingSeconds[left] = (this.waitingSeconds[left] ?? 0) + this.traffic.waitingSeconds - this.waitedBefore;
    this.phase = phase;
    this.since = now;
    this.waitedBefore = this.traffic.waitingSeconds;
    return left;
  }
}
