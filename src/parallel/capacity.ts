/** The job does not fit the ranks or the machine as asked. The message gives the remedy. */
export class CapacityError extends Error {
  override readonly name = 'CapacityError';
}

/** What one WebAssembly memory can address. */
export const RANK_MEMORY_BYTES = 2 ** 32;

/** Every pair of threads has a mailbox, and every thread reserves address space for a full memory. */
export const MOST_THREADS = 1024;
