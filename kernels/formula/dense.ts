// Small vectors and matrices, with every loop unrolled.
import { maximum } from './control.js';
import { Integer } from './integer.js';
import { Real, type RealLike } from './real.js';

export const dot = (a: readonly Real[], b: readonly RealLike[]): Real => Real.sum(a.map((term, i) => term.times(b[i])));

/** The matrix is given by its lower triangle, by rows. */
export const symmetricTimes = (lower: readonly Real[][], vector: readonly Real[]): Real[] =>
  vector.map((_, i) => Real.sum(vector.map((term, j) => term.times(lower[Math.max(i, j)][Math.min(i, j)]))));

export function normalised(amounts: readonly Real[]): Real[] {
  const perTotal = Real.sum(amounts).inverse();
  return amounts.map((amount) => amount.times(perTotal));
}

export const largestMagnitude = (values: readonly Real[]): Real =>
  values.map((value) => value.magnitude()).reduce((largest, value) => maximum(largest, value));

/** L D Lᵀ, without pivoting. Matrix and factors are lower triangles by rows; the factors' diagonal is D's inverse. */
export function factoriseSymmetric(lower: readonly Real[][]): { factors: Real[][]; isPositiveDefinite: Integer } {
  const factors: Real[][] = [];
  let isPositiveDefinite = Integer.of(1);
  for (const [i, row] of lower.entries()) {
    const unscaled: Real[] = [];
    for (let j = 0; j < i; j++) unscaled.push(row[j].minus(dot(unscaled, factors[j])));
    const multipliers = unscaled.map((entry, j) => entry.times(factors[j][j]));
    const pivot = row[i].minus(dot(unscaled, multipliers));
    isPositiveDefinite = isPositiveDefinite.and(pivot.above(0));
    factors.push([...multipliers, pivot.inverse()]);
  }
  return { factors, isPositiveDefinite };
}

export function solveSymmetric(factors: readonly Real[][], rightHandSide: readonly Real[]): Real[] {
  const forward: Real[] = [];
  for (const [i, value] of rightHandSide.entries()) forward.push(value.minus(dot(forward, factors[i])));
  const solution = forward.map((value, i) => value.times(factors[i][i]));
  for (let i = solution.length - 1; i > 0; i--) {
    for (let j = 0; j < i; j++) solution[j] = solution[j].minus(factors[i][j].times(solution[i]));
  }
  return solution;
}

/** L U, without pivoting, of a square matrix by rows. The factors' diagonal is the inverse of U's. */
export function factorise(matrix: readonly Real[][]): Real[][] {
  const factors = matrix.map((row) => [...row]);
  for (const [k, pivotRow] of factors.entries()) {
    pivotRow[k] = pivotRow[k].inverse();
    for (const row of factors.slice(k + 1)) {
      row[k] = row[k].times(pivotRow[k]);
      for (let j = k + 1; j < row.length; j++) row[j] = row[j].minus(row[k].times(pivotRow[j]));
    }
  }
  return factors;
}

export function solveFactorised(factors: readonly Real[][], rightHandSide: readonly Real[]): Real[] {
  const solution: Real[] = [];
  for (const [i, value] of rightHandSide.entries()) solution.push(value.minus(dot(solution, factors[i])));
  for (let i = solution.length - 1; i >= 0; i--) {
    solution[i] = solution[i].minus(dot(solution.slice(i + 1), factors[i].slice(i + 1))).times(factors[i][i]);
  }
  return solution;
}
