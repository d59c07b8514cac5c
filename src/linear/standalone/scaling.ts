import { sharedArray } from '../../parallel/shared-array.js';
import type { Scaling, SharedMatrix } from './sparse-matrix.js';

/**
 * How far the largest entries of rows and columns may differ and be left alone, as multigrid prefers them. Products
 * of two such ratios are still within single precision's range.
 */
const TOLERATED_SPREAD = 2 ** 48;
const MOST_PASSES = 12;

export const nearestPowerOfTwo = (value: number): number =>
  value > 0 ? 2 ** Math.max(-1000, Math.min(1000, Math.round(Math.log2(value)))) : 1;

function largestEntries({ size, rows, columns, values }: SharedMatrix, scaling: Scaling): Float64Array[] {
  const [byRow, byColumn] = [new Float64Array(size), new Float64Array(size)];
  for (let i = 0; i < values.length; i++) {
    const magnitude = Math.abs(values[i]) * scaling.rows[rows[i]] * scaling.columns[columns[i]];
    if (magnitude > byRow[rows[i]]) byRow[rows[i]] = magnitude;
    if (magnitude > byColumn[columns[i]]) byColumn[columns[i]] = magnitude;
  }
  return [byRow, byColumn];
}

function range(arrays: readonly Float64Array[]): [number, number] {
  let [least, most] = [Infinity, 0];
  for (const array of arrays) {
    for (let i = 0; i < array.length; i++) {
      if (array[i] > 0 && array[i] < least) least = array[i];
      if (array[i] > most) most = array[i];
    }
  }
  return [least, most];
}

/**
 * Brings a matrix within the range of the preconditioners' single precision: by one factor if that is enough, and
 * otherwise row by row and column by column, alike on both sides if it is symmetric.
 */
export function chooseScaling(matrix: SharedMatrix, isSymmetric: boolean): Scaling {
  const ones = (): Float64Array => sharedArray(Float64Array, matrix.size).fill(1);
  const scaling = { rows: ones(), columns: ones() };
  const [least, most] = range(largestEntries(matrix, scaling));
  if (most <= least * TOLERATED_SPREAD) {
    scaling.rows.fill(1 / nearestPowerOfTwo(Math.sqrt(least) * Math.sqrt(most)));
    return scaling;
  }
  const divide = (factors: Float64Array, largest: Float64Array, power: number): void => {
    for (let i = 0; i < factors.length; i++) factors[i] /= nearestPowerOfTwo(largest[i] ** power);
  };
  if (!isSymmetric) {
    divide(scaling.rows, largestEntries(matrix, scaling)[0], 1);
    divide(scaling.columns, largestEntries(matrix, scaling)[1], 1);
    return scaling;
  }
  // A definite matrix is balanced by its diagonal alone. Others need the iteration of Ruiz (2001) after that.
  const diagonal = new Float64Array(matrix.size);
  for (let i = 0; i < matrix.values.length; i++) {
    if (matrix.rows[i] === matrix.columns[i]) diagonal[matrix.rows[i]] += Math.abs(matrix.values[i]);
  }
  const both = { rows: scaling.rows, columns: scaling.rows };
  divide(both.rows, diagonal, 0.5);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const [byRow] = largestEntries(matrix, both);
    const [low, high] = range([byRow]);
    if (low >= 0.25 && high <= 4) break;
    divide(both.rows, byRow, 0.5);
  }
  return both;
}
