// Branches, loops and variables for formulas. JavaScript's own run while compiling; these run in the kernel.
import { OPCODE } from './encoding.js';
import { Integer, type IntegerLike } from './integer.js';
import { pack, spread } from './pairs.js';
import { Real, type RealLike } from './real.js';
import {
  append,
  assign,
  constantOf,
  INTEGER,
  type Local,
  newLocal,
  type Operand,
  perform,
  REAL,
  record,
} from './trace.js';

export function when(condition: Integer, body: () => void): void {
  choose(
    condition,
    () => {
      body();
      return [];
    },
    () => [],
  );
}

/** Evaluates one of two branches, which return the same number of results. */
export function choose(condition: Integer, ifTrue: () => RealLike[], ifFalse: () => RealLike[]): Real[] {
  const known = constantOf(condition.operand);
  if (known !== undefined) return (known ? ifTrue : ifFalse)().map(Real.of);
  const [first, second] = [record(ifTrue), record(ifFalse)];
  const inBranch = <T>(side: number, body: () => T): T => record(body, (side ? second : first).instructions).result;
  const join = (a: Operand, b: Operand): Operand => {
    if (a === b || (constantOf(a) !== undefined && constantOf(a) === constantOf(b))) return a;
    const target = newLocal(a.type === REAL ? b.type : a.type);
    for (const [side, source] of [a, b].entries())
      inBranch(side, () => assign(target, target.type === REAL ? source : spread(source)));
    return target;
  };
  const packSide = (low: Operand, high: Operand, side: number): Operand => inBranch(side, () => pack(low, high));
  const after = record(() =>
    first.result.map((result, i) => Real.pairwise(Real.of(result), Real.of(second.result[i]), join, packSide)),
  );
  perform(OPCODE.if, condition.operand);
  first.instructions.forEach(append);
  perform(OPCODE.else);
  second.instructions.forEach(append);
  perform(OPCODE.end);
  after.instructions.forEach(append);
  return after.result;
}

export function select(condition: Integer, ifTrue: RealLike, ifFalse: RealLike): Real {
  return choose(
    condition,
    () => [ifTrue],
    () => [ifFalse],
  )[0];
}

// Both keep their first argument when the two are equal or either is not a number.
export const minimum = (a: Real, b: RealLike): Real => select(a.above(b), b, a);
export const maximum = (a: Real, b: RealLike): Real => select(a.below(b), b, a);
export const clamp = (value: Real, low: RealLike, high: RealLike): Real => minimum(maximum(value, low), high);

export function repeatWhile(condition: () => Integer, body: () => void): void {
  when(condition(), () => {
    perform(OPCODE.loop);
    body();
    perform(OPCODE.repeatIf, condition().operand);
    perform(OPCODE.end);
  });
}

export function forRange(start: IntegerLike, end: IntegerLike, body: (index: Integer) => void): void {
  const index = integerVariable(start);
  repeatWhile(
    () => index.get().below(end),
    () => {
      body(index.get());
      index.set(index.get().plus(1));
    },
  );
}

export interface Variable<T> {
  get(): T;
  set(value: T): void;
}

function variable<T extends { operand: Operand }>(local: Local, initial: T, wrap: (copy: Local) => T): Variable<T> {
  assign(local, initial.operand);
  return {
    get: () => {
      const copy = newLocal(local.type);
      assign(copy, local);
      return wrap(copy);
    },
    set: (value) => assign(local, value.operand),
  };
}

export function integerVariable(initial: IntegerLike): Variable<Integer> {
  return variable(newLocal(INTEGER), Integer.of(initial), (copy) => new Integer(copy));
}

/** Holds a value, without derivatives, across branches and loop passes. */
export function realVariable(initial: RealLike = 0): Variable<Real> & { add(term: Real): void } {
  const held = variable(newLocal(REAL), Real.of(initial), (copy) => new Real(copy));
  return { ...held, add: (term) => held.set(held.get().plus(term.value)) };
}
