import fc from 'fast-check';
import { forEachConnection } from '../../dist/partition/cells.js';

/** Small boxes with some cells inactive, and a number of parts up to the number of active cells. */
export const gridsAndParts = fc
  .tuple(fc.integer({ min: 1, max: 19 }), fc.integer({ min: 1, max: 19 }), fc.integer({ min: 1, max: 6 }))
  .chain((dimensions) => {
    const places = dimensions[0] * dimensions[1] * dimensions[2];
    return fc.uniqueArray(fc.nat(places - 1), { maxLength: places - 1, size: 'max' }).chain((inactive) => {
      const skipped = new Set(inactive);
      const cartesianIndex = Int32Array.from({ length: places }, (_, place) => place).filter((p) => !skipped.has(p));
      return fc.tuple(fc.constant({ dimensions, cartesianIndex }), fc.integer({ min: 1, max: cartesianIndex.length }));
    });
  });

export function loads(partOf, parts, weights) {
  const totals = new Array(parts).fill(0);
  for (const [cell, part] of partOf.entries()) totals[part] += weights?.[cell] ?? 1;
  return totals;
}

/** The (i, j, k) of every cell of a box, in the order of a partition with one cell in each part. */
export function path([nx, ny], partOf) {
  const points = [];
  for (const [cell, part] of partOf.entries()) {
    points[part] = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / (nx * ny))];
  }
  return points;
}

export const stepLengths = (points) =>
  points.slice(1).map((point, index) => point.reduce((sum, x, axis) => sum + Math.abs(x - points[index][axis]), 0));

/** A full box with its connections listed. */
export function connected(dimensions, transmissibilityOf) {
  const pairs = [];
  forEachConnection({ dimensions }, (from, to) => pairs.push([from, to]));
  const connections = {
    from: Int32Array.from(pairs, ([from]) => from),
    to: Int32Array.from(pairs, ([, to]) => to),
    transmissibility: Float64Array.from(pairs, (pair) => transmissibilityOf(...pair)),
  };
  return { dimensions, connections };
}
