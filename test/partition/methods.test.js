import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { measurePartition, PartitionError, partitionGrid } from '../../dist/partition/index.js';
import { METHOD_NAMES } from '../../dist/partition/partition.js';
import { connected, gridsAndParts, loads, path, stepLengths } from './grids.js';

const cutOf = (grid, parts, options) => measurePartition(grid, partitionGrid(grid, parts, options)).edgeCut;
const runs = { seed: 2, numRuns: 25 };

describe.each(METHOD_NAMES)('%s', (method) => {
  test('balances any grid to 3% and a cell, leaves no part empty and repeats itself', () => {
    fc.assert(
      fc.property(gridsAndParts, fc.boolean(), fc.boolean(), ([grid, most], few, refine) => {
        const parts = few ? 1 + ((most % 7) % most) : most;
        const partOf = partitionGrid(grid, parts, { method, refine });
        const sizes = loads(partOf, parts);
        expect(sizes).toHaveLength(parts);
        expect(Math.min(...sizes)).toBeGreaterThan(0);
        expect(Math.max(...sizes)).toBeLessThanOrEqual((1.03 * partOf.length) / parts + 1);
        expect(partitionGrid(grid, parts, { method, refine })).toEqual(partOf);
      }),
      runs,
    );
  });

  test('leaves no part empty however uneven the weights', () => {
    fc.assert(
      fc.property(gridsAndParts, fc.nat(), ([grid, parts], salt) => {
        const cellWeights = Array.from(grid.cartesianIndex, (place) => 10 ** (((place * 7 + salt) % 13) - 6));
        expect(Math.min(...loads(partitionGrid(grid, parts, { method, cellWeights }), parts))).toBeGreaterThan(0);
      }),
      runs,
    );
  });

  test('balances weights rather than cells', () => {
    const cellWeights = Float64Array.from({ length: 6000 }, (_, cell) => (cell % 30 < 8 ? 4.5 : 1));
    const partOf = partitionGrid({ dimensions: [30, 40, 5] }, 7, { method, cellWeights });
    const mean = cellWeights.reduce((sum, weight) => sum + weight) / 7;
    expect(Math.max(...loads(partOf, 7, cellWeights))).toBeLessThanOrEqual(1.03 * mean);
  });

  test('halves a bar across its length', () => {
    expect(cutOf({ dimensions: [6, 48, 4] }, 2, { method })).toBe(24);
  });

  test('refinement never raises the cut', () => {
    const grid = { dimensions: [23, 17, 6] };
    expect(cutOf(grid, 9, { method, refine: true })).toBeLessThanOrEqual(cutOf(grid, 9, { method }));
  });
});

test('the 3-D Hilbert curve steps from face to face, and fills each aligned cube before it leaves', () => {
  const points = path([48, 16], partitionGrid({ dimensions: [48, 16, 16] }, 48 * 256, { method: 'hilbert' }));
  expect(new Set(stepLengths(points))).toEqual(new Set([1]));
  for (const level of [1, 2, 3]) {
    const cube = (index) => points[index].map((x) => x >> level).join();
    expect(points.every((_, index) => cube(index) === cube(index - (index % 8 ** level)))).toBe(true);
  }
});

test('Morton order interleaves the bits of j, i and k', () => {
  const points = path([8, 8], partitionGrid({ dimensions: [8, 8, 8] }, 512, { method: 'morton' }));
  const spread = (x) => (x & 1) | ((x & 2) << 2) | ((x & 4) << 4);
  expect(points.map(([i, j, k]) => 4 * spread(j) + 2 * spread(i) + spread(k))).toEqual([...points.keys()]);
});

test('bisection cuts a cube into cubes, and slabs into slices', () => {
  expect(cutOf({ dimensions: [12, 12, 12] }, 64, { method: 'bisection' })).toBe(9 * 144);
  expect(cutOf({ dimensions: [12, 12, 12] }, 6, { method: 'slabs' })).toBe(5 * 144);
});

test('the graph method comes within 15% of the four straight cuts of a square', () => {
  expect(cutOf({ dimensions: [90, 90, 1] }, 9, { method: 'graph' })).toBeLessThan(1.15 * 4 * 90);
});

test('with transmissibility weights the graph method cuts along a shale, though it is the largest plane', () => {
  const grid = connected([30, 30, 6], (from, to) => (from < 2700 && to >= 2700 ? 1e-16 : 1e-12));
  const partOf = partitionGrid(grid, 2, { method: 'graph', edgeWeights: 'transmissibility' });
  expect(partOf.every((part, cell) => (part === partOf[0]) === cell < 2700)).toBe(true);
});

test("refinement straightens a user's ragged cut", () => {
  const method = () => Array.from({ length: 800 }, (_, cell) => Number(cell % 40 >= (cell % 80 < 40 ? 18 : 22)));
  const grid = { dimensions: [40, 20, 1] };
  expect(cutOf(grid, 2, { method })).toBe(20 + 19 * 4);
  expect(cutOf(grid, 2, { method, refine: true })).toBe(20);
});

test('the measures of a 4x2x1 box in parts of 2, 2 and 4 cells are those counted from its faces', () => {
  const grid = connected([4, 2, 1], (from, to) => (to - from === 1 ? 1 : 3));
  const quality = measurePartition(grid, [0, 1, 2, 2, 0, 1, 2, 2]);
  expect(quality).toEqual({
    parts: 3,
    imbalance: 1.5,
    edgeCut: 4,
    weightedCut: 4 / 18,
    surfaceIndex: { maximum: 4 / 11, average: expect.closeTo((2 / 11 + 4 / 11 + 2 / 20) / 3, 12), global: 8 / 34 },
    connectivity: { maximum: 2, average: 4 / 3 },
  });
});

const box = { dimensions: [2, 2, 1] };
const loop = { from: Int32Array.of(1), to: Int32Array.of(1) };
test.each([
  [box, 5, {}, /from 1 to the 4 active cells/],
  [box, 1.5, {}, /not 1.5/],
  [{ dimensions: [2, 0, 1] }, 1, {}, /three positive/],
  [{ ...box, cartesianIndex: Int32Array.of(2, 1) }, 1, {}, /must ascend/],
  [{ ...box, connections: loop }, 2, { method: 'graph' }, /connection 0 must join two/],
  [box, 2, { method: 'toString' }, /choose from hilbert-columns/],
  [box, 2, { cellWeights: [1, 1] }, /2 cell weights for 4/],
  [box, 2, { cellWeights: [1, 1, Number.NaN, 1] }, /entry 2 is NaN/],
  [box, 2, { edgeWeights: 'transmissibility' }, /no transmissibilities/],
  [box, 2, { imbalance: 0.03 }, /1 or more/],
  [box, 2, { method: () => [0, 0, 0, 0] }, /part 1 .* no cells/],
  [box, 2, { method: () => [0, 1, 2, 0] }, /entry 2 is 2/],
  [box, 2, { method: () => undefined }, /no entries/],
])('bad input is explained: %#', (grid, parts, options, message) => {
  expect(() => partitionGrid(grid, parts, options)).toThrow(message);
  expect(() => partitionGrid(grid, parts, options)).toThrow(PartitionError);
});
