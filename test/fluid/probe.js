import { expect } from 'vitest';
import { compileKernel, write } from '../../dist/kernels/formula/index.js';
import { createRank } from '../../dist/src/parallel/rank.js';

export const { arena } = createRank();

/** Turns a formula of a region and two unknowns, which returns a list, into a function on numbers. */
export function probe(formula) {
  let results;
  const kernel = compileKernel(arena.memory, 'probe', ['integer', 'real', 'real'], (region, x, y) => {
    const values = formula(region, x.asUnknown(0), y.asUnknown(1));
    results = arena.zeros(Float64Array, values.length);
    for (const [k, value] of values.entries()) write(results, k, value);
  });
  return (region, x, y = 0) => {
    kernel(region, x, y);
    return [...results];
  };
}

export function interpolate({ x, y }, at, ends = 'flat') {
  const inside = ends === 'flat' ? Math.min(Math.max(at, x[0]), x.at(-1)) : at;
  let row = 0;
  while (row < x.length - 2 && inside > x[row + 1]) row++;
  return y[row] + ((y[row + 1] - y[row]) * (inside - x[row])) / (x[row + 1] - x[row]);
}

export const closeTo = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));
