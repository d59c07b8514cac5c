/** Gives a whole number from 0 up to, but not including, `limit`. */
export type Random = (limit: number) => number;

/** A linear congruential generator with a fixed start, so that partitions repeat. */
export function repeatableRandom(): Random {
  let state = 1;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

/** Shuffles within windows of a few thousand entries, whose vertices then stay in the cache. */
export function shuffleLocally(values: Int32Array, random: Random): Int32Array {
  for (let index = 1; index < values.length; index++) {
    const other = index - random((index % 4096) + 1);
    const value = values[index];
    values[index] = values[other];
    values[other] = value;
  }
  return values;
}
