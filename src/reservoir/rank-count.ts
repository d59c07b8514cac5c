import { availableParallelism } from 'node:os';
import type { Host } from '../parallel/host.js';
import { checkThreadCount } from '../parallel/run-ranks.js';
import type { ReservoirModel } from './model.js';

/** With fewer cells than this, a thread spends more on meeting the others than it saves them. */
const CELLS_PER_THREAD = 2000;

export function defaultThreads(cellCount: number): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(cellCount / CELLS_PER_THREAD)));
}

/** The ranks that a model gets: the host's processes, or else the threads asked for, or else the default. */
export function rankCount({ grid }: ReservoirModel, host: Host, threads?: number): number {
  if (threads !== undefined) checkThreadCount(threads);
  return host.processes ?? Math.min(threads ?? defaultThreads(grid.cellCount), grid.cellCount);
}
