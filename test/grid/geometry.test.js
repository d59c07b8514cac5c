import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CornerPointGeometry } from '../../dist/src/grid/corner-point.js';
import { CellShape } from '../../dist/src/grid/geometry.js';
import { readParts, readText } from '../input/deck-text.js';
import { modelFigures } from './flow-grid.js';
import { GRID_DECKS } from './grid-decks.js';

/** Darcy's law in metric units: cP m³ / (day bar) for each mD m. */
const DARCY = 0.00852702;

test('block-centred neighbours connect at any offset, with the dip correction', () => {
  const geometry = 'DXV\n2*100 /\nDYV\n50 /\nDZV\n10 /\nTOPS\n2000 2050 /';
  const { transmissibility } = modelFigures(readParts({ dimens: '2 1 1', geometry }));
  expect(transmissibility['0-1']).toBeCloseTo(((DARCY * 100 * 50 * 10) / 100) * (100 ** 2 / (100 ** 2 + 50 ** 2)), 5);
});

test('cells carry their centres and thicknesses, in shared memory', () => {
  const { grid } = readParts({ GRID: 'ACTNUM\n0 11*1 /' }).model;
  const last = grid.cellCount - 1;
  expect([grid.cellCount, grid.cartesianIndex[0]]).toEqual([11, 1]);
  expect([grid.centreX, grid.centreY, grid.depth, grid.thickness].map((array) => array[last])).toEqual([
    250, 75, 2020, 20,
  ]);
  for (const array of [...Object.values(grid), ...Object.values(grid.connections)].filter(ArrayBuffer.isView)) {
    expect(array.buffer).toBeInstanceOf(SharedArrayBuffer);
  }
});

test('a pinch-out that counts all cells adds their resistances in series', () => {
  const geometry = 'DXV\n100 /\nDYV\n50 /\nDZV\n10 0.5 20 /\nTOPS\n2000 /';
  const GRID = 'PERMZ\n10 0.01 40 /\nACTNUM\n1 0 1 /\nPINCH\n1 2* ALL /';
  const { transmissibility } = modelFigures(readParts({ dimens: '1 1 3', geometry, GRID }));
  expect(transmissibility['0-2']).toBeCloseTo((DARCY * 5000) / (5 / 10 + 0.5 / 0.01 + 10 / 40), 5);
});

test('NONNC leaves only the connections between neighbours', () => {
  const { transmissibility } = modelFigures(readText(GRID_DECKS.faults.replace('RUNSPEC', 'RUNSPEC\nNONNC')));
  const steps = Object.keys(transmissibility).map((key) => key.split('-')[1] - key.split('-')[0]);
  expect(new Set(steps)).toEqual(new Set([1, 4, 12]));
});

test.each(Object.keys(GRID_DECKS))('each pair of cells connects once, lower index first: %s', (name) => {
  const { from, to, transmissibility } = readText(GRID_DECKS[name]).model.grid.connections;
  expect(new Set(Array.from(from, (cell, index) => `${cell} ${to[index]}`)).size).toBe(from.length);
  expect(from.every((cell, index) => cell < to[index] && transmissibility[index] > 0)).toBe(true);
});

test('however layers cross at a fault, the shared faces add up to the whole wall', () => {
  const LAYERS = 4;
  // Depths of the layer surfaces on one pillar, from 0 to 100; some layers have no thickness.
  const surfaces = fc
    .array(fc.integer({ min: 0, max: 20 }), { minLength: LAYERS - 1, maxLength: LAYERS - 1 })
    .map((inner) => [0, ...inner.sort((a, b) => a - b).map((depth) => 5 * depth), 100]);
  const property = fc.property(fc.array(surfaces, { minLength: 4, maxLength: 4 }), (sides) => {
    const pillars = [0, 30].flatMap((y) => [0, 10, 20].flatMap((x) => [x, y, 0, x, y, 100]));
    const depths = Float64Array.from({ length: 16 * LAYERS }, (_, corner) => {
      return sides[((corner >> 1) & 1) + 2 * ((corner >> 2) & 1)][((corner >> 3) + 1) >> 1];
    });
    const geometry = new CornerPointGeometry([2, 1, LAYERS], Float64Array.from(pillars), depths, 0);
    const shape = new CellShape();
    const volumes = Array.from({ length: 2 * LAYERS }, (_, cell) => {
      geometry.measure(cell, shape);
      return shape.volume;
    });
    let area = 0;
    const activeIndex = Int32Array.from(volumes, (volume) => (volume > 0 ? 0 : -1));
    geometry.forEachFace(activeIndex, ({ axis, firstWeight }) => {
      if (axis === 0) area += firstWeight * 5;
    });
    expect(area).toBeCloseTo(30 * 100, 8);
    expect(volumes.reduce((sum, volume) => sum + volume)).toBeCloseTo(20 * 30 * 100, 8);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
