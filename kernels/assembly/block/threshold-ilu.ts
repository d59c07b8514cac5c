// ILUT (Saad, 1994) on blocks. Each of a block's unknowns is measured against its own largest coefficient in the
// matrix's row, so that the unknowns' units do not decide what is kept.
import { doubleAt, fillIntegers, integerAt, setDouble, setInteger } from '../arrays';
import { pop, push } from '../heap';
import { Matrix } from '../matrix';
import {
  clearBlock,
  invertPivot,
  largestCoefficient,
  loadBlock,
  setMultiplier,
  storeBlock,
  storedBlock,
  subtractMultiple,
  workBlock,
} from './elimination';
import { area, SCRATCH, size } from './size';

function inverseScales(): usize {
  return SCRATCH + 2 * (area() << 3);
}

/** The bits of a positive f32, which order as its value does. */
function magnitude(block: usize): i32 {
  let largest = 0;
  for (let j = 0; j < size(); j++) {
    for (let i = 0; i < size(); i++) {
      const scaled = abs(doubleAt(block, j * size() + i)) * doubleAt(inverseScales(), j);
      largest = max(largest, reinterpret<i32>(<f32>scaled));
    }
  }
  return largest;
}

/** Stores, in their order, the `most` largest of the listed blocks that exceed `least`. Returns the next entry. */
function keepLargest(
  list: usize,
  count: i32,
  most: i32,
  least: i32,
  heap: usize,
  work: usize,
  columns: usize,
  values: usize,
  start: i32,
): i32 {
  let bar = least + 1;
  let ties = count;
  if (count > most) {
    for (let i = 0; i < count; i++) {
      push(heap, min(i, most), magnitude(workBlock(work, integerAt(list, i))));
      if (i >= most) pop(heap, most + 1);
    }
    if (most > 0) bar = max(bar, integerAt(heap, 0));
    ties = most;
    for (let i = 0; i < most; i++) ties -= i32(integerAt(heap, i) > bar);
  }
  let entry = start;
  for (let i = 0; i < count && entry < start + most; i++) {
    const block = workBlock(work, integerAt(list, i));
    const measure = magnitude(block);
    if (measure < bar || (measure === bar && ties-- <= 0)) continue;
    setInteger(columns, entry, integerAt(list, i));
    storeBlock(storedBlock(values, entry++), block);
  }
  return entry;
}

/**
 * Fills the pattern and values of `factors`, and the inverted pivots (f32). A row of a triangle keeps at most `fill`
 * entries more than the matrix has there. For each row, `lists` has room for four integers and `work` for a block.
 * Returns false if a triangle needs more than `capacity` entries.
 */
export function factorByThreshold(
  matrix: Matrix,
  dropTolerance: f32,
  fill: i32,
  factors: Matrix,
  capacity: i32,
  pivots: usize,
  lists: usize,
  work: usize,
): bool {
  const rows = matrix.rows;
  const marks = lists;
  const heap = marks + (rows << 2);
  const lowerList = heap + (rows << 2);
  const upperList = lowerList + (rows << 2);
  const upperStarts = factors.upperStarts;
  const upperColumns = factors.upperColumns;
  const upperValues = factors.upperValues;
  const least = reinterpret<i32>(dropTolerance);
  fillIntegers(marks, rows, -1);
  setInteger(factors.lowerStarts, 0, 0);
  setInteger(upperStarts, 0, 0);
  for (let row = 0, lower = 0, upper = 0; row < rows; row++) {
    for (let j = 0; j < size(); j++) setDouble(inverseScales(), j, 1 / largestCoefficient(matrix, row, j));
    let pending = 0;
    let lowerCount = 0;
    let upperCount = 0;
    setInteger(marks, row, row);
    loadBlock<f64>(workBlock(work, row), workBlock(matrix.diagonal, row));
    for (let entry = integerAt(matrix.lowerStarts, row); entry < integerAt(matrix.lowerStarts, row + 1); entry++) {
      const column = integerAt(matrix.lowerColumns, entry);
      setInteger(marks, column, row);
      loadBlock<f32>(workBlock(work, column), storedBlock(matrix.lowerValues, entry));
      push(heap, pending++, column);
    }
    for (let entry = integerAt(matrix.upperStarts, row); entry < integerAt(matrix.upperStarts, row + 1); entry++) {
      const column = integerAt(matrix.upperColumns, entry);
      if (column >= rows) continue;
      setInteger(marks, column, row);
      loadBlock<f32>(workBlock(work, column), storedBlock(matrix.upperValues, entry));
      setInteger(upperList, upperCount++, column);
    }
    const mostLower = pending + fill;
    const mostUpper = upperCount + fill;
    while (pending > 0) {
      const pivot = pop(heap, pending--);
      if (magnitude(workBlock(work, pivot)) <= least) continue;
      setInteger(lowerList, lowerCount++, pivot);
      setMultiplier(workBlock(work, pivot), storedBlock(pivots, pivot));
      for (let entry = integerAt(upperStarts, pivot), end = integerAt(upperStarts, pivot + 1); entry < end; entry++) {
        const column = integerAt(upperColumns, entry);
        if (integerAt(marks, column) !== row) {
          setInteger(marks, column, row);
          clearBlock(workBlock(work, column));
          if (column < row) push(heap, pending++, column);
          else setInteger(upperList, upperCount++, column);
        }
        subtractMultiple(workBlock(work, column), storedBlock(upperValues, entry));
      }
    }
    if (max(lower + min(lowerCount, mostLower), upper + min(upperCount, mostUpper)) > capacity) return false;
    const lowerColumns = factors.lowerColumns;
    lower = keepLargest(lowerList, lowerCount, mostLower, least, heap, work, lowerColumns, factors.lowerValues, lower);
    upper = keepLargest(upperList, upperCount, mostUpper, least, heap, work, upperColumns, upperValues, upper);
    setInteger(factors.lowerStarts, row + 1, lower);
    setInteger(upperStarts, row + 1, upper);
    invertPivot(matrix, row, work, pivots);
  }
  return true;
}
