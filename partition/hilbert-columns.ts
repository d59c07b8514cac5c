import curve from 'hilbert-curve';
import { type Axis, activeCellCount, type CellGrid, DEFAULT_GOAL, stretch } from './cells.js';
import { accumulate, equalLoadCuts } from './equal-loads.js';

/** Whole (i, j) columns along a 2-D Hilbert curve, so that the strong vertical connections stay inside parts. */
export function hilbertColumns(grid: CellGrid, parts: number, goal = DEFAULT_GOAL): Int32Array {
  const { cellWeights, imbalance } = goal;
  const cellCount = activeCellCount(grid);
  const [nx, ny, nz] = grid.dimensions;
  // A full box of equal cells needs no pass over the cells, which would take most of the time.
  const isPlainBox = cellCount === nx * ny * nz && !cellWeights;
  const columnOf = new Int32Array(isPlainBox ? 0 : cellCount);
  const heights = isPlainBox ? new Int32Array(nx * ny).fill(nz) : findColumns(grid, columnOf);
  const columns = columnsAlongCurve(nx, ny, heights);

  const seams = new Int32Array(columns.length + 1);
  const firstPosition = new Int32Array(nx * ny);
  for (let index = 0; index < columns.length; index++) {
    firstPosition[columns[index]] = seams[index];
    seams[index + 1] = seams[index] + heights[columns[index]];
  }
  let loadBefore: Float64Array | undefined;
  if (cellWeights) {
    loadBefore = new Float64Array(cellCount + 1);
    const position = firstPosition.slice();
    for (let cell = 0; cell < cellCount; cell++) loadBefore[++position[columnOf[cell]]] = cellWeights[cell];
    accumulate(loadBefore);
  }
  // A part has two ends, and each may use half of the imbalance allowed.
  const cuts = equalLoadCuts(cellCount, parts, loadBefore, seams, (imbalance - 1) / 2);

  const columnPart = new Int32Array(nx * ny);
  const splitColumns: number[] = [];
  for (let index = 0, part = 0; index < columns.length; index++) {
    while (seams[index] >= cuts[part + 1]) part++;
    columnPart[columns[index]] = part;
    if (seams[index + 1] > cuts[part + 1]) splitColumns.push(columns[index]);
  }
  if (!isPlainBox) return replaceColumnsByParts(columnOf, firstPosition, columnPart, cuts);
  const partOf = new Int32Array(cellCount);
  for (let k = 0; k < nz; k++) {
    for (const column of splitColumns)
      if (firstPosition[column] + k === cuts[columnPart[column] + 1]) columnPart[column]++;
    partOf.set(columnPart, k * nx * ny);
  }
  return partOf;
}

/** Fills in each cell's column, and returns the number of active cells in each column. */
function findColumns({ dimensions, cartesianIndex }: CellGrid, columnOf: Int32Array): Int32Array {
  const layerSize = dimensions[0] * dimensions[1];
  const heights = new Int32Array(layerSize);
  for (let cell = 0, layerStart = 0; cell < columnOf.length; cell++) {
    const place = cartesianIndex ? cartesianIndex[cell] : cell;
    while (place - layerStart >= layerSize) layerStart += layerSize;
    columnOf[cell] = place - layerStart;
    heights[place - layerStart]++;
  }
  return heights;
}

function replaceColumnsByParts(cells: Int32Array, position: Int32Array, columnPart: Int32Array, cuts: Int32Array) {
  for (let cell = 0; cell < cells.length; cell++) {
    const column = cells[cell];
    if (position[column]++ === cuts[columnPart[column] + 1]) columnPart[column]++;
    cells[cell] = columnPart[column];
  }
  return cells;
}

/**
 * The columns that have cells, in the curve's order. One curve stretched over a long field would give long, thin
 * parts, so the field is a row of nearly square tiles: each tile's curve ends where the next one's starts.
 */
function columnsAlongCurve(nx: number, ny: number, heights: Int32Array): Int32Array {
  const [long, short] = occupiedAxes(nx, ny, heights);
  const tiles = Math.round(long.size / short.size);
  const order = Math.max(1, Math.ceil(Math.log2(Math.max(long.size / tiles, short.size))));
  const side = 2 ** order;
  const along = stretch(long, tiles * side);
  const across = stretch(short, side);

  // The curve is made of turned copies of a small one, so the library is asked only for each copy's two ends.
  const blockOrder = Math.min(order, 4);
  const block = Array.from({ length: 4 ** blockOrder }, (_, index) => curve.indexToPoint(index, blockOrder));
  const blockSide = 2 ** blockOrder;
  const copies = Array.from({ length: 4 ** (order - blockOrder) }, (_, copy) => {
    const entry = curve.indexToPoint(copy * block.length, order);
    const exit = curve.indexToPoint((copy + 1) * block.length - 1, order);
    const inwards = (coordinate: number) => (coordinate % blockSide === 0 ? 1 : -1);
    return { x: entry.x, y: entry.y, stepX: inwards(entry.x), stepY: inwards(entry.y), turned: entry.x === exit.x };
  });

  const columns = new Int32Array(long.size * short.size);
  let count = 0;
  for (let tile = 0; tile < tiles; tile++) {
    for (const { x, y, stepX, stepY, turned } of copies) {
      for (let index = 0; index < block.length; index++) {
        const point = block[index];
        const first = along[tile * side + x + stepX * (turned ? point.y : point.x)];
        const second = across[y + stepY * (turned ? point.x : point.y)];
        if (first >= 0 && second >= 0 && heights[first + second] > 0) columns[count++] = first + second;
      }
    }
  }
  return columns.subarray(0, count);
}

/** The sides of the smallest rectangle around the active columns, the longer first. */
function occupiedAxes(nx: number, ny: number, heights: Int32Array): Axis[] {
  const usedI = new Uint8Array(nx);
  const usedJ = new Uint8Array(ny);
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) if (heights[i + nx * j] > 0) usedI[i] = usedJ[j] = 1;
  }
  const axis = (used: Uint8Array, stride: number): Axis => {
    const first = used.indexOf(1);
    return { first, size: used.lastIndexOf(1) + 1 - first, stride };
  };
  return [axis(usedJ, nx), axis(usedI, 1)].sort((a, b) => b.size - a.size);
}
