// The coarse matrix: restriction times matrix times interpolation, a coarse row at a time.
import {
  accumulateCounts,
  addToDouble,
  doubleAt,
  fillIntegers,
  increment,
  integerAt,
  setDouble,
  setInteger,
  setSingle,
  singleAt,
} from '../arrays';
import { Matrix } from '../matrix';
import { ROW_WIDTH } from './interpolation';

/** The operands and the work arrays; `galerkinProduct` in src/linear writes it. */
@unmanaged
export class Product {
  fine: usize = 0;
  columns: usize = 0;
  weights: usize = 0;
  /** For each coarse point, where its entries of the interpolation are listed in `restriction`. */
  restrictionStarts: usize = 0;
  restriction: usize = 0;
  /** Zeroed sums by fine point, and room to list those in use. */
  fineSums: usize = 0;
  fineUsed: usize = 0;
  coarseSums: usize = 0;
  coarseUsed: usize = 0;
}

/** Entries that travel between ranks are triplets of 16 bytes: row, column and a double. */
const TRIPLET = 16;

/** Lists the positions of the owned rows' interpolation weights by column. `starts` has `columnCount + 2` entries. */
export function transposeInterpolation(
  rows: i32,
  columns: usize,
  columnCount: i32,
  starts: usize,
  positions: usize,
): void {
  const cursors = starts + 4;
  fillIntegers(starts, columnCount + 2, 0);
  for (let k = 0; k < rows * ROW_WIDTH; k++) increment(cursors, integerAt(columns, k));
  accumulateCounts(cursors, columnCount);
  for (let k = 0; k < rows * ROW_WIDTH; k++) setInteger(positions, increment(cursors, integerAt(columns, k)), k);
}

/**
 * Adds to a sparse accumulator without a branch: an item is listed when its sum first leaves zero. One whose terms
 * cancel exactly is listed again, and holds nothing on the second visit.
 */
function accumulate(sums: usize, used: usize, item: i32, term: f64): usize {
  const address = sums + (item << 3);
  const isNew = i32(load<i64>(address) === 0) & i32(term !== 0);
  store<f64>(address, load<f64>(address) + term);
  store<i32>(used, item);
  return used + (isNew << 2);
}

function take(sums: usize, item: i32): f64 {
  const sum = doubleAt(sums, item);
  setDouble(sums, item, 0);
  return sum;
}

function addRow(starts: usize, columns: usize, values: usize, row: i32, weight: f64, sums: usize, used: usize): usize {
  let next = used;
  for (let at = integerAt(starts, row) << 2, end = integerAt(starts, row + 1) << 2; at < end; at += 4) {
    next = accumulate(sums, next, load<i32>(columns + at), weight * load<f32>(values + at));
  }
  return next;
}

/** Leaves this rank's part of a coarse row in `coarseSums`, and returns the end of its list of columns. */
function sumCoarseRow(product: Product, coarseRow: i32): usize {
  const fine = changetype<Matrix>(product.fine);
  const weights = product.weights;
  const fineSums = product.fineSums;
  let fineEnd = product.fineUsed;
  const last = integerAt(product.restrictionStarts, coarseRow + 1);
  for (let entry = integerAt(product.restrictionStarts, coarseRow); entry < last; entry++) {
    const position = integerAt(product.restriction, entry);
    const row = position >> 2;
    const weight: f64 = singleAt(weights, position);
    fineEnd = accumulate(fineSums, fineEnd, row, weight * doubleAt(fine.diagonal, row));
    fineEnd = addRow(fine.lowerStarts, fine.lowerColumns, fine.lowerValues, row, weight, fineSums, fineEnd);
    fineEnd = addRow(fine.upperStarts, fine.upperColumns, fine.upperValues, row, weight, fineSums, fineEnd);
  }
  const columns = product.columns;
  const sums = product.coarseSums;
  let end = product.coarseUsed;
  for (let at = product.fineUsed; at < fineEnd; at += 4) {
    const point = load<i32>(at);
    const sum = take(fineSums, point);
    const rowColumns = columns + (point << 4);
    const rowWeights = weights + (point << 4);
    end = accumulate(sums, end, load<i32>(rowColumns), sum * load<f32>(rowWeights));
    end = accumulate(sums, end, load<i32>(rowColumns, 4), sum * load<f32>(rowWeights, 4));
    end = accumulate(sums, end, load<i32>(rowColumns, 8), sum * load<f32>(rowWeights, 8));
    end = accumulate(sums, end, load<i32>(rowColumns, 12), sum * load<f32>(rowWeights, 12));
  }
  return end;
}

