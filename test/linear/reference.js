// Plain, dense linear algebra to hold the kernels to.

export function times({ size, rows, columns, values }, x) {
  const y = new Array(size).fill(0);
  for (let i = 0; i < values.length; i++) y[rows[i]] += values[i] * x[columns[i]];
  return y;
}

/** The norm of the difference, over that of `expected`. */
export function relativeError(actual, expected) {
  if (actual.length !== expected.length) return Infinity;
  const norm = (vector) => vector.reduce((total, value) => Math.hypot(total, value), 0);
  return norm(Array.from(expected, (value, i) => value - actual[i])) / norm(expected);
}

export const relativeResidual = (matrix, x, b) => relativeError(times(matrix, x), b);

export const zeros = (rows, columns = rows) => Array.from({ length: rows }, () => new Array(columns).fill(0));
export const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
export const transpose = (a) => a[0].map((_, j) => a.map((row) => row[j]));
export const denseTimes = (a, x) => a.map((row) => dot(row, x));
export const product = (a, b) => transpose(transpose(b).map((column) => denseTimes(a, column)));

export function dense({ size, rows, columns, values }) {
  const a = zeros(size);
  for (let i = 0; i < values.length; i++) a[rows[i]][columns[i]] += values[i];
  return a;
}

/** Solves by Gaussian elimination that changes only the entries which `isUpdated`; by default all. */
export function eliminate(matrix, b, isUpdated = () => true) {
  const a = matrix.map((row) => [...row]);
  const x = [...b];
  for (let k = 0; k < a.length; k++) {
    for (let i = k + 1; i < a.length; i++) {
      const factor = a[i][k] / a[k][k];
      for (let j = k + 1; j < a.length && factor !== 0; j++) if (isUpdated(i, j, k)) a[i][j] -= factor * a[k][j];
      x[i] -= factor * x[k];
    }
  }
  for (let i = a.length - 1; i >= 0; i--) x[i] = (x[i] - dot(a[i].slice(i + 1), x.slice(i + 1))) / a[i][i];
  return x;
}

/** ILU(`limit`) of a matrix of blocks, with levels of fill by their definition. */
export function solveByLevel(a, blockSize, limit, b) {
  const block = (index) => Math.floor(index / blockSize);
  const levels = zeros(a.length / blockSize).map((row, i) => row.map((_, j) => (i === j ? 0 : Infinity)));
  for (const [i, row] of a.entries()) for (const [j, value] of row.entries()) if (value) levels[block(i)][block(j)] = 0;
  for (const [k, pivotRow] of levels.entries()) {
    for (const row of levels.slice(k + 1)) {
      for (let j = k + 1; j < row.length; j++) row[j] = Math.min(row[j], row[k] + pivotRow[j] + 1);
    }
  }
  return eliminate(a, b, (i, j) => levels[block(i)][block(j)] <= limit);
}

/** The diagonal ILU changes no other block, except to finish eliminating a pivot block's own rows and columns. */
export function solveByDiagonal(a, blockSize, b) {
  const block = (index) => Math.floor(index / blockSize);
  return eliminate(a, b, (i, j, k) => new Set([i, j, k].map(block)).size < 3);
}
