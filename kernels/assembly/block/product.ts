import { integerAt } from '../arrays';
import { Matrix } from '../matrix';
import { addPairs, pairTimes, storePair } from './doubles';
import { area, hasPart, size } from './size';
import { multiplyStrip, STRIP_ROWS } from './strips';

/** Two of a row's rows of A x, from `part` on; subtracted from those of r if x holds only pressures. */
function multiplyPair<T, X>(
  matrix: Matrix,
  lowerValues: usize,
  upperValues: usize,
  row: i32,
  part: i32,
  x: usize,
  r: usize,
  y: usize,
): void {
  const lower = matrix.lowerStarts + (row << 2);
  const upper = matrix.upperStarts + (row << 2);
  const offset = part * sizeof<T>();
  let sum = pairTimes<f64, X>(matrix.diagonal + ((row * area() + part) << 3), x, row);
  sum = addPairs<T, X>(sum, matrix.lowerColumns, lowerValues + offset, integerAt(lower, 0), integerAt(lower, 1), x);
  sum = addPairs<T, X>(sum, matrix.upperColumns, upperValues + offset, integerAt(upper, 0), integerAt(upper, 1), x);
  const at = (row * size() + part) << 3;
  storePair(y + at, sizeof<X>() === 4 ? f64x2.sub(v128.load(r + at), sum) : sum, size() - part);
}

function multiplyRows<T, X>(
  matrix: Matrix,
  lowerValues: usize,
  upperValues: usize,
  x: usize,
  r: usize,
  y: usize,
): void {
  for (let row = 0, rows = matrix.rows; row < rows; row++) {
    if (BLOCK_SIZE) multiplyPair<T, X>(matrix, lowerValues, upperValues, row, 0, x, r, y);
    if (BLOCK_SIZE === 3) multiplyPair<T, X>(matrix, lowerValues, upperValues, row, 2, x, r, y);
    for (let part = 0; hasPart(part); part += STRIP_ROWS)
      multiplyStrip<T, X>(matrix, lowerValues, upperValues, row, part, x, r, y);
  }
}

/** y = A x, added up in double precision. */
export function multiply(matrix: Matrix, x: usize, y: usize): void {
  multiplyRows<f32, f64>(matrix, matrix.lowerValues, matrix.upperValues, x, 0, y);
}

/** The same, with doubles in place of the matrix's own off-diagonal values. */
export function multiplyExactly(matrix: Matrix, lowerValues: usize, upperValues: usize, x: usize, y: usize): void {
  multiplyRows<f64, f64>(matrix, lowerValues, upperValues, x, 0, y);
}

/** remainder = r - A z, for a z that holds only the pressures (f32). */
export function subtractPressureProduct(matrix: Matrix, pressure: usize, r: usize, remainder: usize): void {
  multiplyRows<f32, f32>(matrix, matrix.lowerValues, matrix.upperValues, pressure, r, remainder);
}
