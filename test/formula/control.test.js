import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  choose,
  compileKernel,
  forRange,
  Integer,
  increase,
  integerVariable,
  Real,
  realVariable,
  repeatWhile,
  when,
} from '../../dist/kernels/formula/index.js';
import { createRank } from '../../dist/src/parallel/rank.js';

const { arena } = createRank();

const slots = { a: fc.nat(2), b: fc.nat(2) };
const { block } = fc.letrec((tie) => ({
  block: fc.array(tie('statement'), { maxLength: 4 }),
  statement: fc.oneof(
    { maxDepth: 3 },
    fc.record({ kind: fc.constantFrom('add', 'swap', 'store'), ...slots }),
    fc.record({ kind: fc.constantFrom('when', 'loop'), ...slots, body: tie('block') }),
    fc.record({ kind: fc.constant('choose'), ...slots, body: tie('block'), otherwise: tie('block') }),
  ),
}));

function interpret(statements, values, stored) {
  for (const { kind, a, b, body, otherwise } of statements) {
    const [x, y] = [values[a], values[b]];
    if (kind === 'add') values[a] = x + (1 - y);
    if (kind === 'swap') [values[a], values[b]] = [y, x];
    if (kind === 'store') stored[a] += y;
    if (kind === 'when' && x < y) interpret(body, values, stored);
    for (let index = a; kind === 'loop' && index < b + 1; index++) {
      values[a] += index;
      interpret(body, values, stored);
    }
    if (kind === 'choose') {
      interpret(x < y ? body : otherwise, values, stored);
      values[a] = x < y ? values[b] : x;
    }
  }
}

function emit(statements, variables, stored) {
  for (const { kind, a, b, body, otherwise } of statements) {
    const [x, y] = [variables[a].get(), variables[b].get()];
    const branch = (inner, result) => () => {
      emit(inner, variables, stored);
      return [result()];
    };
    if (kind === 'add') variables[a].add(Real.of(1).minus(y));
    if (kind === 'swap') {
      variables[a].set(y);
      variables[b].set(x);
    }
    if (kind === 'store') increase(stored, a, y);
    if (kind === 'when') when(x.below(y), () => emit(body, variables, stored));
    if (kind === 'loop') {
      forRange(a, b + 1, (index) => {
        variables[a].add(Real.fromInteger(index));
        emit(body, variables, stored);
      });
    }
    if (kind === 'choose') {
      const [ifTrue, ifFalse] = [branch(body, variables[b].get), branch(otherwise, () => x)];
      variables[a].set(choose(x.below(y), ifTrue, ifFalse)[0]);
    }
  }
}

test('random nests of branches, loops, variables and stores do what JavaScript does', () => {
  const stored = arena.zeros(Float64Array, 3);
  const input = fc.integer({ min: -9, max: 9 });
  const property = fc.property(block, fc.tuple(input, input, input), (program, inputs) => {
    // Only one variable is returned, so the code for the others may be dropped.
    const kernel = compileKernel(arena.memory, 'program', ['real', 'real', 'real'], (...parameters) => {
      const variables = parameters.map((parameter) => realVariable(parameter));
      emit(program, variables, stored);
      return variables[0].get();
    });
    const [values, expected] = [[...inputs], [0, 0, 0]];
    interpret(program, values, expected);
    stored.fill(0);
    expect([kernel(...inputs), ...stored]).toEqual([values[0], ...expected]);
  });
  fc.assert(property, { seed: 3, numRuns: 400 });
});

test('a loop runs while its condition holds, which may be never', () => {
  const doublings = compileKernel(arena.memory, 'doublings', ['integer'], (limit) => {
    const [power, count] = [integerVariable(1), realVariable()];
    repeatWhile(
      () => power.get().below(limit),
      () => {
        power.set(power.get().times(2));
        count.add(Real.of(1));
      },
    );
    return count.get();
  });
  expect([1, 2, 3, 1024, 1025].map((limit) => doublings(limit))).toEqual([0, 1, 2, 10, 11]);
});

test('a branch that a constant rules out is never compiled', () => {
  const absent = () => {
    throw new Error('this phase is absent');
  };
  const formula = (x) => choose(Integer.of(2).below(1), absent, () => [x.times(3)])[0];
  expect(compileKernel(arena.memory, 'folded', ['real'], formula)(2)).toBe(6);
});
