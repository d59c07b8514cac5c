import { fileURLToPath } from 'node:url';
import workerpool from 'workerpool';
import { CapacityError, MOST_THREADS } from './capacity.js';
import type { Rank } from './rank.js';
import { abortRanks, createFabric } from './thread-communicator.js';

/** What a program's module exports as `run`. Every rank runs it on the same input; `emit` reaches the caller. */
export type RankProgram<Input, Event, Result> = (
  rank: Rank,
  input: Input,
  emit: (event: Event) => void,
) => Result | Promise<Result>;

export function checkThreadCount(threads: number): void {
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new CapacityError(`the number of threads must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`);
  }
}

/**
 * Runs a program on a thread for each rank and returns the ranks' results. If a rank throws or dies, or `onEvent`
 * throws, all are stopped and the promise rejects with that first error.
 */
export async function runRanks<Input, Event, Result>(
  program: URL,
  threads: number,
  input: Input,
  onEvent?: (event: Event) => void,
): Promise<Result[]> {
  checkThreadCount(threads);
  const fabric = createFabric(threads);
  const script = fileURLToPath(new URL('./rank-worker.js', import.meta.url));
  const pool = workerpool.pool(script, { workerType: 'thread', maxWorkers: threads });
  let failed = false;
  try {
    return await new Promise<Result[]>((resolve, reject) => {
      const fail = (error: unknown): void => {
        failed = true;
        abortRanks(fabric);
        reject(error);
      };
      const on = (event: Event): void => {
        try {
          if (!failed) onEvent?.(event);
        } catch (error) {
          fail(error);
        }
      };
      const ranks = Array.from({ length: threads }, (_, rank) =>
        pool.exec('runRank', [program.href, fabric, rank, input], { on }),
      );
      Promise.all(ranks).then(
        (results) => resolve(results as Result[]),
        // Errors lose their class between threads.
        (error: Error) => fail(error.name === 'CapacityError' ? new CapacityError(error.message) : error),
      );
    });
  } finally {
    await pool.terminate(true);
  }
}
