import fc from 'fast-check';
import curve from 'hilbert-curve';
import { expect, test } from 'vitest';
import { partitionGrid } from '../../dist/partition/partition.js';
import { gridsAndParts, loads, path, stepLengths } from './grids.js';

test("a square's columns follow the library's curve", () => {
  const points = path([64, 64], partitionGrid({ dimensions: [64, 64, 1] }, 4096));
  expect(points.map(([i, j]) => ({ x: j, y: i }))).toEqual(points.map((_, index) => curve.indexToPoint(index, 6)));
});

test('the curve is unbroken along a row of tiles', () => {
  const points = path([96, 32], partitionGrid({ dimensions: [96, 32, 1] }, 96 * 32));
  expect(new Set(stepLengths(points))).toEqual(new Set([1]));
});

test('a long field is cut across its long side', () => {
  const partOf = partitionGrid({ dimensions: [60, 220, 3] }, 2);
  expect(partOf.every((part, cell) => part === (cell % 13200 < 6600 ? 0 : 1))).toBe(true);
});

test('columns stay whole where balance allows, and are split where it does not', () => {
  const partOf = partitionGrid({ dimensions: [31, 23, 5] }, 7);
  expect(partOf.every((part, cell) => part === partOf[cell % (31 * 23)])).toBe(true);
  expect([...partitionGrid({ dimensions: [1, 1, 6] }, 3)]).toEqual([0, 0, 1, 1, 2, 2]);
});

test('any number of parts is balanced to 3% and a cell, and none is empty', () => {
  fc.assert(
    fc.property(gridsAndParts, ([grid, parts]) => {
      const sizes = loads(partitionGrid(grid, parts), parts);
      expect(Math.min(...sizes)).toBeGreaterThan(0);
      expect(Math.max(...sizes)).toBeLessThanOrEqual((1.03 * grid.cartesianIndex.length) / parts + 1);
    }),
    { seed: 1 },
  );
});

test('weights of 1 change nothing', () => {
  fc.assert(
    fc.property(gridsAndParts, ([{ dimensions }, parts]) => {
      const partOf = partitionGrid({ dimensions }, parts);
      expect(partitionGrid({ dimensions }, parts, { cellWeights: partOf.map(() => 1) })).toEqual(partOf);
    }),
    { seed: 1 },
  );
});
