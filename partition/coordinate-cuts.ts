import { activeCellCount, type CellGrid, enclosingAxes, type Goal } from './cells.js';
import { accumulate, equalLoadCuts, loadsAlong, partitionSequence } from './equal-loads.js';

/** Slices of equal load across the longest side. */
export function slabs(grid: CellGrid, parts: number, { cellWeights }: Goal): Int32Array {
  const cells = allCells(grid);
  sortAlongLongestSide(grid, cells, new Int32Array(cells.length));
  return partitionSequence(cells, parts, cellWeights);
}

/** Recursive coordinate bisection: cuts across the longest side, in the ratio of the parts that each half will hold. */
export function bisection(grid: CellGrid, parts: number, { cellWeights }: Goal): Int32Array {
  const partOf = new Int32Array(activeCellCount(grid));
  const scratch = new Int32Array(partOf.length);
  const split = (cells: Int32Array, firstPart: number, count: number): void => {
    if (count === 1) {
      for (let index = 0; index < cells.length; index++) partOf[cells[index]] = firstPart;
      return;
    }
    sortAlongLongestSide(grid, cells, scratch);
    const half = count >> 1;
    const cut = equalLoadCuts(cells.length, count, loadsAlong(cells, cellWeights))[half];
    split(cells.subarray(0, cut), firstPart, half);
    split(cells.subarray(cut), firstPart + half, count - half);
  };
  split(allCells(grid), 0, parts);
  return partOf;
}

function allCells(grid: CellGrid): Int32Array {
  const cells = new Int32Array(activeCellCount(grid));
  for (let cell = 0; cell < cells.length; cell++) cells[cell] = cell;
  return cells;
}

/** A counting sort. It is stable, so a cut that falls inside a plane of cells makes one step rather than scattering. */
function sortAlongLongestSide(grid: CellGrid, cells: Int32Array, scratch: Int32Array): void {
  const { cartesianIndex, dimensions } = grid;
  const [{ first, size, stride }] = enclosingAxes(grid, cells);
  if (size === 1) return;
  const [nx, ny, nz] = dimensions;
  const rows = stride < nx ? nx : stride < nx * ny ? ny : nz;
  const rowOf = (cell: number) => ((((cartesianIndex ? cartesianIndex[cell] : cell) / stride) | 0) % rows) - first;
  const next = new Int32Array(size + 1);
  for (let index = 0; index < cells.length; index++) next[rowOf(cells[index]) + 1]++;
  accumulate(next);
  for (let index = 0; index < cells.length; index++) scratch[next[rowOf(cells[index])]++] = cells[index];
  cells.set(scratch.subarray(0, cells.length));
}
