import { activeCellCount, type CellGrid, type Goal, PartitionError } from './cells.js';
import { checkGoal, checkGrid, checkPartCount, checkPartition } from './checks.js';
import { hilbertColumns } from './hilbert-columns.js';

/** Gives each active cell a part from 0 to `parts` - 1, leaving none empty. */
export type Partitioner<G extends CellGrid = CellGrid> = (grid: G, parts: number, goal: Goal) => ArrayLike<number>;

const METHODS = { 'hilbert-columns': hilbertColumns };

export type MethodName = keyof typeof METHODS;
export const METHOD_NAMES = Object.keys(METHODS) as readonly MethodName[];

export interface PartitionOptions<G extends CellGrid = CellGrid> extends Partial<Goal> {
  readonly method?: MethodName | Partitioner<G>;
}

/** A part, from 0, for each active cell. No part is empty, and the same input gives the same parts. */
export function partitionGrid<G extends CellGrid>(
  grid: G,
  parts: number,
  options: PartitionOptions<G> = {},
): Int32Array {
  const { method = 'hilbert-columns', cellWeights, edgeWeights = 'uniform', imbalance = 1.03 } = options;
  const goal = { cellWeights, edgeWeights, imbalance };
  checkGrid(grid);
  const cellCount = activeCellCount(grid);
  checkPartCount(cellCount, parts);
  checkGoal(grid, goal);
  if (typeof method === 'function') {
    const partOf = method(grid, parts, goal);
    checkPartition(partOf, cellCount, parts);
    return Int32Array.from(partOf);
  }
  if (!METHOD_NAMES.includes(method)) {
    throw new PartitionError(`unknown partitioning method '${method}': choose from ${METHOD_NAMES.join(', ')}`);
  }
  return parts === 1 ? new Int32Array(cellCount) : METHODS[method](grid, parts, goal);
}
