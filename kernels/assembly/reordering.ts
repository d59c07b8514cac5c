// Copies a matrix with its rows and columns in another order. An order lists the old numbers by new position.
import { accumulateCounts, doubleAt, fillIntegers, increment, integerAt, setInteger } from './arrays';

/** A merge sort, so that rows of equal potential keep their order. `spare` is as long as `order`. */
export function sortByFallingPotential(count: i32, potentials: usize, order: usize, spare: usize): void {
  for (let width = 1; width < count; width *= 2) {
    for (let start = 0; start < count; start += 2 * width) {
      const middle = min(start + width, count);
      const end = min(middle + width, count);
      for (let at = start, left = start, right = middle; at < end; at++) {
        const takesRight =
          left === middle ||
          (right < end && doubleAt(potentials, integerAt(order, right)) > doubleAt(potentials, integerAt(order, left)));
        setInteger(spare, at, integerAt(order, takesRight ? right++ : left++));
      }
    }
    memory.copy(order, spare, (<usize>count) << 2);
  }
}

export function invertOrder(count: i32, order: usize, positions: usize): void {
  for (let i = 0; i < count; i++) setInteger(positions, integerAt(order, i), i);
}

/**
 * The row starts of the reordered lower (`side` -1) or upper (1) triangle, shifted up by one for `placeTriangle`, and
 * its number of entries. The matrix comes by column, as pairs of a row and a block's address. `starts` has room for
 * `count + 2` integers.
 */
export function countTriangle(
  count: i32,
  columnStarts: usize,
  pairs: usize,
  positions: usize,
  side: i32,
  starts: usize,
): i32 {
  fillIntegers(starts, count + 2, 0);
  for (let column = 0, entry = 0; column < count; column++) {
    for (const end = integerAt(columnStarts, column + 1); entry < end; entry++) {
      const row = integerAt(positions, integerAt(pairs, 2 * entry));
      if ((integerAt(positions, column) - row) * side > 0) increment(starts, row + 1);
    }
  }
  accumulateCounts(starts + 4, count + 1);
  return integerAt(starts, count + 1);
}

/** Completes `starts`, and lists each row's columns, ascending, with the addresses of their blocks. */
export function placeTriangle(
  count: i32,
  columnStarts: usize,
  pairs: usize,
  order: usize,
  positions: usize,
  side: i32,
  starts: usize,
  columns: usize,
  addresses: usize,
): void {
  for (let column = 0; column < count; column++) {
    const old = integerAt(order, column);
    for (let entry = integerAt(columnStarts, old), end = integerAt(columnStarts, old + 1); entry < end; entry++) {
      const row = integerAt(positions, integerAt(pairs, 2 * entry));
      if ((column - row) * side <= 0) continue;
      const at = increment(starts, row + 1);
      setInteger(columns, at, column);
      setInteger(addresses, at, integerAt(pairs, 2 * entry + 1));
    }
  }
}

/** Packs the blocks at the listed addresses, of `words` 32-bit words each. */
export function gatherBlocks(addresses: usize, count: i32, words: i32, packed: usize): void {
  for (let i = 0, at = 0; i < count; i++) {
    const block = <usize>integerAt(addresses, i);
    for (let word = 0; word < words; word++) setInteger(packed, at++, integerAt(block, word));
  }
}
