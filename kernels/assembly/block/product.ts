import { doubleAt, integerAt, setDouble } from '../arrays';
import { Matrix } from '../matrix';
import { pairTimes, storeDoubles } from './doubles';
import { area, HAS_THIRD_ROW, hasPart, size } from './size';

function multiplyScalars<T>(matrix: Matrix, lowerValues: usize, upperValues: usize, x: usize, y: usize): void {
  const diagonal = matrix.diagonal;
  const lowerStarts = matrix.lowerStarts;
  const lowerColumns = matrix.lowerColumns;
  const upperStarts = matrix.upperStarts;
  const upperColumns = matrix.upperColumns;
  for (let row = 0, rows = matrix.rows, lower = 0, upper = 0; row < rows; row++) {
    let sum = doubleAt(diagonal, row) * doubleAt(x, row);
    for (const end = integerAt(lowerStarts, row + 1); lower < end; lower++) {
      sum += <f64>load<T>(lowerValues + lower * sizeof<T>()) * doubleAt(x, integerAt(lowerColumns, lower));
    }
    for (const end = integerAt(upperStarts, row + 1); upper < end; upper++) {
      sum += <f64>load<T>(upperValues + upper * sizeof<T>()) * doubleAt(x, integerAt(upperColumns, upper));
    }
    setDouble(y, row, sum);
  }
}

function multiplyBlocks<T>(matrix: Matrix, lowerValues: usize, upperValues: usize, x: usize, y: usize): void {
  const diagonal = matrix.diagonal;
  const lowerStarts = matrix.lowerStarts;
  const lowerColumns = matrix.lowerColumns;
  const upperStarts = matrix.upperStarts;
  const upperColumns = matrix.upperColumns;
  for (let row = 0, rows = matrix.rows, lowerStart = 0, upperStart = 0; row < rows; row++) {
    const lowerEnd = integerAt(lowerStarts, row + 1);
    const upperEnd = integerAt(upperStarts, row + 1);
    let part = 0;
    do {
      const own = diagonal + ((row * area() + part) << 3);
      let low = pairTimes<f64>(own, x + row * (size() << 3));
      let high = HAS_THIRD_ROW ? pairTimes<f64>(own + 16, x + row * (size() << 3)) : low;
      for (let entry = lowerStart; entry < lowerEnd; entry++) {
        const block = lowerValues + (entry * area() + part) * sizeof<T>();
        const other = x + integerAt(lowerColumns, entry) * (size() << 3);
        low = f64x2.add(low, pairTimes<T>(block, other));
        if (HAS_THIRD_ROW) high = f64x2.add(high, pairTimes<T>(block + 2 * sizeof<T>(), other));
      }
      for (let entry = upperStart; entry < upperEnd; entry++) {
        const block = upperValues + (entry * area() + part) * sizeof<T>();
        const other = x + integerAt(upperColumns, entry) * (size() << 3);
        low = f64x2.add(low, pairTimes<T>(block, other));
        if (HAS_THIRD_ROW) high = f64x2.add(high, pairTimes<T>(block + 2 * sizeof<T>(), other));
      }
      storeDoubles(y + ((row * size() + part) << 3), low, high, size() - part);
      part += 4;
    } while (hasPart(part));
    lowerStart = lowerEnd;
    upperStart = upperEnd;
  }
}

/** y = A x, added up in double precision. */
export function multiply(matrix: Matrix, x: usize, y: usize): void {
  if (BLOCK_SIZE === 1) multiplyScalars<f32>(matrix, matrix.lowerValues, matrix.upperValues, x, y);
  else multiplyBlocks<f32>(matrix, matrix.lowerValues, matrix.upperValues, x, y);
}

/** The same, with doubles in place of the matrix's own off-diagonal values. */
export function multiplyExactly(matrix: Matrix, lowerValues: usize, upperValues: usize, x: usize, y: usize): void {
  if (BLOCK_SIZE === 1) multiplyScalars<f64>(matrix, lowerValues, upperValues, x, y);
  else multiplyBlocks<f64>(matrix, lowerValues, upperValues, x, y);
}
