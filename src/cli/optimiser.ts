import { setFlagsFromString } from 'node:v8';
import type { Host } from '../parallel/host.js';

/**
 * A run's JavaScript only steers, and every thread optimises its own copy on cores that the ranks need. Making the
 * optimiser wait ten times as long takes a fifth off a small deck's run. Only the command does this, as the setting
 * holds for the whole process, and only on the V8 of Node 20, as later ones count differently.
 */
export function restrainOptimiser(): void {
  if (process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=1500000');
}

/**
 * Puts that off until the ranks start. Reading a grid is long loops, which need the optimiser soon, and once a flag has
 * changed, a new thread cannot use Node's precompiled code and takes twice as long to start.
 */
export const restrainingLater = (host: Host): Host => ({
  warmUp: (program, ranks) => host.warmUp(program, ranks),
  run(job) {
    if (!job.isSetUp) restrainOptimiser();
    return host.run(job);
  },
});
