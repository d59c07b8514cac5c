import { doubleAt } from '../arrays';
import { invertInto } from '../dense';
import { size } from './size';

function put<T>(inverse: usize, index: i32, value: f64): void {
  store<T>(inverse + index * sizeof<T>(), <T>value);
}

function reciprocal(determinant: f64): f64 {
  return determinant === 0 ? 0 : 1 / determinant;
}

/** Inverts a block of doubles; a singular one gives zeros. `work` is as for `invertInto`. */
export function invertBlock<T>(block: usize, inverse: usize, work: usize): void {
  const a = doubleAt(block, 0);
  if (BLOCK_SIZE === 1) {
    put<T>(inverse, 0, reciprocal(a));
    return;
  }
  const b = doubleAt(block, 1);
  const c = doubleAt(block, 2);
  const d = doubleAt(block, 3);
  if (BLOCK_SIZE === 2) {
    const scale = reciprocal(a * d - b * c);
    put<T>(inverse, 0, d * scale);
    put<T>(inverse, 1, -b * scale);
    put<T>(inverse, 2, -c * scale);
    put<T>(inverse, 3, a * scale);
  } else if (BLOCK_SIZE === 3) {
    const e = doubleAt(block, 4);
    const f = doubleAt(block, 5);
    const g = doubleAt(block, 6);
    const h = doubleAt(block, 7);
    const i = doubleAt(block, 8);
    const scale = reciprocal(a * (e * i - f * h) + b * (f * g - d * i) + c * (d * h - e * g));
    put<T>(inverse, 0, (e * i - f * h) * scale);
    put<T>(inverse, 1, (c * h - b * i) * scale);
    put<T>(inverse, 2, (b * f - c * e) * scale);
    put<T>(inverse, 3, (f * g - d * i) * scale);
    put<T>(inverse, 4, (a * i - c * g) * scale);
    put<T>(inverse, 5, (c * d - a * f) * scale);
    put<T>(inverse, 6, (d * h - e * g) * scale);
    put<T>(inverse, 7, (b * g - a * h) * scale);
    put<T>(inverse, 8, (a * e - b * d) * scale);
  } else {
    invertInto<T>(size(), block, inverse, work);
  }
}
