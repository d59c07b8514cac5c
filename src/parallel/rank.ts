import { type BlockKernels, type Kernels, loadBlockKernels, loadKernels } from '../../kernels/load.js';
import { type Communicator, soleRank } from './communicator.js';
import { Arena, RankMemory } from './memory.js';
import { Stopwatch } from './stopwatch.js';

/** One rank's means: its memory, the kernels bound to it, and its line to the other ranks. */
export interface Rank {
  readonly communicator: Communicator;
  readonly memory: RankMemory;
  /** Lives as long as the rank. */
  readonly arena: Arena;
  readonly kernels: Kernels;
  readonly stopwatch: Stopwatch;
  blockKernels(blockSize: number): BlockKernels;
}

export function createRank(communicator: Communicator = soleRank()): Rank {
  const memory = new RankMemory();
  const loaded: BlockKernels[] = [];
  return {
    communicator,
    memory,
    arena: new Arena(memory),
    kernels: loadKernels(memory.memory),
    stopwatch: new Stopwatch(communicator.traffic),
    blockKernels: (blockSize) => (loaded[blockSize] ??= loadBlockKernels(memory.memory, blockSize)),
  };
}
