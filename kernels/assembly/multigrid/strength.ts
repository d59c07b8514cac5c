// The graph of strong dependence, and graphs derived from it. A graph is a pair of arrays: row starts and columns.
import {
  accumulateCounts,
  doubleAt,
  fillIntegers,
  increment,
  integerAt,
  setInteger,
  setSingle,
  singleAt,
} from '../arrays';
import { Matrix } from '../matrix';

/** Smoothing alone solves a row whose sum is this share of its diagonal. */
const DOMINANT: f32 = 0.9;

/**
 * Lists the entries that oppose the diagonal by at least `threshold` of their row's largest, with their magnitudes
 * (f32). `weightSums` (f32) gets what each row's interpolation weights should add up to.
 */
export function findStrongEntries(
  matrix: Matrix,
  threshold: f32,
  starts: usize,
  columns: usize,
  magnitudes: usize,
  weightSums: usize,
): void {
  let count = 0;
  for (let row = 0; row < matrix.rows; row++) {
    setInteger(starts, row, count);
    const signedDiagonal = <f32>doubleAt(matrix.diagonal, row);
    const sign: f32 = signedDiagonal < 0 ? 1 : -1;
    let end = count;
    let largest: f32 = 0;
    let total: f32 = 0;
    for (let side = 0; side < 2; side++) {
      const sideStarts = side ? matrix.upperStarts : matrix.lowerStarts;
      const sideColumns = side ? matrix.upperColumns : matrix.lowerColumns;
      const sideValues = side ? matrix.upperValues : matrix.lowerValues;
      for (let entry = integerAt(sideStarts, row), last = integerAt(sideStarts, row + 1); entry < last; entry++) {
        const magnitude = sign * singleAt(sideValues, entry);
        setInteger(columns, end, integerAt(sideColumns, entry));
        setSingle(magnitudes, end++, magnitude);
        largest = f32x4.extract_lane(f32x4.pmax(f32x4.splat(largest), f32x4.splat(magnitude)), 0);
        total += magnitude;
      }
    }
    const diagonal = abs(signedDiagonal);
    if (!(largest > 0) || diagonal - total > DOMINANT * diagonal) continue;
    let strong: f32 = 0;
    for (let entry = count; entry < end; entry++) {
      const magnitude = singleAt(magnitudes, entry);
      const isStrong = i32(magnitude >= threshold * largest);
      setInteger(columns, count, integerAt(columns, entry));
      setSingle(magnitudes, count, magnitude);
      count += isStrong;
      strong += magnitude * <f32>isStrong;
    }
    // Rounding must not stop a row that sums to zero from interpolating a constant exactly.
    const excess = diagonal - total;
    setSingle(weightSums, row, excess > 2e-6 * diagonal ? strong / (strong + excess) : 1);
  }
  setInteger(starts, matrix.rows, count);
}

/** `transposedStarts` has room for `columnCount + 2` entries. */
export function transposeGraph(
  rows: i32,
  starts: usize,
  columns: usize,
  columnCount: i32,
  transposedStarts: usize,
  transposedColumns: usize,
): void {
  const cursors = transposedStarts + 4;
  fillIntegers(transposedStarts, columnCount + 2, 0);
  for (let entry = 0, end = integerAt(starts, rows); entry < end; entry++)
    increment(cursors, integerAt(columns, entry));
  accumulateCounts(cursors, columnCount);
  for (let row = 0, entry = 0; row < rows; row++) {
    for (const end = integerAt(starts, row + 1); entry < end; entry++) {
      setInteger(transposedColumns, increment(cursors, integerAt(columns, entry)), row);
    }
  }
}

/**
 * The graph of paths of one or two steps between the owned points that have a coarse number, which is negative for
 * the others. Returns false if `capacity` entries are too few.
 */
export function linkCoarsePoints(
  rows: i32,
  starts: usize,
  columns: usize,
  numbers: usize,
  visited: usize,
  linkStarts: usize,
  links: usize,
  capacity: i32,
): bool {
  let count = 0;
  setInteger(linkStarts, 0, 0);
  fillIntegers(visited, rows, -1);
  for (let row = 0; row < rows; row++) {
    const own = integerAt(numbers, row);
    if (own < 0) continue;
    setInteger(visited, row, row);
    for (let entry = integerAt(starts, row) - 1, first = entry; entry < integerAt(starts, row + 1); entry++) {
      const via = entry === first ? row : integerAt(columns, entry);
      if (via >= rows) continue;
      const end = integerAt(starts, via + 1);
      if (count + end - integerAt(starts, via) >= capacity) return false;
      for (let next = integerAt(starts, via); next < end; next++) {
        const point = integerAt(columns, next);
        if (point >= rows) continue;
        const coarseNumber = integerAt(numbers, point);
        setInteger(links, count, coarseNumber);
        count += i32(coarseNumber >= 0) & i32(integerAt(visited, point) !== row);
        setInteger(visited, point, row);
      }
    }
    setInteger(linkStarts, own + 1, count);
  }
  return true;
}
