// Interpolation grows outwards from the coarse points, one strong step in each pass. A row has four columns (global
// coarse numbers, padded with -1) and four f32 weights, largest first. Its support (f32) is its conductance to the
// coarse points; a neighbour counts by that in series with the entry that leads to it, which for two passes on a
// symmetric matrix is the extended+i interpolation of De Sterck, Falgout, Nolting and Yang (2008).
import { fillIntegers, integerAt, setInteger, setSingle, singleAt } from '../arrays';
import { COARSE, FINE, ISOLATED } from './coarsening';

export const ROW_WIDTH = 4;
const SLOTS = 256;
// A hash table of a row's candidate columns, in the page that the allocator leaves free.
const KEYS: usize = 4096;
const SUMS: usize = KEYS + 4 * SLOTS;
const USED: usize = SUMS + 4 * SLOTS;

export function injectCoarsePoints(rows: i32, states: usize, columns: usize, weights: usize, support: usize): void {
  for (let row = 0; row < rows; row++) {
    const state = integerAt(states, row);
    const weight = <f32>i32(state >= COARSE);
    v128.store(columns + (row << 4), i32x4.replace_lane(i32x4.splat(-1), 0, max(state, -1)));
    v128.store(weights + (row << 4), f32x4.replace_lane(f32x4.splat(0), 0, weight));
    setSingle(support, row, weight * f32.MAX_VALUE);
  }
}

function addCandidate(count: i32, column: i32, weight: f32): i32 {
  let slot = <i32>((<u32>column * 0x9e3779b1) >> 24);
  let key = integerAt(KEYS, slot);
  while (i32(key !== column) & i32(key !== -1)) {
    slot = (slot + 1) & (SLOTS - 1);
    key = integerAt(KEYS, slot);
  }
  setInteger(KEYS, slot, column);
  setSingle(SUMS, slot, singleAt(SUMS, slot) + weight);
  setInteger(USED, count, slot);
  return count + i32(key === -1);
}

/** Writes the largest candidates as a row whose weights add up to `total`, and empties the table. */
function keepLargest(count: i32, cutOff: f32, total: f32, columns: usize, weights: usize): void {
  // Positive floats order as integers do, so a weight can carry its slot in its low bits through a branch-free sort.
  let best = i32x4.splat(0);
  for (let i = 0; i < count; i++) {
    const slot = integerAt(USED, i);
    const tagged = i32x4.splat((integerAt(SUMS, slot) & ~(SLOTS - 1)) | slot);
    best = i32x4.max_s(best, i32x4.min_s(tagged, v128.shuffle<i32>(tagged, best, 0, 4, 5, 6)));
  }
  const largest = v128.and(best, i32x4.splat(~(SLOTS - 1)));
  const isKept = f32x4.gt(largest, f32x4.splat(cutOff * f32x4.extract_lane(largest, 0)));
  const kept = v128.and(largest, isKept);
  const pairs = f32x4.add(kept, v128.shuffle<i32>(kept, kept, 2, 3, 0, 1));
  const sum = f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
  v128.store(weights, f32x4.mul(kept, f32x4.splat(sum > 0 ? total / sum : 0)));
  const keys = i32x4(
    integerAt(KEYS, i32x4.extract_lane(best, 0) & (SLOTS - 1)),
    integerAt(KEYS, i32x4.extract_lane(best, 1) & (SLOTS - 1)),
    integerAt(KEYS, i32x4.extract_lane(best, 2) & (SLOTS - 1)),
    integerAt(KEYS, i32x4.extract_lane(best, 3) & (SLOTS - 1)),
  );
  v128.store(columns, v128.or(keys, v128.not(isKept)));
  for (let i = 0; i < count; i++) {
    const slot = integerAt(USED, i);
    setInteger(KEYS, slot, -1);
    setInteger(SUMS, slot, 0);
  }
}

/**
 * One pass, from the old rows to the new. Fine points without support get a row from their strong neighbours', and
 * with `improve` all fine points do. Weights below `cutOff` of a row's largest are dropped. Returns how many fine
 * points are still without support.
 */
export function spreadInterpolation(
  rows: i32,
  starts: usize,
  strongColumns: usize,
  magnitudes: usize,
  weightSums: usize,
  states: usize,
  improve: bool,
  cutOff: f32,
  oldColumns: usize,
  oldWeights: usize,
  oldSupport: usize,
  columns: usize,
  weights: usize,
  support: usize,
): i32 {
  fillIntegers(KEYS, SLOTS, -1);
  fillIntegers(SUMS, SLOTS, 0);
  let unsupported = 0;
  for (let row = 0; row < rows; row++) {
    const at = row << 4;
    if (integerAt(states, row) !== FINE || (!improve && singleAt(oldSupport, row) > 0)) {
      v128.store(columns + at, v128.load(oldColumns + at));
      v128.store(weights + at, v128.load(oldWeights + at));
      setSingle(support, row, singleAt(oldSupport, row));
      continue;
    }
    let count = 0;
    let strong: f32 = 0;
    let isolated: f32 = 0;
    let conductance: f32 = 0;
    for (let entry = integerAt(starts, row), end = integerAt(starts, row + 1); entry < end; entry++) {
      const neighbour = integerAt(strongColumns, entry);
      const magnitude = singleAt(magnitudes, entry);
      const beyond = singleAt(oldSupport, neighbour);
      strong += magnitude;
      isolated += magnitude * <f32>i32(integerAt(states, neighbour) === ISOLATED);
      if (beyond === 0 || count > SLOTS / 2) continue;
      const series = magnitude * (beyond / (beyond + magnitude));
      conductance += series;
      for (let k = neighbour * ROW_WIDTH, last = k + ROW_WIDTH; k < last && integerAt(oldColumns, k) >= 0; k++) {
        count = addCandidate(count, integerAt(oldColumns, k), series * singleAt(oldWeights, k));
      }
    }
    keepLargest(count, cutOff, singleAt(weightSums, row) * (1 - isolated / strong), columns + at, weights + at);
    setSingle(support, row, conductance);
    unsupported += i32(count === 0) & i32(isolated < strong);
  }
  return unsupported;
}
