// The entry point of a worker thread: runs one rank of a program.
import { workerData } from 'node:worker_threads';
import workerpool from 'workerpool';
import { boundedEmit } from './backlog.js';
import { createRank } from './rank.js';
import type { RankProgram } from './run-ranks.js';
import { ThreadCommunicator, type ThreadFabric } from './thread-communicator.js';

async function runRank(
  program: string,
  fabric: ThreadFabric,
  rank: number,
  input: unknown,
  handled: Int32Array,
): Promise<unknown> {
  const { run }: { run: RankProgram<unknown, unknown, unknown> } = await import(program);
  return run(
    createRank(new ThreadCommunicator(fabric, rank)),
    input,
    boundedEmit(workerpool.workerEmit, handled, rank),
  );
}

/** Loads a program while its input is being prepared. `runRank` reports a failure to load. */
function load(program: string): void {
  import(program).catch(() => {});
}

load(workerData);
workerpool.worker({ load, runRank });
