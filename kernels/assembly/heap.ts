// A binary heap of integers with the smallest first. The caller keeps the count.
import { integerAt, setInteger } from './arrays';

/** Adds to a heap of `count` items. */
export function push(heap: usize, count: i32, item: i32): void {
  let at = count;
  for (; at > 0 && integerAt(heap, (at - 1) >> 1) > item; at = (at - 1) >> 1) {
    setInteger(heap, at, integerAt(heap, (at - 1) >> 1));
  }
  setInteger(heap, at, item);
}

/** Takes the smallest from a heap of `count` items. */
export function pop(heap: usize, count: i32): i32 {
  const smallest = integerAt(heap, 0);
  const item = integerAt(heap, count - 1);
  let at = 0;
  for (let child = 1; child < count - 1; child = 2 * at + 1) {
    child += i32(integerAt(heap, child + 1) < integerAt(heap, child));
    if (integerAt(heap, child) >= item) break;
    setInteger(heap, at, integerAt(heap, child));
    at = child;
  }
  setInteger(heap, at, item);
  return smallest;
}
