// Small vectors and symmetric matrices, with every loop unrolled.
import { maximum } from './control.js';
import { Integer } from './integer.js';
import { Real, type RealLike } from './real.js';

export const dot = (a: readonly Real[], b: readonly RealLike[]): Real => Real.sum(a.map((term, i) => term.times(b[i])));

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
