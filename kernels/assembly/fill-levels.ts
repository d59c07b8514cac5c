import { fillIntegers, integerAt, setInteger } from './arrays';
import { pop, push } from './heap';
import { Matrix } from './matrix';

const ABSENT = i32.MAX_VALUE;

/**
 * Writes the pattern of ILU(`limit`) on a rank's own columns into `factors`, whose upper values hold the entries'
 * levels meanwhile. `levels` and `pending` have room for an integer for each row. Returns false if a triangle needs
 * more than `capacity` entries.
 */
export function chooseFillByLevel(
  matrix: Matrix,
  limit: i32,
  factors: Matrix,
  capacity: i32,
  levels: usize,
  pending: usize,
): bool {
  const rows = matrix.rows;
  const upperStarts = factors.upperStarts;
  const upperColumns = factors.upperColumns;
  const upperLevels = factors.upperValues;
  fillIntegers(levels, rows, ABSENT);
  setInteger(factors.lowerStarts, 0, 0);
  setInteger(upperStarts, 0, 0);
  for (let row = 0, lower = 0, upper = 0; row < rows; row++) {
    let count = 0;
    for (let entry = integerAt(matrix.lowerStarts, row); entry < integerAt(matrix.lowerStarts, row + 1); entry++) {
      setInteger(levels, integerAt(matrix.lowerColumns, entry), 0);
      push(pending, count++, integerAt(matrix.lowerColumns, entry));
    }
    for (let entry = integerAt(matrix.upperStarts, row); entry < integerAt(matrix.upperStarts, row + 1); entry++) {
      const column = integerAt(matrix.upperColumns, entry);
      if (column >= rows) continue;
      if (upper === capacity) return false;
      setInteger(levels, column, 0);
      setInteger(upperColumns, upper++, column);
    }
    while (count > 0) {
      const pivot = pop(pending, count--);
      const pivotLevel = integerAt(levels, pivot);
      if (lower === capacity) return false;
      setInteger(levels, pivot, ABSENT);
      setInteger(factors.lowerColumns, lower++, pivot);
      if (pivotLevel === limit) continue;
      for (let entry = integerAt(upperStarts, pivot), end = integerAt(upperStarts, pivot + 1); entry < end; entry++) {
        const column = integerAt(upperColumns, entry);
        const level = pivotLevel + integerAt(upperLevels, entry) + 1;
        const old = integerAt(levels, column);
        if (level > limit || level >= old || column === row) continue;
        setInteger(levels, column, level);
        if (old !== ABSENT) continue;
        if (column < row) push(pending, count++, column);
        else if (upper === capacity) return false;
        else setInteger(upperColumns, upper++, column);
      }
    }
    for (let entry = integerAt(upperStarts, row); entry < upper; entry++) {
      setInteger(upperLevels, entry, integerAt(levels, integerAt(upperColumns, entry)));
      setInteger(levels, integerAt(upperColumns, entry), ABSENT);
    }
    setInteger(factors.lowerStarts, row + 1, lower);
    setInteger(upperStarts, row + 1, upper);
  }
  return true;
}