/** Writes this rank's part of other ranks' rows as triplets. Returns their number, which may exceed `capacity`. */
export function sumGhostRows(product: Product, firstRow: i32, endRow: i32, triplets: usize, capacity: i32): i32 {
  let count = 0;
  for (let row = firstRow; row < endRow; row++) {
    for (let at = product.coarseUsed, end = sumCoarseRow(product, row); at < end; at += 4, count++) {
      const column = load<i32>(at);
      const value = take(product.coarseSums, column);
      if (count >= capacity) continue;
      const triplet = triplets + count * TRIPLET;
      store<i32>(triplet, row);
      store<i32>(triplet, column, 4);
      store<f64>(triplet, value, 8);
    }
  }
  return count;
}

/**
 * Fills `coarse` from this rank's parts and the triplets that other ranks sent; `heads` is work space for each row.
 * Returns false if a triangle needs more than `capacity` entries.
 */
export function sumOwnedRows(
  product: Product,
  triplets: usize,
  tripletCount: i32,
  heads: usize,
  coarse: Matrix,
  capacity: i32,
): bool {
  fillIntegers(heads, coarse.rows, -1);
  for (let i = 0; i < tripletCount; i++) {
    const row = load<i32>(triplets + i * TRIPLET);
    store<i32>(triplets + i * TRIPLET, integerAt(heads, row));
    setInteger(heads, row, i);
  }
  const sums = product.coarseSums;
  const lowerColumns = coarse.lowerColumns;
  const lowerValues = coarse.lowerValues;
  const upperColumns = coarse.upperColumns;
  const upperValues = coarse.upperValues;
  let lower = 0;
  let upper = 0;
  for (let row = 0; row < coarse.rows; row++) {
    setInteger(coarse.lowerStarts, row, lower);
    setInteger(coarse.upperStarts, row, upper);
    let end = sumCoarseRow(product, row);
    for (let i = integerAt(heads, row); i >= 0; i = load<i32>(triplets + i * TRIPLET)) {
      end = accumulate(sums, end, load<i32>(triplets + i * TRIPLET, 4), load<f64>(triplets + i * TRIPLET, 8));
    }
    if (max(lower, upper) + <i32>((end - product.coarseUsed) >> 2) >= capacity) return false;
    setDouble(coarse.diagonal, row, take(sums, row));
    let rounding: f64 = 0;
    for (let at = product.coarseUsed; at < end; at += 4) {
      const column = load<i32>(at);
      const exact = take(sums, column);
      const value = <f32>exact;
      rounding += exact - value;
      setInteger(lowerColumns, lower, column);
      setSingle(lowerValues, lower, value);
      setInteger(upperColumns, upper, column);
      setSingle(upperValues, upper, value);
      lower += i32(column < row) & i32(value !== 0);
      upper += i32(column > row) & i32(value !== 0);
    }
    // The row's sum stays exact: in a nearly incompressible reservoir it is all that keeps the matrix regular.
    addToDouble(coarse.diagonal, row, rounding);
  }
  setInteger(coarse.lowerStarts, coarse.rows, lower);
  setInteger(coarse.upperStarts, coarse.rows, upper);
  return true;
}
