// Chooses coarse points: the first pass of Ruge and Stüben within a rank, then a thinning where ranks meet.
import { integerAt, setInteger, setSingle, singleAt } from '../arrays';

// A point's state. Once numbered, a coarse point's state is its number.
export const COARSE = 0;
export const FINE = -1;
/** Depends on no other point, so it needs no coarse correction. */
export const ISOLATED = -2;
const UNDECIDED = -3;

/** Measures above this share a queue. */
const QUEUES = 64;

/** How many owned points depend on each owned point and ghost (f32, to be added up across ranks). */
export function countDependants(points: i32, dependantStarts: usize, counts: usize): void {
  for (let i = 0; i < points; i++)
    setSingle(counts, i, <f32>(integerAt(dependantStarts, i + 1) - integerAt(dependantStarts, i)));
}

// Queues are circular lists through nodes of four integers: next, previous, measure and state.
function enqueue(nodes: usize, node: usize, measure: i32): void {
  const head = nodes + (min(measure, QUEUES - 1) << 4);
  const last = load<usize>(head, 4);
  store<usize>(node, head);
  store<usize>(node, last, 4);
  store<i32>(node, measure, 8);
  store<usize>(last, node);
  store<usize>(head, node, 4);
}

function unlink(node: usize): void {
  const next = load<usize>(node);
  const previous = load<usize>(node, 4);
  store<usize>(previous, next);
  store<usize>(next, previous, 4);
}

function nodeOf(nodes: usize, point: i32): usize {
  return nodes + ((QUEUES + point) << 4);
}

/** Changes the measure of the undecided points that `point` depends on. Returns the highest queue now in use. */
function adjustMeasures(nodes: usize, starts: usize, columns: usize, point: i32, change: i32, top: i32): i32 {
  let highest = top;
  for (let entry = integerAt(starts, point), end = integerAt(starts, point + 1); entry < end; entry++) {
    const node = nodeOf(nodes, integerAt(columns, entry));
    if (load<i32>(node, 12) !== UNDECIDED) continue;
    const measure = load<i32>(node, 8) + change;
    unlink(node);
    enqueue(nodes, node, measure);
    highest = max(highest, min(measure, QUEUES - 1));
  }
  return highest;
}

/**
 * Repeatedly makes coarse the point that most others depend on, and makes those fine. With `keepUncovered`, points
 * that depend on no coarse point stay coarse. `nodes` has room for four integers for each point and 64 more.
 */
export function splitPoints(
  rows: i32,
  points: i32,
  starts: usize,
  columns: usize,
  dependantStarts: usize,
  dependants: usize,
  counts: usize,
  keepUncovered: bool,
  nodes: usize,
  states: usize,
): void {
  for (let head = nodes; head < nodeOf(nodes, 0); head += 16) {
    store<usize>(head, head);
    store<usize>(head, head, 4);
  }
  for (let point = 0; point < points; point++) {
    const node = nodeOf(nodes, point);
    const isCandidate = point < rows && (keepUncovered || integerAt(starts, point + 1) > integerAt(starts, point));
    store<i32>(node, isCandidate ? UNDECIDED : ISOLATED, 12);
    if (isCandidate) enqueue(nodes, node, <i32>singleAt(counts, point));
  }
  for (let top = QUEUES - 1; top >= 0; ) {
    const head = nodes + (top << 4);
    const node = load<usize>(head);
    if (node === head) {
      top--;
      continue;
    }
    unlink(node);
    if (top === 0 && !keepUncovered) {
      store<i32>(node, FINE, 12);
      continue;
    }
    store<i32>(node, COARSE, 12);
    const point = <i32>((node - nodes) >> 4) - QUEUES;
    for (let entry = integerAt(dependantStarts, point); entry < integerAt(dependantStarts, point + 1); entry++) {
      const dependant = integerAt(dependants, entry);
      const other = nodeOf(nodes, dependant);
      if (load<i32>(other, 12) !== UNDECIDED) continue;
      store<i32>(other, FINE, 12);
      unlink(other);
      top = adjustMeasures(nodes, starts, columns, dependant, 1, top);
    }
    top = adjustMeasures(nodes, starts, columns, point, -1, top);
  }
  for (let point = 0; point < rows; point++) setInteger(states, point, load<i32>(nodeOf(nodes, point), 12));
}

/** Makes fine the coarse points that depend on a coarse ghost among the first `lowerGhosts`, those of lower ranks. */
export function yieldToLowerRanks(rows: i32, starts: usize, columns: usize, lowerGhosts: i32, states: usize): void {
  for (let row = 0; row < rows; row++) {
    if (integerAt(states, row) < COARSE) continue;
    for (let entry = integerAt(starts, row), end = integerAt(starts, row + 1); entry < end; entry++) {
      const column = integerAt(columns, entry);
      if (<u32>(column - rows) < <u32>lowerGhosts && integerAt(states, column) >= COARSE) setInteger(states, row, FINE);
    }
  }
}

/** Returns how many there are. */
export function numberCoarsePoints(rows: i32, first: i32, states: usize): i32 {
  let next = first;
  for (let row = 0; row < rows; row++) {
    const state = integerAt(states, row);
    setInteger(states, row, select(next, state, state >= COARSE));
    next += i32(state >= COARSE);
  }
  return next - first;
}

/** Keeps coarse only the points that a second split, of the numbered coarse points, kept too. */
export function keepTwiceCoarse(rows: i32, secondStates: usize, states: usize): void {
  for (let row = 0; row < rows; row++) {
    const state = integerAt(states, row);
    if (state >= COARSE) setInteger(states, row, integerAt(secondStates, state));
  }
}
