import { integerAt } from '../arrays';
import { Matrix } from '../matrix';
import { storeDoubles } from './doubles';
import { invertBlock } from './inverse';
import { blockTimes, rowsTimes } from './singles';
import { area, hasPart, SCRATCH, size } from './size';

/** Bytes in a column of the work blocks of singles, which are padded to a multiple of eight rows. */
function paddedColumn(): i32 {
  return ((size() + 7) & ~7) << 2;
}

/**
 * For blocks too large for registers: adds left x right to a work block, or with `isFirst` overwrites it, eight rows
 * of two columns at a time. An odd size gets a spare column.
 */
function addProduct(target: usize, left: usize, right: usize, rightStride: i32, isFirst: bool): void {
  const stride = paddedColumn();
  const columnBytes = size() << 2;
  for (let column = 0; column < size(); column += 2) {
    for (let part = 0; part < columnBytes; part += 32) {
      const at = target + column * stride + part;
      let firstLow = isFirst ? f32x4.splat(0) : v128.load(at);
      let firstHigh = isFirst ? f32x4.splat(0) : v128.load(at, 16);
      let secondLow = isFirst ? f32x4.splat(0) : v128.load(at + stride);
      let secondHigh = isFirst ? f32x4.splat(0) : v128.load(at + stride, 16);
      let rows = left + part;
      let factors = right + column * rightStride;
      const end = factors + columnBytes;
      do {
        const low = v128.load(rows);
        const high = v128.load(rows, 16);
        const first = v128.load32_splat(factors);
        const second = v128.load32_splat(factors + rightStride);
        firstLow = f32x4.add(firstLow, f32x4.mul(low, first));
        firstHigh = f32x4.add(firstHigh, f32x4.mul(high, first));
        secondLow = f32x4.add(secondLow, f32x4.mul(low, second));
        secondHigh = f32x4.add(secondHigh, f32x4.mul(high, second));
        rows += columnBytes;
        factors += 4;
      } while (factors < end);
      v128.store(at, firstLow);
      v128.store(at, firstHigh, 16);
      v128.store(at + stride, secondLow);
      v128.store(at + stride, secondHigh, 16);
    }
  }
}

/** After the block that is inverted and its work space. */
const CORRECTION: usize = SCRATCH + 24576;
const MIDDLE: usize = CORRECTION + 8192;

function addColumn(sum: v128, left: usize, pivot: usize, right: usize, column: i32): v128 {
  return column < BLOCK_SIZE ? f32x4.add(sum, blockTimes(left, rowsTimes(pivot, right + column * (size() << 2)))) : sum;
}

/** Puts four rows of a column of the diagonal block, less their correction, in `SCRATCH`. */
function storeRows(diagonal: usize, column: i32, part: i32, correction: v128): void {
  const at = (column * size() + part) << 3;
  const low = f64x2.sub(v128.load(diagonal + at), f64x2.promote_low_f32x4(correction));
  const high = f64x2.sub(
    v128.load(diagonal + at, 16),
    f64x2.promote_low_f32x4(v128.shuffle<i64>(correction, correction, 1, 1)),
  );
  storeDoubles(SCRATCH + at, low, high, size() - part);
}

function storeLarge(diagonal: usize, isCorrected: bool): void {
  for (let column = 0; column < size(); column++) {
    for (let part = 0; hasPart(part); part += 4) {
      const at = CORRECTION + column * paddedColumn() + (part << 2);
      storeRows(diagonal, column, part, isCorrected ? v128.load(at) : f32x4.splat(0));
    }
  }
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
    let isCorrected = false;
    let first = f32x4.splat(0);
    let second = first;
    let third = first;
    for (const end = integerAt(starts, row + 1); entry < end; entry++) {
      const mirror = integerAt(mirrors, entry);
      if (mirror < 0) continue;
      const left = matrix.lowerValues + entry * blockBytes;
      const pivot = pivots + integerAt(matrix.lowerColumns, entry) * blockBytes;
      const right = matrix.upperValues + mirror * blockBytes;
      if (!BLOCK_SIZE) {
        addProduct(MIDDLE, pivot, right, size() << 2, true);
        addProduct(CORRECTION, left, MIDDLE, paddedColumn(), !isCorrected);
        isCorrected = true;
      }
      first = addColumn(first, left, pivot, right, 0);
      second = addColumn(second, left, pivot, right, 1);
      third = addColumn(third, left, pivot, right, 2);
    }
    if (BLOCK_SIZE > 0) storeRows(diagonal, 0, 0, first);
    if (BLOCK_SIZE > 1) storeRows(diagonal, 1, 0, second);
    if (BLOCK_SIZE > 2) storeRows(diagonal, 2, 0, third);
    if (!BLOCK_SIZE) storeLarge(diagonal, isCorrected);
    invertBlock<f32>(SCRATCH, pivots + row * blockBytes, SCRATCH + 2 * blockBytes);
  }
}
