import { sharedArray } from '../parallel/shared-array.js';
import { CellShape, type Geometry } from './geometry.js';
import type { Grid } from './grid.js';

/** Numbers the cells that pass the test from 0, and gives the others -1. */
export function numberActiveCells(boxCellCount: number, isActive: (cell: number) => boolean): Int32Array {
  const activeIndex = new Int32Array(boxCellCount);
  for (let cell = 0, count = 0; cell < boxCellCount; cell++) activeIndex[cell] = isActive(cell) ? count++ : -1;
  return activeIndex;
}

/** A grid's cells, from arrays over the whole box. Any `depths` replace the geometry's. */
export function gatherCells(
  geometry: Geometry,
  activeIndex: Int32Array,
  poreVolumes: Float64Array,
  depths?: Float64Array,
): Omit<Grid, 'connections'> {
  const cellCount = (activeIndex.findLast((index) => index >= 0) ?? -1) + 1;
  const cells = {
    dimensions: geometry.dimensions,
    cellCount,
    cartesianIndex: sharedArray(Int32Array, cellCount),
    poreVolume: sharedArray(Float64Array, cellCount),
    depth: sharedArray(Float64Array, cellCount),
    thickness: sharedArray(Float32Array, cellCount),
    centreX: sharedArray(Float32Array, cellCount),
    centreY: sharedArray(Float32Array, cellCount),
  };
  const shape = new CellShape();
  for (let cell = 0; cell < activeIndex.length; cell++) {
    const index = activeIndex[cell];
    if (index < 0) continue;
    geometry.measure(cell, shape);
    cells.cartesianIndex[index] = cell;
    cells.poreVolume[index] = poreVolumes[cell];
    cells.depth[index] = depths ? depths[cell] : shape.depth;
    cells.thickness[index] = shape.extent[2];
    cells.centreX[index] = shape.x;
    cells.centreY[index] = shape.y;
  }
  return cells;
}
