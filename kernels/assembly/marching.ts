// Sethian's fast marching on a graph whose links each lie along one of three axes, or along none.
import { accumulateCounts, doubleAt, increment, integerAt, setDouble, setInteger, setSingle, singleAt } from './arrays';

const NO_AXIS = 3;
/** A cell's slot is its record's number, from 1, while it is on the front. */
const UNSEEN = 0;
const PASSED = -1;

/** `starts` begin as zeros, two more than the cells. Count all links, then call `spaceLinks`, then list them all. */
export function countLinks(count: i32, from: usize, to: usize, starts: usize): void {
  for (let i = 0; i < count; i++) {
    increment(starts + 4, integerAt(from, i));
    increment(starts + 4, integerAt(to, i));
  }
}

export function spaceLinks(cellCount: i32, starts: usize): void {
  accumulateCounts(starts + 4, cellCount);
}

/**
 * A link is 4 times the neighbour plus the axis, then an f32 delay. Cells lie in `columns` of a plan `nx` wide, and
 * those at one of the `places` are joined with no delay if `joinsInPlace`.
 */
export function listLinks(
  count: i32,
  from: usize,
  to: usize,
  transmissibility: usize,
  storage: usize,
  places: usize,
  nx: i32,
  columns: i32,
  joinsInPlace: bool,
  starts: usize,
  links: usize,
): void {
  for (let i = 0; i < count; i++) {
    const first = integerAt(from, i);
    const second = integerAt(to, i);
    const isInPlace = integerAt(places, first) === integerAt(places, second);
    const apart = abs((integerAt(places, first) % columns) - (integerAt(places, second) % columns));
    const axis = isInPlace ? NO_AXIS : apart === 0 ? 2 : apart === nx ? 1 : apart === 1 ? 0 : NO_AXIS;
    const square = (doubleAt(storage, first) + doubleAt(storage, second)) / (2 * doubleAt(transmissibility, i));
    const delay = isInPlace && joinsInPlace ? f32(0) : f32(sqrt(square));
    for (let side = 0; side < 2; side++) {
      const entry = increment(starts + 4, side ? second : first);
      setInteger(links, 2 * entry, 4 * (side ? first : second) + axis);
      setSingle(links, 2 * entry + 1, delay);
    }
  }
}

// All that a cell needs while it is on the front is in a record, so that the work stays in the cache. For each axis, and
// for none, a record has the time of the passed neighbour that reaches it soonest, and that link's delay.
// An entry of the heap is a time, its cell and its record. Those past the heap's end keep the free records.
function entryAt(heap: usize, at: i32): v128 {
  return v128.load(heap + (at << 4));
}

function place(heap: usize, positions: usize, at: i32, entry: v128): void {
  v128.store(heap + (at << 4), entry);
  setInteger(positions, i32x4.extract_lane(entry, 3), at);
}

function rise(heap: usize, positions: usize, start: i32, entry: v128): void {
  const time = f64x2.extract_lane(entry, 0);
  let at = start;
  for (let parent = (at - 1) >> 1; at > 0 && doubleAt(heap, 2 * parent) > time; parent = (at - 1) >> 1) {
    place(heap, positions, at, entryAt(heap, parent));
    at = parent;
  }
  place(heap, positions, at, entry);
}

/** Leaves `size` entries. */
function removeFirst(heap: usize, positions: usize, size: i32): void {
  const freed = integerAt(heap, 3);
  let at = 0;
  for (let child = 1; child < size; child = 2 * at + 1) {
    if (child + 1 < size) child += i32(doubleAt(heap, 2 * child + 2) < doubleAt(heap, 2 * child));
    place(heap, positions, at, entryAt(heap, child));
    at = child;
  }
  rise(heap, positions, at, entryAt(heap, size));
  setInteger(heap, 4 * size + 3, freed);
}

/** Gives a cell a record, and a place at the end of a heap of `size` entries. */
function enter(cell: i32, size: i32, heap: usize, positions: usize, records: usize, slots: usize): i32 {
  const slot = integerAt(heap, 4 * size + 3) || size + 1;
  place(heap, positions, size, f64x2.replace_lane(i32x4(0, 0, cell, slot), 0, Infinity));
  setInteger(slots, cell, slot);
  for (let axis = 0; axis <= NO_AXIS; axis++) v128.store(records + (slot << 6) + (axis << 4), f64x2.splat(Infinity));
  return slot;
}

/** Solves the sum over the axes of ((τ − τₐ) / δₐ)² = 1, from the passed neighbours, the last of which was at `now`. */
function arrival(record: usize, now: f64): f64 {
  let a: f64 = 0;
  let b: f64 = 0;
  let c: f64 = -1;
  let earliest = doubleAt(record, 2 * NO_AXIS) - now + doubleAt(record, 2 * NO_AXIS + 1);
  for (let axis = 0; axis < NO_AXIS; axis++) {
    const time = doubleAt(record, 2 * axis) - now;
    if (time === Infinity) continue;
    const delay = doubleAt(record, 2 * axis + 1);
    const weight = 1 / (delay * delay);
    a += weight;
    b += weight * time;
    c += weight * time * time;
    if (time + delay < earliest) earliest = time + delay;
  }
  const root = (b + sqrt(b * b - a * c)) / a;
  // Where there is no root, it is NaN and fails this test.
  if (root < earliest) earliest = root;
  return earliest > 0 ? now + earliest : now;
}

/** Starts the front at a cell, with a heap of `size` entries. The heap and the slots begin as zeros. */
export function seedFront(cell: i32, size: i32, heap: usize, positions: usize, records: usize, slots: usize): void {
  enter(cell, size, heap, positions, records, slots);
  setDouble(heap, 2 * size, 0);
}

/** Passes at most `count` cells, writing their `times`, and returns how many are then on the front. */
export function advanceFront(
  count: i32,
  frontSize: i32,
  starts: usize,
  links: usize,
  times: usize,
  heap: usize,
  positions: usize,
  records: usize,
  slots: usize,
): i32 {
  let size = frontSize;
  for (let passed = 0; passed < count && size > 0; passed++) {
    const cell = integerAt(heap, 2);
    const now = doubleAt(heap, 0);
    const start = integerAt(starts, cell);
    const end = integerAt(starts, cell + 1);
    setDouble(times, cell, now);
    setInteger(slots, cell, PASSED);
    removeFirst(heap, positions, --size);
    for (let entry = start; entry < end; entry++) {
      const link = integerAt(links, 2 * entry);
      let slot = integerAt(slots, link >> 2);
      if (slot === PASSED) continue;
      if (slot === UNSEEN) slot = enter(link >> 2, size++, heap, positions, records, slots);
      const record = records + (slot << 6);
      const axis = link & 3;
      const delay = f64(singleAt(links, 2 * entry + 1));
      if (now + delay >= doubleAt(record, 2 * axis) + doubleAt(record, 2 * axis + 1)) continue;
      setDouble(record, 2 * axis, now);
      setDouble(record, 2 * axis + 1, delay);
      const time = arrival(record, now);
      const at = integerAt(positions, slot);
      if (time < doubleAt(heap, 2 * at)) rise(heap, positions, at, f64x2.replace_lane(entryAt(heap, at), 0, time));
    }
  }
  return size;
}
