// Dense matrices of doubles, stored by column.
import { doubleAt, integerAt, setDouble, setInteger, setSingle, singleAt } from './arrays';

/** Columns are padded to this many bytes, so that each pass of a loop does eight rows. */
const STRIP = 64;

function subtractPair(column: usize, source: usize, factor: v128, offset: usize): void {
  v128.store(column + offset, f64x2.sub(v128.load(column + offset), f64x2.mul(v128.load(source + offset), factor)));
}

function subtractColumn(column: usize, source: usize, factor: f64, bytes: i32): void {
  const factors = f64x2.splat(factor);
  let at = 0;
  do {
    subtractPair(column + at, source + at, factors, 0);
    subtractPair(column + at, source + at, factors, 16);
    subtractPair(column + at, source + at, factors, 32);
    subtractPair(column + at, source + at, factors, 48);
    at += STRIP;
  } while (at < bytes);
}

/** Moves the unused row with the column's largest entry to place `k` of `order`, and returns it. */
function choosePivot(size: i32, column: usize, order: usize, k: i32): i32 {
  let best = k;
  let largest: f64 = -1;
  for (let i = k; i < size; i++) {
    const magnitude = abs(doubleAt(column, integerAt(order, i)));
    // Without a branch, which could not be predicted.
    best += (i - best) & -i32(magnitude > largest);
    largest = f64x2.extract_lane(f64x2.pmax(f64x2.splat(largest), f64x2.splat(magnitude)), 0);
  }
  const row = integerAt(order, best);
  setInteger(order, best, integerAt(order, k));
  setInteger(order, k, row);
  return row;
}

/**
 * Gauss-Jordan elimination with row pivoting, into an inverse of T. An unknown with no pivot comes out zero, which
 * solves a consistent singular system. `work` has room for `size` times `size + 8` doubles.
 */
export function invertInto<T>(size: i32, matrix: usize, inverse: usize, work: usize): void {
  const bytes = ((size << 3) + STRIP - 1) & -STRIP;
  const order = work + size * bytes;
  for (let j = 0; j < size; j++) {
    setInteger(order, j, j);
    for (let at = 0; at < bytes; at += 16) v128.store(work + j * bytes + at, v128.load(matrix + j * (size << 3) + at));
  }
  for (let k = 0; k < size; k++) {
    const source = work + k * bytes;
    const row = choosePivot(size, source, order, k);
    const pivot = doubleAt(source, row);
    const scale = pivot === 0 ? 0 : 1 / pivot;
    for (let column = work; column < order; column += bytes) {
      if (column === source) continue;
      const factor = doubleAt(column, row) * scale;
      subtractColumn(column, source, factor, bytes);
      setDouble(column, row, factor);
    }
    // The eliminated column's place goes to the identity's column of the pivot's row.
    for (let at = source; at < source + bytes; at += 16) v128.store(at, f64x2.mul(v128.load(at), f64x2.splat(-scale)));
    setDouble(source, row, scale);
  }
  for (let j = 0; j < size; j++) {
    const column = inverse + integerAt(order, j) * size * sizeof<T>();
    for (let i = 0; i < size; i++)
      store<T>(column + i * sizeof<T>(), <T>doubleAt(work + j * bytes, integerAt(order, i)));
  }
}

/** In place. The matrix is followed by the work space of `invertInto`. */
export function invertDense(size: i32, matrix: usize): void {
  invertInto<f64>(size, matrix, matrix, matrix + size * (size << 3));
}

/** Multiplies by the inverse that `invertDense` left. Both vectors are f32. */
export function solveDense(size: i32, inverse: usize, rightHandSide: usize, solution: usize): void {
  for (let i = 0; i < size; i++) {
    let sum: f64 = 0;
    for (let j = 0; j < size; j++) sum += doubleAt(inverse, j * size + i) * singleAt(rightHandSide, j);
    setSingle(solution, i, <f32>sum);
  }
}
