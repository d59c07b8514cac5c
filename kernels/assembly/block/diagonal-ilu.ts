import { integerAt } from '../arrays';
import { Matrix } from '../matrix';
import { storeDoubles } from './doubles';
import { invertBlock } from './inverse';
import { blockTimes, rowsTimes } from './singles';
import { area, hasPart, SCRATCH, size } from './size';

/** Subtracts one column of left x pivot x right from `target`, a column of doubles. */
function eliminateColumn(target: usize, left: usize, pivot: usize, right: usize): void {
  const middle = SCRATCH + 3 * (area() << 3);
  for (let part = 0; hasPart(part); part += 4) v128.store(middle + (part << 2), rowsTimes(pivot + (part << 2), right));
  let part = 0;
  do {
    const product = BLOCK_SIZE ? blockTimes(left, rowsTimes(pivot, right)) : rowsTimes(left + (part << 2), middle);
    const rows = target + (part << 3);
    const low = f64x2.sub(v128.load(rows), f64x2.promote_low_f32x4(product));
    const high = f64x2.sub(v128.load(rows, 16), f64x2.promote_low_f32x4(v128.shuffle<i64>(product, product, 1, 1)));
    storeDoubles(rows, low, high, size() - part);
    part += 4;
  } while (hasPart(part));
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
    for (let at = 0; at < 2 * blockBytes; at += 16) v128.store(SCRATCH + at, v128.load(diagonal + at));
    for (const end = integerAt(starts, row + 1); entry < end; entry++) {
      const mirror = integerAt(mirrors, entry);
      if (mirror < 0) continue;
      const left = matrix.lowerValues + entry * blockBytes;
      const pivot = pivots + integerAt(matrix.lowerColumns, entry) * blockBytes;
      const right = matrix.upperValues + mirror * blockBytes;
      for (let column = 0; column < size(); column++) {
        eliminateColumn(SCRATCH + column * (size() << 3), left, pivot, right + column * (size() << 2));
      }
    }
    invertBlock<f32>(SCRATCH, pivots + row * blockBytes, SCRATCH + 2 * blockBytes);
  }
}
