import type { Dimensions } from '../../grid/geometry.js';

/** Multiplies a box's sides so that it holds `factor` times the cells, keeping its shape as nearly as that allows. */
export function grown(sides: Dimensions, factor: number): Dimensions {
  const primes: number[] = [];
  for (let prime = 2, left = factor; left > 1; prime++) for (; left % prime === 0; left /= prime) primes.unshift(prime);
  const growth = [1, 1, 1];
  for (const prime of primes) growth[growth.indexOf(Math.min(...growth))] *= prime;
  return [sides[0] * growth[0], sides[1] * growth[1], sides[2] * growth[2]];
}
