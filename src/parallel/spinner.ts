/** A few tenths of a millisecond: most waits of ranks that have a core each are shorter. */
const SHORT_SPIN = 40_000;
/** A virtual machine can take milliseconds to wake an idle core; outlasting long waits takes a fifth off a run there. */
const LONG_SPIN = 1_000_000;
/** So many long waits in a row suggest that the awaited rank has no core, and that spinning only keeps it off one. */
const SUSPICIOUS_WAITS = 4;
const LONGEST_BACK_OFF = 255;

function spin(signals: Int32Array, signal: number, seen: number, times: number): boolean {
  for (let left = times; left > 0; left--) if (Atomics.load(signals, signal) !== seen) return true;
  return false;
}

/** Decides how long a waiting thread spins before it sleeps. On a busy machine it tries less and less often. */
export class Spinner {
  private longWaits = 0;
  private backOff = 0;
  private waitsUntilSpin: number;

  constructor(hasCore: boolean) {
    this.waitsUntilSpin = hasCore ? 0 : Infinity;
  }

  seesChange(signals: Int32Array, signal: number, seen: number): boolean {
    if (this.waitsUntilSpin-- > 0) return false;
    if (spin(signals, signal, seen, SHORT_SPIN)) {
      this.backOff >>= 1;
      if (this.backOff === 0) this.longWaits = 0;
      return true;
    }
    if (++this.longWaits < SUSPICIOUS_WAITS) return spin(signals, signal, seen, LONG_SPIN);
    this.backOff = Math.min(2 * this.backOff + 1, LONGEST_BACK_OFF);
    this.waitsUntilSpin = this.backOff;
    return false;
  }
}
