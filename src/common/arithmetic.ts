// Sums add from first to last, which keeps results the same to the bit.

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function sumOf<T>(items: ArrayLike<T>, term: (item: T, index: number) => number): number {
  let total = 0;
  for (let i = 0; i < items.length; i++) total += term(items[i], i);
  return total;
}

export const average = (values: ArrayLike<number>): number => sum(values) / values.length;

export const product = (factors: readonly number[]): number => factors.reduce((all, factor) => all * factor, 1);

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The least and the most. */
export function rangeOf(values: ArrayLike<number>): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > most) most = values[i];
  }
  return [least, most];
}
