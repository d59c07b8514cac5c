// Blocks times vectors in single precision, four rows in each SIMD value. Lanes past the block's end hold junk.
import { size } from './size';

function columnTimes(rows: usize, column: i32, x: usize): v128 {
  return f32x4.mul(v128.load(rows + column * (size() << 2)), v128.load32_splat(x + (column << 2)));
}

/** A block of up to three rows, times x. */
export function rowsTimes(rows: usize, x: usize): v128 {
  if (BLOCK_SIZE === 1) return f32x4.mul(v128.load32_zero(rows), v128.load32_zero(x));
  let sum = f32x4.add(columnTimes(rows, 0, x), columnTimes(rows, 1, x));
  if (size() > 2) sum = f32x4.add(sum, columnTimes(rows, 2, x));
  return sum;
}

/** A block of up to three rows, times a vector in a register. */
export function blockTimes(block: usize, x: v128): v128 {
  if (BLOCK_SIZE === 1) return f32x4.mul(v128.load32_zero(block), x);
  let sum = f32x4.mul(v128.load(block), v128.shuffle<i32>(x, x, 0, 0, 0, 0));
  sum = f32x4.add(sum, f32x4.mul(v128.load(block + (size() << 2)), v128.shuffle<i32>(x, x, 1, 1, 1, 1)));
  if (BLOCK_SIZE === 3) sum = f32x4.add(sum, f32x4.mul(v128.load(block, 24), v128.shuffle<i32>(x, x, 2, 2, 2, 2)));
  return sum;
}

/** Bytes for each block of a work vector, which is padded so that whole SIMD values can be stored. */
export function workStride(): i32 {
  return (size() < 3 ? size() : (size() + 3) & ~3) << 2;
}

export function loadWork(address: usize): v128 {
  if (BLOCK_SIZE === 1) return v128.load32_zero(address);
  return BLOCK_SIZE === 2 ? v128.load64_zero(address) : v128.load(address);
}

export function storeWork(address: usize, values: v128): void {
  if (BLOCK_SIZE === 1) v128.store32_lane(address, values, 0);
  else if (BLOCK_SIZE === 2) v128.store64_lane(address, values, 0);
  else v128.store(address, values);
}
