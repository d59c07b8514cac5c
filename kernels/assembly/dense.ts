import { doubleAt, setDouble, setSingle, singleAt } from './arrays';

/**
 * Inverts the left half of `size` rows of `2 size` doubles into the right half, by Gauss-Jordan elimination with row
 * pivoting. An unknown with no usable pivot comes out zero, which solves a consistent singular system.
 */
export function invertDense(size: i32, rows: usize): void {
  const width = 2 * size;
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) setDouble(rows, i * width + size + j, i === j ? 1 : 0);
  }
  for (let k = 0; k < size; k++) {
    let best = k;
    let columnScale: f64 = 0;
    for (let i = 0; i < size; i++) {
      const magnitude = abs(doubleAt(rows, i * width + k));
      if (i > k && magnitude > abs(doubleAt(rows, best * width + k))) best = i;
      columnScale = max(columnScale, magnitude);
    }
    const pivot = doubleAt(rows, best * width + k);
    const scale = abs(pivot) > 1e-40 * columnScale ? 1 / pivot : 0;
    for (let j = k; j < width; j++) {
      const scaled = doubleAt(rows, best * width + j) * scale;
      setDouble(rows, best * width + j, doubleAt(rows, k * width + j));
      setDouble(rows, k * width + j, scaled);
    }
    for (let i = 0; i < size; i++) {
      const factor = doubleAt(rows, i * width + k);
      if (i === k || factor === 0) continue;
      for (let j = k; j < width; j++) {
        setDouble(rows, i * width + j, doubleAt(rows, i * width + j) - factor * doubleAt(rows, k * width + j));
      }
    }
  }
}

/** Multiplies by the inverse that `invertDense` left. Both vectors are f32. */
export function solveDense(size: i32, rows: usize, rightHandSide: usize, solution: usize): void {
  for (let i = 0; i < size; i++) {
    let sum: f64 = 0;
    for (let j = 0; j < size; j++) sum += doubleAt(rows, (2 * i + 1) * size + j) * singleAt(rightHandSide, j);
    setSingle(solution, i, <f32>sum);
  }
}
