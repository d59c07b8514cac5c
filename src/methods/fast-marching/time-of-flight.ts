import { type Grid, rockDimensions } from '../../grid/grid.js';
import { createRank, type Rank } from '../../parallel/rank.js';

/** A running function cannot be swapped for its optimised code, so the work goes in many short calls. */
const PER_CALL = 2048;

export const isDual = ({ fractures }: Grid): boolean => fractures !== undefined && fractures.kind !== 'embedded';

/** The addresses of each cell's first link, and of the links. */
function linksOf({ arena, kernels }: Rank, grid: Grid, storage: Float64Array): [number, number] {
  const { cellCount, connections } = grid;
  const [nx, ny, nz] = rockDimensions(grid);
  const total = connections.from.length;
  const starts = arena.zeros(Int32Array, cellCount + 2).byteOffset;
  const links = arena.reserve(Int32Array, 4 * total).byteOffset;
  arena.withScratch((scratch) => {
    const places = scratch.copy(Int32Array, grid.cartesianIndex);
    for (let cell = grid.fractures?.firstCell ?? cellCount; cell < cellCount; cell++) places[cell] %= nx * ny * nz;
    const cells = [scratch.copy(Float64Array, storage).byteOffset, places.byteOffset, nx, nx * ny] as const;
    const [from, to] = [0, 1].map(() => scratch.reserve(Int32Array, PER_CALL));
    const flows = scratch.reserve(Float64Array, PER_CALL);
    const inBatches = (work: (count: number, from: number, to: number) => void): void => {
      for (let first = 0; first < total; first += PER_CALL) {
        from.set(connections.from.subarray(first, first + PER_CALL));
        to.set(connections.to.subarray(first, first + PER_CALL));
        flows.set(connections.transmissibility.subarray(first, first + PER_CALL));
        work(Math.min(PER_CALL, total - first), from.byteOffset, to.byteOffset);
      }
    };
    inBatches((...batch) => kernels.countLinks(...batch, starts));
    kernels.spaceLinks(cellCount, starts);
    inBatches((...batch) => kernels.listLinks(...batch, flows.byteOffset, ...cells, isDual(grid), starts, links));
  });
  return [starts, links];
}

/**
 * Each cell's diffusive time of flight from the `sources`, in √s; infinite where no path leads. `storage` is pore
 * volume times total compressibility over total mobility. A connection takes √(storage / transmissibility) to cross,
 * which is its length over the root of the diffusivity, whatever multipliers it has. Two continua share one time.
 */
export function timeOfFlight(grid: Grid, storage: Float64Array, sources: readonly number[]): Float64Array {
  const rank = createRank();
  const { arena, kernels } = rank;
  const { cellCount } = grid;
  const graph = linksOf(rank, grid, storage);
  const times = arena.reserve(Float64Array, cellCount).fill(Infinity);
  const slots = arena.zeros(Int32Array, cellCount).byteOffset;
  // The front could hold every cell, but only the pages that it uses take memory.
  const [heap, positions, records] = [4, 1, 16].map((words) => arena.zeros(Int32Array, words * (cellCount + 1)));
  const front = [heap.byteOffset, positions.byteOffset, records.byteOffset, slots] as const;
  let size = 0;
  for (const cell of sources) kernels.seedFront(cell, size++, ...front);
  while (size > 0) size = kernels.advanceFront(PER_CALL, size, ...graph, times.byteOffset, ...front);
  return times.slice();
}
