/** A shell reports a program that a signal ends with 128 plus the signal's number. */
const STATUSES = { SIGINT: 130, SIGTERM: 143 } as const;
/** npm and `timeout` pass on a signal that their child has also had; such an echo is not a second Ctrl-C. */
const ECHO_MILLISECONDS = 50;

/** Turns the first Ctrl-C or SIGTERM into a request to stop. The second ends the process. */
export class Interruption {
  exitStatus = 0;
  private readonly controller = new AbortController();
  private isListening = false;
  private isQuiet = false;
  private heardAt = 0;

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** Until this is called there is nothing to save, and a signal ends the process at once. */
  listen(isQuiet = false): void {
    this.isQuiet = isQuiet;
    if (this.isListening) return;
    this.isListening = true;
    for (const name of ['SIGINT', 'SIGTERM'] as const) process.on(name, () => this.hear(name));
  }

  private hear(name: keyof typeof STATUSES): void {
    if (!this.signal.aborted) {
      this.heardAt = performance.now();
      this.exitStatus = STATUSES[name];
      if (name === 'SIGINT' && !this.isQuiet)
        console.error('\nSaving after this time step; Ctrl-C again stops at once.');
      this.controller.abort();
    } else if (performance.now() - this.heardAt > ECHO_MILLISECONDS) {
      process.removeAllListeners(name);
      process.kill(process.pid, name);
    }
  }
}
