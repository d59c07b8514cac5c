import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Tables } from '../../dist/src/fluid/tables.js';
import { arena, interpolate, probe } from './probe.js';

/** Rows are from a thousandth to a thousand apart, so that many share a bucket. */
const curve = fc
  .array(fc.tuple(fc.constantFrom(0.001, 0.1, 1, 3, 1000), fc.integer({ min: -9, max: 9 })), { minLength: 2 })
  .map((rows) => {
    let x = -2;
    return { x: rows.map(([gap]) => (x += gap)), y: rows.map(([, y]) => y) };
  });

test.each(['flat', 'extrapolated'])('tables with %s ends give the values and slopes of their curves', (ends) => {
  const property = fc.property(fc.array(fc.tuple(curve, curve), { minLength: 1, maxLength: 3 }), (regions) => {
    const tables = new Tables(arena, regions, ends);
    const lookUp = probe((region, x) => tables.at(region, x).flatMap((y) => [y, y.derivative(0)]));
    for (const [region, curves] of regions.entries()) {
      for (const row of curves.flatMap(({ x }) => x)) {
        for (const x of [row, row - 3e-4, row + 3e-4, row - 5000.0005, row + 5000.0005]) {
          const found = lookUp(region, x);
          for (const [k, column] of curves.entries()) {
            const [below, value, above] = [-1e-4, 0, 1e-4].map((step) => interpolate(column, x + step, ends));
            expect(Math.abs(found[2 * k] - value)).toBeLessThan(1e-5 * (1 + Math.abs(value)));
            const slope = (above - below) / 2e-4;
            if (x !== row) expect(Math.abs(found[2 * k + 1] - slope)).toBeLessThan(1e-4 * (1 + Math.abs(slope)));
          }
        }
      }
    }
  });
  fc.assert(property, { seed: 6, numRuns: 40 });
});

test('the first and last rows have the slopes inside the table, so that Newton can leave them', () => {
  const tables = new Tables(arena, [[{ x: [0.25, 0.5, 1], y: [0, 1, 2] }]], 'flat');
  const slope = probe((region, x) => [tables.at(region, x)[0].derivative(0)]);
  expect([0.24, 0.25, 1, 1.01].flatMap((x) => slope(0, x))).toEqual([0, 4, 2, 0]);
});

test('one row is a constant, and an argument that is not a number stays one', () => {
  const tables = new Tables(arena, [[{ x: [3], y: [5] }]], 'extrapolated');
  const lookUp = probe((region, x) => tables.at(region, x));
  expect([-1e9, 3, 1e9, Number.NaN].flatMap((x) => lookUp(0, x))).toEqual([5, 5, 5, Number.NaN]);
});
