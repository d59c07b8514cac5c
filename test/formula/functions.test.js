import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exp, log, sqrt } from '../../dist/kernels/formula/functions.js';
import {
  compileKernel,
  forRange,
  procedure,
  read,
  realVariable,
  select,
  write,
} from '../../dist/kernels/formula/index.js';
import { Arena, RankMemory } from '../../dist/src/parallel/memory.js';

const arena = new Arena(new RankMemory());
const compiled = (formula) => compileKernel(arena.memory, 'test', ['real'], formula);
const between = (min, max) => fc.integer({ min: 0, max: 2 ** 30 }).map((n) => min + ((max - min) * n) / 2 ** 30);
const positive = fc.oneof(between(0.5, 2), between(-700, 700).map(Math.exp));

test.each([
  ['exp', exp, Math.exp, Math.exp, between(-700, 700)],
  ['log', log, Math.log, (x) => 1 / x, positive],
  ['sqrt', sqrt, Math.sqrt, (x) => 0.5 / Math.sqrt(x), positive],
])('%s and its derivative are right to rounding', (_, formula, value, slope, numbers) => {
  const kernels = [compiled(formula), compiled((x) => formula(x.asUnknown(0)).derivative(0))];
  const isRight = (x) =>
    [value(x), slope(x)].every((exact, i) => Math.abs(kernels[i](x) - exact) <= 1e-15 * Math.abs(exact));
  fc.assert(fc.property(numbers, isRight), { seed: 1, numRuns: 5000 });
});

test('the logarithm of what is not positive is not a number', () => {
  expect([0, -1, Number.NaN].map(compiled(log))).toEqual([Number.NaN, Number.NaN, Number.NaN]);
});

test('procedures call each other, and are compiled once', () => {
  const held = arena.zeros(Float64Array, 1);
  let compilations = 0;
  const double = procedure(arena.memory, 'double', () => {
    compilations++;
    write(held, 0, read(held, 0).times(2));
  });
  const doublePlusOne = procedure(arena.memory, 'doublePlusOne', () => {
    double();
    write(held, 0, read(held, 0).plus(1));
  });
  const kernel = compiled((x) => {
    write(held, 0, x);
    doublePlusOne();
    double();
    return read(held, 0);
  });
  expect([kernel(3), compilations]).toEqual([14, 1]);
});

test('a formula may have more values than a function has locals', () => {
  const kernel = compiled((x) => {
    const step = x.times(2);
    const total = realVariable(0);
    forRange(0, 3, () => {
      let sum = total.get().plus(step);
      for (let i = 0; i < 60_000; i++) sum = i % 1000 === 0 ? select(sum.above(0), sum.plus(1), 0) : sum.plus(1);
      total.set(sum);
    });
    return total.get().plus(x);
  });
  expect(kernel(5)).toBe(3 * (10 + 60_000) + 5);
});
