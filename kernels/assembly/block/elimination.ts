// The steps of eliminating one row. It is held in `work`, which has a block of doubles for every column.
import { addToDouble, doubleAt, integerAt, setDouble, setSingle, singleAt } from '../arrays';
import { Matrix } from '../matrix';
import { invertBlock } from './inverse';
import { area, SCRATCH, size } from './size';

/** Of its row's largest entry: what stands in for a singular pivot, so that the factors stay regular. */
const PIVOT_SHIFT = 1e-3;

export function workBlock(work: usize, column: i32): usize {
  return work + column * (area() << 3);
}

/** Of an array of f32 blocks. */
export function storedBlock(values: usize, entry: i32): usize {
  return values + entry * (area() << 2);
}

export function clearBlock(block: usize): void {
  for (let i = 0; i < area(); i++) setDouble(block, i, 0);
}

export function loadBlock<T>(block: usize, source: usize): void {
  for (let i = 0; i < area(); i++) setDouble(block, i, <f64>load<T>(source + i * sizeof<T>()));
}

export function storeBlock(target: usize, block: usize): void {
  for (let i = 0; i < area(); i++) setSingle(target, i, <f32>doubleAt(block, i));
}

function term(left: usize, right: usize, k: i32): f64 {
  return doubleAt(left, k * size()) * <f64>singleAt(right, k);
}

/** A row of a block of doubles times a column of an f32 block. */
function rowTimesColumn(left: usize, row: i32, right: usize, column: i32): f64 {
  const first = left + (row << 3);
  const second = right + column * (size() << 2);
  let sum = term(first, second, 0);
  if (size() > 1) sum += term(first, second, 1);
  if (size() > 2) sum += term(first, second, 2);
  for (let k = 3; k < size(); k++) sum += term(first, second, k);
  return sum;
}

/** Prepares `subtractMultiple` to eliminate a block with an inverted pivot. */
export function setMultiplier(block: usize, pivot: usize): void {
  for (let j = 0; j < size(); j++) {
    for (let i = 0; i < size(); i++) setDouble(SCRATCH, j * size() + i, rowTimesColumn(block, i, pivot, j));
  }
}

export function subtractMultiple(block: usize, upper: usize): void {
  for (let j = 0; j < size(); j++) {
    for (let i = 0; i < size(); i++) addToDouble(block, j * size() + i, -rowTimesColumn(SCRATCH, i, upper, j));
  }
}

function largestOf<T>(values: usize, start: i32, end: i32, unknown: i32): f64 {
  let largest: f64 = 0;
  for (let entry = start; entry < end; entry++) {
    const column = values + (entry * area() + unknown * size()) * sizeof<T>();
    for (let i = 0; i < size(); i++) largest = max(largest, abs(<f64>load<T>(column + i * sizeof<T>())));
  }
  return largest;
}

/** The largest coefficient, in a row of blocks, of one of a block's unknowns; 1 if there is none. */
export function largestCoefficient(matrix: Matrix, row: i32, unknown: i32): f64 {
  const lowers = matrix.lowerStarts;
  const uppers = matrix.upperStarts;
  const lower = largestOf<f32>(matrix.lowerValues, integerAt(lowers, row), integerAt(lowers, row + 1), unknown);
  const upper = largestOf<f32>(matrix.upperValues, integerAt(uppers, row), integerAt(uppers, row + 1), unknown);
  const largest = max(max(lower, upper), largestOf<f64>(matrix.diagonal, row, row + 1, unknown));
  return largest > 0 ? largest : 1;
}

function isRegular(inverse: usize): bool {
  for (let i = 0; i < size(); i++) {
    let sum: f32 = 0;
    for (let j = 0; j < size(); j++) sum += abs(singleAt(inverse, j * size() + i));
    if (!(sum > 0 && sum < f32.MAX_VALUE)) return false;
  }
  return true;
}

export function invertPivot(matrix: Matrix, row: i32, work: usize, pivots: usize): void {
  const block = workBlock(work, row);
  const pivot = storedBlock(pivots, row);
  invertBlock<f32>(block, pivot, SCRATCH);
  if (isRegular(pivot)) return;
  for (let i = 0; i < size(); i++) addToDouble(block, i * size() + i, PIVOT_SHIFT * largestCoefficient(matrix, row, i));
  invertBlock<f32>(block, pivot, SCRATCH);
}
