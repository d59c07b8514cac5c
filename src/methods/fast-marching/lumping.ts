// A model whose cells are lumps of another's.
import { rangeOf } from '../../common/arithmetic.js';
import type { Connections, Grid } from '../../grid/grid.js';
import { sharedArray } from '../../parallel/shared-array.js';
import { mapCellArrays, mapConnections } from '../../reservoir/derived-model.js';
import type { ReservoirModel } from '../../reservoir/model.js';

export interface Lumps {
  /** Those of matrix cells come before those of fracture cells. */
  readonly lumpOf: Int32Array;
  /** For each lump, its first cell. */
  readonly members: readonly number[];
}

/** Cells with equal keys make a lump, and lumps are in the order of their keys. The keys become the lumps' numbers. */
export function lumpsByKey(keys: Int32Array): Lumps {
  const [least, most] = rangeOf(keys);
  // For each key, its first cell, and then its lump.
  const table = new Int32Array(most - least + 1).fill(-1);
  for (let cell = keys.length - 1; cell >= 0; cell--) table[keys[cell] - least] = cell;
  const members: number[] = [];
  for (let key = 0; key < table.length; key++) if (table[key] >= 0) table[key] = members.push(table[key]) - 1;
  for (let cell = 0; cell < keys.length; cell++) keys[cell] = table[keys[cell] - least];
  return { lumpOf: keys, members };
}

/** Parts each lump where its cells differ in a trait. */
export function subdivide({ lumpOf }: Lumps, trait: Int32Array): Lumps {
  const [least, most] = rangeOf(trait);
  const keys = new Int32Array(lumpOf.length);
  for (let cell = 0; cell < keys.length; cell++) keys[cell] = lumpOf[cell] * (most - least + 1) + trait[cell];
  return lumpsByKey(keys);
}

export function sums({ lumpOf, members }: Lumps, values: ArrayLike<number>, weights?: ArrayLike<number>): Float64Array {
  const totals = sharedArray(Float64Array, members.length);
  for (let cell = 0; cell < lumpOf.length; cell++)
    totals[lumpOf[cell]] += weights ? values[cell] * weights[cell] : values[cell];
  return totals;
}

/** Each lump's pore volume, and the moments over it of depth, as measured from its first cell's. */
function depthMoments({ poreVolume, depth, thickness }: Grid, { lumpOf, members }: Lumps): Float64Array[] {
  const origins = Float64Array.from(members, (cell) => depth[cell]);
  const [volumes, offsets, squares] = [0, 1, 2].map(() => sharedArray(Float64Array, members.length));
  for (let cell = 0; cell < lumpOf.length; cell++) {
    const lump = lumpOf[cell];
    const offset = depth[cell] - origins[lump];
    volumes[lump] += poreVolume[cell];
    offsets[lump] += poreVolume[cell] * offset;
    squares[lump] += poreVolume[cell] * (offset * offset + (thickness[cell] * thickness[cell]) / 12);
  }
  return [volumes, offsets, squares];
}

/** A lump has the mean and the spread of its cells' depths, so that equilibration puts much the same fluids in it. */
function lumpedGrid(grid: Grid, lumps: Lumps, connections: Connections): Grid {
  const { members } = lumps;
  const [poreVolume, ...moments] = depthMoments(grid, lumps);
  const [offsets, squares] = moments.map((moment) => moment.map((sum, lump) => sum / poreVolume[lump]));
  const cellCount = members.length;
  const firstCell = members.filter((cell) => cell < (grid.fractures?.firstCell ?? Infinity)).length;
  return {
    dimensions: [cellCount, 1, 1],
    cellCount,
    cartesianIndex: Int32Array.from(members, (_, lump) => (lump < firstCell ? lump : lump + cellCount)),
    poreVolume,
    depth: offsets.map((offset, lump) => grid.depth[members[lump]] + offset),
    thickness: Float32Array.from(squares, (square, lump) => Math.sqrt(12 * (square - offsets[lump] ** 2))),
    centreX: Float32Array.from(members.keys()),
    centreY: new Float32Array(cellCount),
    connections,
    fractures: grid.fractures && { kind: 'embedded', layers: 1, firstCell },
  };
}

/** A lump's cells must be in the same regions, and no two of a well's cells in one lump. Other values are averaged. */
export function lumpedModel(model: ReservoirModel, lumps: Lumps, connections: Connections): ReservoirModel {
  const { grid, schedule, observedCells, ...rest } = model;
  const { lumpOf, members } = lumps;
  const coarse = lumpedGrid(grid, lumps, connections);
  const mean = (values: ArrayLike<number>): Float64Array =>
    sums(lumps, values, grid.poreVolume).map((sum, lump) => sum / coarse.poreVolume[lump]);
  return {
    ...mapCellArrays(rest, [grid.cellCount, members.length], (lumped, values) =>
      lumped.set(values instanceof Int32Array ? members.map((cell) => values[cell]) : mean(values)),
    ),
    grid: coarse,
    schedule: mapConnections(schedule, (open) =>
      open.map((connection) => ({ ...connection, cell: lumpOf[connection.cell] })),
    ),
    observedCells: observedCells.map((cell) => lumpOf[cell]),
  };
}
