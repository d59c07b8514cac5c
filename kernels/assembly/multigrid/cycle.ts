// The steps of a V-cycle with Gauss-Seidel forwards on the way down and backwards on the way up. Vectors are f32.
import { doubleAt, integerAt, setSingle, singleAt } from '../arrays';
import { Matrix } from '../matrix';

export function invertDiagonal(matrix: Matrix, inverses: usize): void {
  for (let row = 0; row < matrix.rows; row++) {
    const diagonal = doubleAt(matrix.diagonal, row);
    setSingle(inverses, row, diagonal === 0 ? 0 : <f32>(1 / diagonal));
  }
}

function product(columns: usize, values: usize, offset: i32, x: usize): f32 {
  return load<f32>(values + offset) * singleAt(x, load<i32>(columns + offset));
}

function threeProducts(columns: usize, values: usize, x: usize): f32 {
  return product(columns, values, 0, x) + product(columns, values, 4, x) + product(columns, values, 8, x);
}

/** Subtracts the products of x with the entries between two byte offsets. A grid's rows have three, and skip the loops. */
function subtractEntries(initial: f32, columns: usize, values: usize, start: i32, end: i32, x: usize): f32 {
  if (end - start === 12) return initial - threeProducts(columns + start, values + start, x);
  let sum = initial;
  let at = start;
  for (; at + 12 <= end; at += 12) sum -= threeProducts(columns + at, values + at, x);
  if (at < end) sum -= product(columns + at, values + at, 0, x);
  if (at + 4 < end) sum -= product(columns + at, values + at, 4, x);
  return sum;
}

/** From a zero guess, so only the lower triangle counts. */
export function smoothForwards(matrix: Matrix, inverses: usize, rightHandSide: usize, x: usize): void {
  const starts = matrix.lowerStarts;
  const columns = matrix.lowerColumns;
  const values = matrix.lowerValues;
  for (let row = 0, rows = matrix.rows, start = 0; row < rows; row++) {
    const end = integerAt(starts, row + 1) << 2;
    const sum = subtractEntries(singleAt(rightHandSide, row), columns, values, start, end, x);
    setSingle(x, row, sum * singleAt(inverses, row));
    start = end;
  }
}

export function smoothBackwards(matrix: Matrix, inverses: usize, rightHandSide: usize, x: usize): void {
  const lowerStarts = matrix.lowerStarts;
  const lowerColumns = matrix.lowerColumns;
  const lowerValues = matrix.lowerValues;
  const upperStarts = matrix.upperStarts;
  const upperColumns = matrix.upperColumns;
  const upperValues = matrix.upperValues;
  let lowerEnd = integerAt(lowerStarts, matrix.rows) << 2;
  let upperEnd = integerAt(upperStarts, matrix.rows) << 2;
  for (let row = matrix.rows - 1; row >= 0; row--) {
    const lowerStart = integerAt(lowerStarts, row) << 2;
    const upperStart = integerAt(upperStarts, row) << 2;
    let sum = subtractEntries(singleAt(rightHandSide, row), lowerColumns, lowerValues, lowerStart, lowerEnd, x);
    sum = subtractEntries(sum, upperColumns, upperValues, upperStart, upperEnd, x);
    setSingle(x, row, sum * singleAt(inverses, row));
    lowerEnd = lowerStart;
    upperEnd = upperStart;
  }
}

function addToSingle(array: usize, index: i32, term: f32): void {
  setSingle(array, index, singleAt(array, index) + term);
}

/** After `smoothForwards` the residual is the upper triangle's product alone, so nothing cancels in single precision. */
export function restrictResidual(
  matrix: Matrix,
  x: usize,
  columns: usize,
  weights: usize,
  coarseLength: i32,
  coarse: usize,
): void {
  for (let i = 0; i < coarseLength; i += 4) v128.store(coarse + (i << 2), f32x4.splat(0));
  const starts = matrix.upperStarts;
  const upperColumns = matrix.upperColumns;
  const values = matrix.upperValues;
  for (let row = 0, rows = matrix.rows, start = 0; row < rows; row++) {
    const end = integerAt(starts, row + 1) << 2;
    const residual = subtractEntries(0, upperColumns, values, start, end, x);
    const rowColumns = columns + (row << 4);
    const rowWeights = weights + (row << 4);
    addToSingle(coarse, load<i32>(rowColumns), residual * load<f32>(rowWeights));
    addToSingle(coarse, load<i32>(rowColumns, 4), residual * load<f32>(rowWeights, 4));
    addToSingle(coarse, load<i32>(rowColumns, 8), residual * load<f32>(rowWeights, 8));
    addToSingle(coarse, load<i32>(rowColumns, 12), residual * load<f32>(rowWeights, 12));
    start = end;
  }
}

export function addInterpolated(points: i32, columns: usize, weights: usize, coarse: usize, x: usize): void {
  for (let point = 0; point < points; point++) {
    const rowColumns = columns + (point << 4);
    const rowWeights = weights + (point << 4);
    const first = load<f32>(rowWeights) * singleAt(coarse, load<i32>(rowColumns));
    const second = load<f32>(rowWeights, 4) * singleAt(coarse, load<i32>(rowColumns, 4));
    const third = load<f32>(rowWeights, 8) * singleAt(coarse, load<i32>(rowColumns, 8));
    const fourth = load<f32>(rowWeights, 12) * singleAt(coarse, load<i32>(rowColumns, 12));
    addToSingle(x, point, first + second + (third + fourth));
  }
}
