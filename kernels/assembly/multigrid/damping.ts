// Between ranks the smoother is Jacobi, which does not smooth two points that are tied mainly to each other. Such rows
// get a heavier diagonal, as in the l1 smoothers of Baker, Falgout, Kolev and Yang (2011). They are listed as pairs of
// a row and the f32 that is added. Vectors are f32.
import { doubleAt, integerAt, setInteger, setSingle, singleAt } from '../arrays';
import { Matrix } from '../matrix';
import { ROW_WIDTH } from './interpolation';

/** Of the diagonal: ties to other ranks up to this need no damping. */
const HARMLESS: f32 = 0.3;

/** Corrects the damped rows' `inverses`, and returns their number. */
export function dampRows(matrix: Matrix, inverses: usize, damped: usize): i32 {
  const starts = matrix.upperStarts;
  const columns = matrix.upperColumns;
  let count = 0;
  for (let row = 0, rows = matrix.rows, entry = 0; row < rows; row++) {
    let remote: f32 = 0;
    for (const end = integerAt(starts, row + 1); entry < end; entry++) {
      if (integerAt(columns, entry) >= rows) remote += abs(singleAt(matrix.upperValues, entry));
    }
    if (remote === 0) continue;
    const diagonal = <f32>doubleAt(matrix.diagonal, row);
    const excess = remote - HARMLESS * abs(diagonal);
    if (excess <= 0) continue;
    const added = copysign<f32>(0.5 * excess, diagonal);
    setSingle(inverses, row, 1 / (diagonal + added));
    setInteger(damped, 2 * count, row);
    setSingle(damped, 2 * count++ + 1, added);
  }
  return count;
}

/** Adds the part of the residual that damping leaves after `smoothForwards`. */
export function restrictDamping(
  count: i32,
  damped: usize,
  x: usize,
  columns: usize,
  weights: usize,
  coarse: usize,
): void {
  for (let i = 0; i < count; i++) {
    const row = integerAt(damped, 2 * i);
    const residual = singleAt(damped, 2 * i + 1) * singleAt(x, row);
    for (let k = row * ROW_WIDTH; k < (row + 1) * ROW_WIDTH; k++) {
      const point = integerAt(columns, k);
      setSingle(coarse, point, singleAt(coarse, point) + residual * singleAt(weights, k));
    }
  }
}

/** Balances the heavier diagonal before `smoothBackwards`. */
export function addDamping(count: i32, damped: usize, x: usize, rightHandSide: usize): void {
  for (let i = 0; i < count; i++) {
    const row = integerAt(damped, 2 * i);
    setSingle(rightHandSide, row, singleAt(rightHandSide, row) + singleAt(damped, 2 * i + 1) * singleAt(x, row));
  }
}
