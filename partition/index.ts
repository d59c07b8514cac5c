export { type CellGrid, type Goal, PartitionError } from './cells.js';
export { type MethodName, type Partitioner, type PartitionOptions, partitionGrid } from './partition.js';
export { measurePartition, type PartitionQuality } from './quality.js';
