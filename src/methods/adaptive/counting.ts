// Whole numbers in the formulas that build meshes.
import { Integer, type IntegerLike, integerVariable } from '../../../kernels/formula/index.js';

export const either = (isFirst: Integer, first: IntegerLike, second: IntegerLike): Integer =>
  Integer.of(first).minus(second).times(isFirst).plus(second);

export const lesser = (a: Integer, b: IntegerLike): Integer => either(a.below(b), a, b);

/** Hands out the places of a list that is being filled. */
export function counter(first: IntegerLike = 0): { next(): Integer; get(): Integer } {
  const count = integerVariable(first);
  const next = (): Integer => {
    const place = count.get();
    count.set(place.plus(1));
    return place;
  };
  return { next, get: count.get };
}
