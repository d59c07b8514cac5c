// Blocks times vectors in double precision, two rows in each SIMD value. Blocks are stored by column.
import { size } from './size';

export function loadPair<T>(address: usize): v128 {
  return sizeof<T>() === 8 ? v128.load(address) : f64x2.promote_low_f32x4(v128.load64_zero(address));
}

function columnTimes<T>(rows: usize, column: i32, x: usize): v128 {
  return f64x2.mul(loadPair<T>(rows + column * size() * sizeof<T>()), v128.load64_splat(x + (column << 3)));
}

/** The two rows of a block that start at `rows`, times x. */
export function pairTimes<T>(rows: usize, x: usize): v128 {
  let sum = columnTimes<T>(rows, 0, x);
  if (size() > 1) sum = f64x2.add(sum, columnTimes<T>(rows, 1, x));
  if (size() > 2) sum = f64x2.add(sum, columnTimes<T>(rows, 2, x));
  for (let column = 3; column < size(); column++) sum = f64x2.add(sum, columnTimes<T>(rows, column, x));
  return sum;
}

/** Stores the first `count` of four doubles. */
export function storeDoubles(address: usize, low: v128, high: v128, count: i32): void {
  if (count > 1) v128.store(address, low);
  else v128.store64_lane(address, low, 0);
  if (count > 3) v128.store(address, high, 16);
  else if (count > 2) v128.store64_lane(address, high, 0, 16);
}
