// Solves (D + L) inverse(D) (D + U) z = r, the form of every incomplete factorisation here. `pivots` (f32) holds
// the inverse of D; L and U are the triangles of `factors`. The ghosts of `work` are only read.
import { integerAt } from '../arrays';
import { Matrix } from '../matrix';
import { storeDoubles } from './doubles';
import { blockTimes, loadWork, rowsTimes, storeWork, workStride } from './singles';
import { area, HAS_THIRD_ROW, hasPart, SCRATCH, size } from './size';
import { sumBlocks } from './strips';

// For blocks of a size set at run time: two vectors, and a list of one column that makes a pivot multiply the first.
const SUM: usize = SCRATCH;
const PRODUCT: usize = SCRATCH + 256;
const FIRST_COLUMN: usize = SCRATCH + 512;

function entryTimes(rows: usize, work: usize, column: i32): v128 {
  return rowsTimes(rows, work + column * workStride());
}

/** Three entries are unrolled, as nearly every row of a grid has three. */
function sumEntries(columns: usize, values: usize, start: i32, end: i32, work: usize): v128 {
  const bytes = area() << 2;
  let sum = f32x4.splat(0);
  let entry = start;
  if (end - start >= 3) {
    const at = columns + (start << 2);
    const rows = values + start * bytes;
    sum = f32x4.add(entryTimes(rows, work, load<i32>(at)), entryTimes(rows + bytes, work, load<i32>(at, 4)));
    sum = f32x4.add(sum, entryTimes(rows + 2 * bytes, work, load<i32>(at, 8)));
    entry += 3;
  }
  if (entry < end) {
    do sum = f32x4.add(sum, entryTimes(values + entry * bytes, work, integerAt(columns, entry)));
    while (++entry < end);
  }
  return sum;
}

function narrowed(doubles: usize): v128 {
  const low = f32x4.demote_f64x2_zero(v128.load(doubles));
  return HAS_THIRD_ROW ? v128.shuffle<i64>(low, f32x4.demote_f64x2_zero(v128.load(doubles, 16)), 0, 2) : low;
}

export function sweepForwards(factors: Matrix, pivots: usize, r: usize, work: usize): void {
  const starts = factors.lowerStarts;
  const columns = factors.lowerColumns;
  const values = factors.lowerValues;
  if (!BLOCK_SIZE) store<i32>(FIRST_COLUMN, 0);
  for (let row = 0, rows = factors.rows, start = 0; row < rows; row++) {
    const end = integerAt(starts, row + 1);
    const pivot = pivots + row * (area() << 2);
    const own = work + row * workStride();
    const right = r + row * (size() << 3);
    if (BLOCK_SIZE) {
      storeWork(own, blockTimes(pivot, f32x4.sub(narrowed(right), sumEntries(columns, values, start, end, work))));
    } else {
      sumBlocks(values + start * (area() << 2), columns + (start << 2), end - start, work, SUM, false);
      for (let part = 0; hasPart(part); part += 4)
        v128.store(SUM + (part << 2), f32x4.sub(narrowed(right + (part << 3)), v128.load(SUM + (part << 2))));
      sumBlocks(pivot, FIRST_COLUMN, 1, SUM, PRODUCT, false);
      for (let part = 0; hasPart(part); part += 4) storeWork(own + (part << 2), v128.load(PRODUCT + (part << 2)));
    }
    start = end;
  }
}

function finish(own: usize, correction: v128, z: usize, count: i32): void {
  const result = f32x4.sub(loadWork(own), correction);
  storeWork(own, result);
  const high = f64x2.promote_low_f32x4(v128.shuffle<i64>(result, result, 1, 1));
  storeDoubles(z, f64x2.promote_low_f32x4(result), high, count);
}

export function sweepBackwards(factors: Matrix, pivots: usize, work: usize, z: usize): void {
  const starts = factors.upperStarts;
  const columns = factors.upperColumns;
  const values = factors.upperValues;
  if (!BLOCK_SIZE) store<i32>(FIRST_COLUMN, 0);
  for (let row = factors.rows - 1, end = integerAt(starts, row + 1); row >= 0; row--) {
    const start = integerAt(starts, row);
    const pivot = pivots + row * (area() << 2);
    const own = work + row * workStride();
    const result = z + row * (size() << 3);
    if (BLOCK_SIZE) {
      finish(own, blockTimes(pivot, sumEntries(columns, values, start, end, work)), result, size());
    } else {
      sumBlocks(values + start * (area() << 2), columns + (start << 2), end - start, work, SUM, true);
      sumBlocks(pivot, FIRST_COLUMN, 1, SUM, PRODUCT, true);
      for (let part = 0; hasPart(part); part += 4)
        finish(own + (part << 2), v128.load(PRODUCT + (part << 2)), result + (part << 3), size() - part);
    }
    end = start;
  }
}
