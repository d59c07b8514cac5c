// Blocks times vectors in double precision, two rows in each SIMD value. Blocks are stored by column.
import { area, size } from './size';

export function loadPair<T>(address: usize): v128 {
  return sizeof<T>() === 8 ? v128.load(address) : f64x2.promote_low_f32x4(v128.load64_zero(address));
}

function columnTimes<T>(rows: usize, column: i32, x: usize): v128 {
  return f64x2.mul(loadPair<T>(rows + column * size() * sizeof<T>()), v128.load64_splat(x + (column << 3)));
}

/**
 * The two rows of a block of T that start at `rows`, times one block of x. An x of doubles has whole blocks; an x of
 * singles has only each block's first element, the pressure.
 */
export function pairTimes<T, X>(rows: usize, x: usize, block: i32): v128 {
  if (sizeof<X>() === 4)
    return f64x2.mul(loadPair<T>(rows), f64x2.promote_low_f32x4(v128.load32_splat(x + (block << 2))));
  const values = x + block * (size() << 3);
  let sum = columnTimes<T>(rows, 0, values);
  if (size() > 1) sum = f64x2.add(sum, columnTimes<T>(rows, 1, values));
  if (size() > 2) sum = f64x2.add(sum, columnTimes<T>(rows, 2, values));
  return sum;
}

/** Adds `pairTimes` for a row's entries in a triangle. Three are unrolled, as nearly every row of a grid has three. */
export function addPairs<T, X>(initial: v128, columns: usize, values: usize, start: i32, end: i32, x: usize): v128 {
  const bytes = area() * sizeof<T>();
  let sum = initial;
  let entry = start;
  if (end - start >= 3) {
    const at = columns + (start << 2);
    const rows = values + start * bytes;
    sum = f64x2.add(sum, pairTimes<T, X>(rows, x, load<i32>(at)));
    sum = f64x2.add(sum, pairTimes<T, X>(rows + bytes, x, load<i32>(at, 4)));
    sum = f64x2.add(sum, pairTimes<T, X>(rows + 2 * bytes, x, load<i32>(at, 8)));
    entry += 3;
  }
  if (entry < end) {
    do sum = f64x2.add(sum, pairTimes<T, X>(values + entry * bytes, x, load<i32>(columns + (entry << 2))));
    while (++entry < end);
  }
  return sum;
}

/** Stores the first `count` of two doubles. */
export function storePair(address: usize, pair: v128, count: i32): void {
  if (count > 1) v128.store(address, pair);
  else store<f64>(address, f64x2.extract_lane(pair, 0));
}

/** Stores the first `count` of four doubles. */
export function storeDoubles(address: usize, low: v128, high: v128, count: i32): void {
  storePair(address, low, count);
  if (count > 2) storePair(address + 16, high, count - 2);
}
