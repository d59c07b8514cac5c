import { type MethodName, type Partitioner, partitionGrid } from '../partition/partition.js';
import type { Grid } from './grid/grid.js';
import { readPartFile } from './input/cell-lists.js';
import { checkThreadCount } from './parallel/run-ranks.js';
import { defaultThreads } from './reservoir/simulate.js';

/** A method's name, a function of the user's, or a part file, which also sets the number of threads. */
export type PartitionChoice = MethodName | Partitioner<Grid> | { readonly file: string };

/** A part for each active cell, with a part for each thread. */
export function choosePartition(grid: Grid, choice: PartitionChoice, threads?: number): Int32Array {
  if (threads !== undefined) checkThreadCount(threads);
  if (typeof choice === 'object') return readPartFile(choice.file, grid.cellCount, threads).partOf;
  return partitionGrid(grid, Math.min(threads ?? defaultThreads(grid.cellCount), grid.cellCount), { method: choice });
}
