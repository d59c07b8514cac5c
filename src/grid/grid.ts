/** Pairs of active cells that exchange fluid. Each pair occurs once, with `from` below `to`. */
export interface Connections {
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** m³, positive. */
  readonly transmissibility: Float64Array;
}

/** A grid as a graph of its active cells, in SI units. Builders put every array in shared memory. */
export interface Grid {
  readonly dimensions: readonly [number, number, number];
  readonly cellCount: number;
  /** Each cell's place in the box of `dimensions`: i fastest, from 0, ascending. */
  readonly cartesianIndex: Int32Array;
  /** At the rock's reference pressure; positive. */
  readonly poreVolume: Float64Array;
  /** Of the cell's centre, positive downwards. */
  readonly depth: Float64Array;
  readonly thickness: Float32Array;
  readonly centreX: Float32Array;
  readonly centreY: Float32Array;
  readonly connections: Connections;
}

/** The (i, j, k) of an active cell, counted from 1 as engineers do. */
export function cellLocation(grid: Pick<Grid, 'dimensions'>, cartesianIndex: number): [number, number, number] {
  const [nx, ny] = grid.dimensions;
  return [
    (cartesianIndex % nx) + 1,
    (Math.floor(cartesianIndex / nx) % ny) + 1,
    Math.floor(cartesianIndex / (nx * ny)) + 1,
  ];
}
