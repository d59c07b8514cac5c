export type Triple = readonly [number, number, number];

/** What a partitioner needs of a grid. With `dimensions` alone it is a full box, which takes no memory. */
export interface CellGrid {
  readonly dimensions: Triple;
  /** Each active cell's place in the box: i fastest, from 0, ascending. By default every cell is active. */
  readonly cartesianIndex?: Int32Array;
  /** Each connected pair of active cells, once. By default those that share a face of the box. */
  readonly connections?: {
    readonly from: Int32Array;
    readonly to: Int32Array;
    readonly transmissibility?: Float64Array;
  };
}

/** What a method is asked to respect, beside the number of parts. */
export interface Goal {
  /** The work in each active cell; all equal where absent. */
  readonly cellWeights?: ArrayLike<number>;
  /** What it costs to cut a connection: the same for all, or in proportion to its transmissibility. */
  readonly edgeWeights: 'uniform' | 'transmissibility';
  /** The largest load allowed, over the mean load. */
  readonly imbalance: number;
}

/** A grid, option or partition that cannot be used; the message says why. */
export class PartitionError extends Error {
  override readonly name = 'PartitionError';
}

export function activeCellCount({ dimensions, cartesianIndex }: CellGrid): number {
  return cartesianIndex?.length ?? dimensions[0] * dimensions[1] * dimensions[2];
}

/** The active cell at each place in the box, or -1; undefined where all are active. */
export function activeCellLookup(grid: CellGrid): Int32Array | undefined {
  const { dimensions, cartesianIndex } = grid;
  const places = dimensions[0] * dimensions[1] * dimensions[2];
  if (!cartesianIndex || cartesianIndex.length === places) return undefined;
  const lookup = new Int32Array(places).fill(-1);
  for (let cell = 0; cell < cartesianIndex.length; cell++) lookup[cartesianIndex[cell]] = cell;
  return lookup;
}
