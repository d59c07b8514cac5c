// Between a block system and its pressure system. Pressure is each block's first unknown; `weights` (f32) combine a
// block's equations into one. Pressure vectors are f32.
import { addToDouble, doubleAt, integerAt, setDouble, setSingle, singleAt } from '../arrays';
import { Matrix } from '../matrix';
import { invertBlock } from './inverse';
import { area, SCRATCH, size } from './size';

function term<T>(weights: usize, values: usize, index: i32): f64 {
  return <f64>singleAt(weights, index) * <f64>load<T>(values + index * sizeof<T>());
}

function weighted<T>(weights: usize, values: usize): f64 {
  let sum = term<T>(weights, values, 0);
  if (size() > 1) sum += term<T>(weights, values, 1);
  if (size() > 2) sum += term<T>(weights, values, 2);
  if (!BLOCK_SIZE) for (let index = 3; index < size(); index++) sum += term<T>(weights, values, index);
  return sum;
}

/** Each diagonal block's inverse's first row, with `normalise` scaled to a largest magnitude of 1. */
export function weighByDiagonal(matrix: Matrix, normalise: bool, weights: usize): void {
  for (let row = 0; row < matrix.rows; row++) {
    invertBlock<f64>(matrix.diagonal + row * (area() << 3), SCRATCH, SCRATCH + (area() << 3));
    let largest: f64 = 0;
    for (let i = 0; i < size(); i++) largest = max(largest, abs(doubleAt(SCRATCH, i * size())));
    const scale = normalise && largest > 0 ? 1 / largest : 1;
    for (let i = 0; i < size(); i++) setSingle(weights, row * size() + i, <f32>(scale * doubleAt(SCRATCH, i * size())));
  }
}

/** Returns what rounding to single precision took from the entries' sum. */
function weighEntries(weights: usize, starts: usize, row: i32, blocks: usize, values: usize): f64 {
  let rounding: f64 = 0;
  for (let entry = integerAt(starts, row), end = integerAt(starts, row + 1); entry < end; entry++) {
    const exact = weighted<f32>(weights, blocks + entry * (area() << 2));
    setSingle(values, entry, <f32>exact);
    rounding += exact - <f32>exact;
  }
  return rounding;
}

/** `pressure` has the pattern of `matrix`. */
export function extractPressureMatrix(matrix: Matrix, weights: usize, pressure: Matrix): void {
  for (let row = 0; row < matrix.rows; row++) {
    const own = weights + row * (size() << 2);
    const lower = weighEntries(own, matrix.lowerStarts, row, matrix.lowerValues, pressure.lowerValues);
    const upper = weighEntries(own, matrix.upperStarts, row, matrix.upperValues, pressure.upperValues);
    setDouble(pressure.diagonal, row, weighted<f64>(own, matrix.diagonal + row * (area() << 3)) + lower + upper);
  }
}

export function restrictToPressure(rows: i32, weights: usize, r: usize, pressure: usize): void {
  for (let row = 0; row < rows; row++) {
    setSingle(pressure, row, <f32>weighted<f64>(weights + row * (size() << 2), r + row * (size() << 3)));
  }
}

export function addPressure(rows: i32, pressure: usize, z: usize): void {
  for (let row = 0; row < rows; row++) addToDouble(z, row * size(), singleAt(pressure, row));
}
