// Solves (D + L) inverse(D) (D + U) z = r, the form of every incomplete factorisation here. `pivots` (f32) holds
// the inverse of D; L and U are the triangles of `factors`. The ghosts of `work` are only read.
import { integerAt } from '../arrays';
import { Matrix } from '../matrix';
import { storeDoubles } from './doubles';
import { blockTimes, loadWork, rowsTimes, storeWork, workStride } from './singles';
import { area, HAS_THIRD_ROW, hasPart, SCRATCH, size } from './size';

function entryTimes(rows: usize, work: usize, column: i32): v128 {
  return rowsTimes(rows, work + column * workStride());
}

/** Three entries are unrolled, as nearly every row of a grid has three. */
function sumEntries(columns: usize, values: usize, start: i32, end: i32, part: i32, work: usize): v128 {
  const bytes = area() << 2;
  let sum = f32x4.splat(0);
  let entry = start;
  if (end - start >= 3) {
    const at = columns + (start << 2);
    const rows = values + start * bytes + (part << 2);
    sum = f32x4.add(entryTimes(rows, work, load<i32>(at)), entryTimes(rows + bytes, work, load<i32>(at, 4)));
    sum = f32x4.add(sum, entryTimes(rows + 2 * bytes, work, load<i32>(at, 8)));
    entry += 3;
  }
  if (entry < end) {
    do sum = f32x4.add(sum, entryTimes(values + entry * bytes + (part << 2), work, integerAt(columns, entry)));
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
  for (let row = 0, rows = factors.rows, start = 0; row < rows; row++) {
    const end = integerAt(starts, row + 1);
    const pivot = pivots + row * (area() << 2);
    const own = work + row * workStride();
    let part = 0;
    do {
      const sum = sumEntries(columns, values, start, end, part, work);
      const remainder = f32x4.sub(narrowed(r + ((row * size() + part) << 3)), sum);
      if (BLOCK_SIZE) storeWork(own, blockTimes(pivot, remainder));
      else v128.store(SCRATCH + (part << 2), remainder);
      part += 4;
    } while (hasPart(part));
    if (!BLOCK_SIZE)
      for (part = 0; hasPart(part); part += 4) storeWork(own + (part << 2), rowsTimes(pivot + (part << 2), SCRATCH));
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
  for (let row = factors.rows - 1, end = integerAt(starts, row + 1); row >= 0; row--) {
    const start = integerAt(starts, row);
    const pivot = pivots + row * (area() << 2);
    const own = work + row * workStride();
    const result = z + row * (size() << 3);
    if (BLOCK_SIZE) finish(own, blockTimes(pivot, sumEntries(columns, values, start, end, 0, work)), result, size());
    for (let part = 0; hasPart(part); part += 4) {
      v128.store(SCRATCH + (part << 2), sumEntries(columns, values, start, end, part, work));
    }
    for (let part = 0; hasPart(part); part += 4) {
      finish(own + (part << 2), rowsTimes(pivot + (part << 2), SCRATCH), result + (part << 3), size() - part);
    }
    end = start;
  }
}
