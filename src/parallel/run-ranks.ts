import { fileURLToPath } from 'node:url';
import workerpool from 'workerpool';
import { ConvergenceError } from '../common/convergence-error.js';
import { acknowledge } from './backlog.js';
import { CapacityError, MOST_THREADS } from './capacity.js';
import type { Host, Job } from './host.js';
import type { Rank } from './rank.js';
import { sharedArray } from './shared-array.js';
import { abortRanks, createFabric } from './thread-communicator.js';

/**
 * What a program's module exports as `run`. Every rank runs it on the same input; `emit` reaches the caller. Given a
 * large event's size, it waits while the caller is far behind.
 */
export type RankProgram<Input, Event, Result> = (
  rank: Rank,
  input: Input,
  emit: (event: Event, bytes?: number) => void,
) => Result | Promise<Result>;

export function checkThreadCount(threads: number): void {
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new CapacityError(`the number of threads must be a whole number from 1 to ${MOST_THREADS}, not ${threads}`);
  }
}

/** Errors lose their class between threads. */
function withClass(error: Error): Error {
  const Class = [CapacityError, ConvergenceError].find(({ name }) => name === error.name);
  return Class ? new Class(error.message) : error;
}

/** A thread for each rank. When one fails, all are stopped. */
class ThreadHost implements Host {
  /** Of one thread each, since only a new pool starts a thread without a task for it. */
  private readonly pools: ReturnType<typeof workerpool.pool>[] = [];
  private loaded?: string;

  warmUp(program: URL, ranks: number): void {
    checkThreadCount(ranks);
    const script = fileURLToPath(new URL('./rank-worker.js', import.meta.url));
    const workerThreadOpts = { workerData: program.href };
    // Only a thread that is stopped first rejects this.
    if (program.href !== this.loaded) for (const pool of this.pools) pool.exec('load', [program.href]).catch(() => {});
    this.loaded = program.href;
    while (this.pools.length < ranks) {
      this.pools.push(
        workerpool.pool(script, { workerType: 'thread', minWorkers: 1, maxWorkers: 1, workerThreadOpts }),
      );
    }
  }

  run<Input, Event, Result>({ program, ranks, input, onEvent }: Job<Input, Event>): Promise<Result[]> {
    this.warmUp(program, ranks);
    const fabric = createFabric(ranks);
    const handled = sharedArray(Int32Array, ranks);
    let failed = false;
    return new Promise<Result[]>((resolve, reject) => {
      const fail = (error: unknown): void => {
        failed = true;
        abortRanks(fabric);
        reject(error);
      };
      const receiver =
        (rank: number) =>
        (event: Event): void => {
          try {
            if (!failed) onEvent?.(event);
            acknowledge(handled, rank);
          } catch (error) {
            fail(error);
          }
        };
      const tasks = this.pools
        .slice(0, ranks)
        .map((pool, rank) =>
          pool.exec('runRank', [program.href, fabric, rank, input, handled], { on: receiver(rank) }),
        );
      Promise.all(tasks).then(
        (results) => resolve(results as Result[]),
        (error: Error) => fail(withClass(error)),
      );
    });
  }

  async close(): Promise<void> {
    await Promise.all(this.pools.splice(0).map((pool) => pool.terminate(true)));
  }
}

/** Lends `body` a host whose threads end with it. */
export async function withThreads<T>(body: (host: Host) => Promise<T>): Promise<T> {
  const host = new ThreadHost();
  try {
    return await body(host);
  } finally {
    await host.close();
  }
}

/** Runs a program on a thread for each rank and returns the ranks' results. */
export function runRanks<Input, Event, Result>(
  program: URL,
  threads: number,
  input: Input,
  onEvent?: (event: Event) => void,
): Promise<Result[]> {
  return withThreads((host) => host.run({ program, ranks: threads, input, onEvent }));
}
