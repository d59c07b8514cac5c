// Two derivatives in one SIMD value. Each is still a number of its own, whose extraction is dropped if nothing reads it.
import { PAIR } from './encoding.js';
import { compute, constantOf, type Local, type Operand, REAL, VECTOR } from './trace.js';

let startsPairs = false;

/**
 * Runs a formula with the derivatives by unknowns 1 and 2, 3 and 4, and so on, in pairs. The results are the same. It
 * pays where most numbers depend on many unknowns.
 */
export function withPairs<T>(formula: () => T, isWanted = true): T {
  const before = startsPairs;
  startsPairs = isWanted;
  try {
    return formula();
  } finally {
    startsPairs = before;
  }
}

const sourceOf = (operand?: Operand): Local | undefined => (operand as Local | undefined)?.pair;

/** The pair whose halves these are, in order. */
export function pairOf(first?: Operand, second?: Operand): Local | undefined {
  const pair = sourceOf(first);
  return pair && pair.halves?.[0] === first && pair.halves?.[1] === second ? pair : undefined;
}

/** Whether a number's derivatives by an unknown and the next should be worked on together. */
export function goTogether(derivatives: ReadonlyMap<number, Operand>, unknown: number): boolean {
  const first = derivatives.get(unknown);
  if (!first || !(startsPairs || sourceOf(first))) return false;
  const second = derivatives.get(unknown + 1);
  if (sourceOf(first) && sourceOf(first) === sourceOf(second)) return pairOf(first, second) !== undefined;
  return unknown % 2 === 1 && !!second && constantOf(first) === undefined && constantOf(second) === undefined;
}

export const spread = (operand: Operand): Operand =>
  operand.type === VECTOR ? operand : compute(VECTOR, PAIR.splat, operand);

/** Equal halves stay one number, so that a zero still costs nothing. */
export function pack(first: Operand, second: Operand): Operand {
  if (first === second) return first;
  const [low, high] = [sourceOf(first), sourceOf(second)];
  if (!low || !high) return compute(VECTOR, PAIR.replaceSecond, spread(first), second);
  const halves = [Number(low.halves?.[1] === first), 2 + Number(high.halves?.[1] === second)];
  const bytes = halves.flatMap((half) => Array.from({ length: 8 }, (_, byte) => 8 * half + byte));
  return pairOf(first, second) ?? compute(VECTOR, [...PAIR.shuffle, ...bytes], low, high);
}

export function unpack(operand: Operand): readonly Operand[] {
  if (operand.type !== VECTOR) return [operand, operand];
  const pair = operand as Local;
  pair.halves ??= [0, 1].map((half) => Object.assign(compute(REAL, [...PAIR.extract, half], pair), { pair }));
  return pair.halves;
}
