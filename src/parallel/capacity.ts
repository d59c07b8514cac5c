import { existsSync, readFileSync } from 'node:fs';
import { totalmem } from 'node:os';

/** The job does not fit the ranks or the machine as asked. The message gives the remedy. */
export class CapacityError extends Error {
  override readonly name = 'CapacityError';
}

/** What one WebAssembly memory can address. */
export const RANK_MEMORY_BYTES = 2 ** 32;

/** Every pair of threads has a mailbox, and every thread reserves address space for a full memory. */
export const MOST_THREADS = 1024;

const textOf = (file: string): string => (existsSync(file) ? readFileSync(file, 'utf8') : '');

/** Node sees only the process's own control group, but batch systems set their limit on one further up. */
function controlGroupLimits(): number[] {
  const names = /^0::(.*)$/m.exec(textOf('/proc/self/cgroup'))?.[1].split('/') ?? [];
  const files = names.map((_, depth) => `/sys/fs/cgroup${names.slice(0, depth + 1).join('/')}/memory.max`);
  return files.map((file) => Number(textOf(file)) || Infinity);
}

/** The machine's memory, or the limit that a container or a batch system sets on it. */
export const machineMemoryBytes = (): number =>
  Math.min(totalmem(), process.constrainedMemory() || Infinity, ...controlGroupLimits());
