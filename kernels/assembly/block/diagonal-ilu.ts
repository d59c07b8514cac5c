import { integerAt } from '../arrays';
import { Matrix } from '../matrix';
import { storeDoubles } from './doubles';
import { invertBlock } from './inverse';
import { blockTimes, rowsTimes } from './singles';
import { area, hasPart, SCRATCH, size } from './size';

/** Subtracts four rows of singles from a column of `SCRATCH`. */
function subtractRows(column: i32, part: i32, product: v128): void {
  const rows = SCRATCH + ((column * size() + part) << 3);
  const low = f64x2.sub(v128.load(rows), f64x2.promote_low_f32x4(product));
  const high = f64x2.sub(v128.load(rows, 16), f64x2.promote_low_f32x4(v128.shuffle<i64>(product, product, 1, 1)));
  storeDoubles(rows, low, high, size() - part);
}

/** Subtracts left x pivot x right from `SCRATCH`, for blocks too large for registers. */
function eliminateLarge(left: usize, pivot: usize, right: usize): void {
  const middle = SCRATCH + 3 * (area() << 3);
  for (let column = 0; column < size(); column++) {
    const values = right + column * (size() << 2);
    for (let part = 0; hasPart(part); part += 4)
      v128.store(middle + (part << 2), rowsTimes(pivot + (part << 2), values));
    for (let part = 0; hasPart(part); part += 4) subtractRows(column, part, rowsTimes(left + (part << 2), middle));
  }
}

function addColumn(sum: v128, left: usize, pivot: usize, right: usize, column: i32): v128 {
  return column < BLOCK_SIZE ? f32x4.add(sum, blockTimes(left, rowsTimes(pivot, right + column * (size() << 2)))) : sum;
}

/** Puts a column of the diagonal block, less its correction, in `SCRATCH`. */
function storeColumn(diagonal: usize, column: i32, correction: v128): void {
  if (column >= BLOCK_SIZE) return;
  const at = column * (size() << 3);
  const low = f64x2.sub(v128.load(diagonal + at), f64x2.promote_low_f32x4(correction));
  const high = f64x2.sub(
    v128.load(diagonal + at, 16),
    f64x2.promote_low_f32x4(v128.shuffle<i64>(correction, correction, 1, 1)),
  );
  storeDoubles(SCRATCH + at, low, high, size());
}

/**
 * The inverted pivots (f32) of the factorisation that keeps the matrix's own triangles, which is ILU(0) on a grid
 * without three mutual neighbours. `mirrors` gives each lower entry's opposite in the upper triangle, or -1.
 */
export function factorDiagonalIlu(matrix: Matrix, mirrors: usize, pivots: usize): void {
  const starts = matrix.lowerStarts;
  const blockBytes = area() << 2;
  for (let row = 0, entry = 0; row < matrix.rows; row++) {
    const diagonal = matrix.diagonal + 2 * row * blockBytes;
    if (!BLOCK_SIZE) for (let at = 0; at < 2 * blockBytes; at += 16) v128.store(SCRATCH + at, v128.load(diagonal + at));
    let first = f32x4.splat(0);
    let second = first;
    let third = first;
    for (const end = integerAt(starts, row + 1); entry < end; entry++) {
      const mirror = integerAt(mirrors, entry);
      if (mirror < 0) continue;
      const left = matrix.lowerValues + entry * blockBytes;
      const pivot = pivots + integerAt(matrix.lowerColumns, entry) * blockBytes;
      const right = matrix.upperValues + mirror * blockBytes;
      if (!BLOCK_SIZE) eliminateLarge(left, pivot, right);
      first = addColumn(first, left, pivot, right, 0);
      second = addColumn(second, left, pivot, right, 1);
      third = addColumn(third, left, pivot, right, 2);
    }
    storeColumn(diagonal, 0, first);
    storeColumn(diagonal, 1, second);
    storeColumn(diagonal, 2, third);
    invertBlock<f32>(SCRATCH, pivots + row * blockBytes, SCRATCH + 2 * blockBytes);
  }
}
