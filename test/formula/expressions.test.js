import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  chained,
  clamp,
  compileKernel,
  maximum,
  minimum,
  Real,
  select,
  withPairs,
  write,
} from '../../dist/kernels/formula/index.js';
import { createRank } from '../../dist/src/parallel/rank.js';

const { arena } = createRank();

/** Each operation on plain numbers and as a formula. Divisors are kept away from zero. */
const OPERATIONS = {
  plus: [(a, b) => a + b, (a, b) => a.plus(b)],
  minus: [(a, b) => a - b, (a, b) => a.minus(b)],
  times: [(a, b) => a * b, (a, b) => a.times(b)],
  over: [(a, b) => a / (b * b + 1), (a, b) => a.over(b.times(b).plus(1))],
  negated: [(a) => -a, (a) => a.negated()],
  sum: [(a, b, c) => a + b + c, (...terms) => Real.sum(terms)],
  minimum: [(a, b) => Math.min(a, b), (a, b) => minimum(a, b)],
  maximum: [(a, b) => Math.max(a, b), (a, b) => maximum(a, b)],
  clamp: [(a, b, c) => Math.min(Math.max(a, b), c), clamp],
  select: [(a, b, c) => (a < 0.123 ? b : c), (a, b, c) => select(a.below(0.123), b, c)],
};

// Each step takes any earlier values, so they are shared and some are never used. The compiler folds 0, 1 and -1.
const CONSTANTS = [0, 1, -1, 0.7];
const steps = fc.array(
  fc.record({ name: fc.constantFrom(...Object.keys(OPERATIONS)), from: fc.tuple(fc.nat(), fc.nat(), fc.nat()) }),
  { minLength: 1, maxLength: 16, size: 'max' },
);

function evaluate(program, inputs, symbolic) {
  const values = [...CONSTANTS.map((constant) => (symbolic ? Real.of(constant) : constant)), ...inputs];
  for (const { name, from } of program) {
    values.push(OPERATIONS[name][Number(symbolic)](...from.map((back) => values.at(-1 - (back % values.length)))));
  }
  return values.at(-1);
}

const points = fc
  .tuple(fc.nat(1000), fc.nat(1000), fc.nat(1000))
  .map((seeds) => seeds.map((seed, i) => 1.5 * Math.sin(seed + (i + 1) / 7)));

test('random expressions and their derivatives agree with JavaScript and finite differences', () => {
  const slopes = arena.zeros(Float64Array, 3);
  const property = fc.property(steps, points, (program, point) => {
    const kernel = compileKernel(arena.memory, 'expression', ['real', 'real', 'real'], (...inputs) => {
      const unknowns = inputs.map((input, i) => input.asUnknown(i));
      const result = evaluate(program, unknowns, true);
      for (const i of inputs.keys()) write(slopes, i, result.derivative(i));
      return result;
    });
    const expected = evaluate(program, point, false);
    expect(Math.abs(kernel(...point) - expected)).toBeLessThan(1e-12 * (1 + Math.abs(expected)));
    for (const [i, x] of point.entries()) {
      const [above, below] = [1e-6, -1e-6].map((step) => evaluate(program, point.with(i, x + step), false));
      expect(Math.abs(slopes[i] - (above - below) / 2e-6)).toBeLessThan(1e-6 * (1 + Math.abs(slopes[i])));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('pairs of derivatives, and the chain rule in stages, give what plain dual numbers do', () => {
  const count = 6;
  const slopes = arena.zeros(Float64Array, count);
  const property = fc.property(steps, steps, points, (first, second, point) => {
    const gradient = (formula, isPaired) => {
      const kernel = compileKernel(arena.memory, 'gradient', ['real', 'real', 'real'], (...values) =>
        withPairs(() => {
          const [a, b, c, d, e, f] = [...values, ...values].map((value, i) => value.asUnknown(i));
          const inputs = [a.times(b).times(c).plus(d.times(e)), b.plus(e.times(f)), c.times(d).times(b.minus(e))];
          const result = formula(inputs, evaluate(first, inputs, true));
          for (let i = 0; i < count; i++) write(slopes, i, result.derivative(i));
        }, isPaired),
      );
      kernel(...point);
      return Array.from(slopes, (slope) => slope + 0);
    };
    const direct = ([x, y], shared) => evaluate(second, [x, shared, y], true);
    const staged = (inputs, shared) =>
      chained(inputs, (outer) => chained(outer.slice(0, 2), (inner) => [direct(inner, shared)]))[0];
    const plain = gradient(direct, false);
    expect(gradient(direct, true)).toEqual(plain);
    const size = Math.max(1, ...plain.map(Math.abs));
    for (const [i, slope] of gradient(staged, true).entries())
      expect(Math.abs(slope - plain[i]) / size).toBeLessThan(1e-11);
  });
  fc.assert(property, { seed: 3, numRuns: 150 });
});

test('integer arithmetic wraps at 32 bits, with arguments or constants', () => {
  const operations = {
    plus: (a, b) => (a + b) | 0,
    times: Math.imul,
    below: (a, b) => Number(a < b),
    equals: (a, b) => Number(a === b),
    and: (a, b) => a & b,
    or: (a, b) => a | b,
  };
  const integer = fc.oneof(fc.integer(), fc.constantFrom(0, 63, 64, -64, -65, 8191, 8192));
  const property = fc.property(fc.constantFrom(...Object.keys(operations)), integer, integer, (name, a, b) => {
    for (const isConstant of [false, true]) {
      const formula = (left, right) => Real.fromInteger(left[name](isConstant ? b : right));
      expect(compileKernel(arena.memory, name, ['integer', 'integer'], formula)(a, b)).toBe(operations[name](a, b));
    }
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test.each([
  ['magnitude', (x) => x.magnitude(), Math.abs],
  ['roundedToSingle', (x) => x.roundedToSingle(), Math.fround],
  ['truncated', (x) => Real.fromInteger(x.truncated()), (x) => x | 0],
])('%s agrees with JavaScript', (name, formula, reference) => {
  const kernel = compileKernel(arena.memory, name, ['real'], formula);
  const inputs = [0, 0.1, -0.1, 2.9, -2.9, 123456789.123, Number.NaN];
  expect(inputs.map((x) => kernel(x))).toEqual(inputs.map(reference));
});

test('clamping keeps a value that is not a number, so that a failure is not hidden', () => {
  expect(compileKernel(arena.memory, 'clamp', ['real'], (x) => clamp(x, 0, 1))(Number.NaN)).toBeNaN();
});

test('a formula outside a compilation is an error, also after a compilation that failed', () => {
  const failing = () => {
    throw new Error('no such table');
  };
  expect(() => compileKernel(arena.memory, 'failing', [], failing)).toThrow('no such table');
  expect(() => Real.of(2).magnitude()).toThrow('only run while a kernel is being compiled');
});
