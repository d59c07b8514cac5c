import { fillIntegers, integerAt, setInteger } from '../arrays';
import { Matrix } from '../matrix';
import {
  clearBlock,
  invertPivot,
  loadBlock,
  setMultiplier,
  storeBlock,
  storedBlock,
  subtractMultiple,
  workBlock,
} from './elimination';

function openEntries(starts: usize, columns: usize, row: i32, marks: usize, work: usize): void {
  for (let entry = integerAt(starts, row), end = integerAt(starts, row + 1); entry < end; entry++) {
    setInteger(marks, integerAt(columns, entry), row);
    clearBlock(workBlock(work, integerAt(columns, entry)));
  }
}

function loadEntries(starts: usize, columns: usize, values: usize, row: i32, rows: i32, work: usize): void {
  for (let entry = integerAt(starts, row), end = integerAt(starts, row + 1); entry < end; entry++) {
    const column = integerAt(columns, entry);
    if (column < rows) loadBlock<f32>(workBlock(work, column), storedBlock(values, entry));
  }
}

/**
 * Fills the values of `factors`, whose lower columns ascend, and the inverted pivots (f32), for the sweeps. Whatever
 * falls outside their pattern is dropped. For each row, `marks` has room for an integer and `work` for a block.
 */
export function factorOnPattern(matrix: Matrix, factors: Matrix, pivots: usize, marks: usize, work: usize): void {
  const rows = matrix.rows;
  const upperStarts = factors.upperStarts;
  const upperColumns = factors.upperColumns;
  const upperValues = factors.upperValues;
  fillIntegers(marks, rows, -1);
  for (let row = 0, lower = 0, upper = 0; row < rows; row++) {
    openEntries(factors.lowerStarts, factors.lowerColumns, row, marks, work);
    openEntries(upperStarts, upperColumns, row, marks, work);
    setInteger(marks, row, row);
    loadBlock<f64>(workBlock(work, row), workBlock(matrix.diagonal, row));
    loadEntries(matrix.lowerStarts, matrix.lowerColumns, matrix.lowerValues, row, rows, work);
    loadEntries(matrix.upperStarts, matrix.upperColumns, matrix.upperValues, row, rows, work);
    for (const last = integerAt(factors.lowerStarts, row + 1); lower < last; lower++) {
      const pivot = integerAt(factors.lowerColumns, lower);
      storeBlock(storedBlock(factors.lowerValues, lower), workBlock(work, pivot));
      setMultiplier(workBlock(work, pivot), storedBlock(pivots, pivot));
      for (let entry = integerAt(upperStarts, pivot), end = integerAt(upperStarts, pivot + 1); entry < end; entry++) {
        const column = integerAt(upperColumns, entry);
        if (integerAt(marks, column) === row)
          subtractMultiple(workBlock(work, column), storedBlock(upperValues, entry));
      }
    }
    for (const last = integerAt(upperStarts, row + 1); upper < last; upper++) {
      storeBlock(storedBlock(upperValues, upper), workBlock(work, integerAt(upperColumns, upper)));
    }
    invertPivot(matrix, row, work, pivots);
  }
}
