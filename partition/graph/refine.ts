import { restoreBalance } from './balance.js';
import { GainQueue } from './gain-queue.js';
import type { Parts } from './parts.js';
import { type Random, repeatableRandom, shuffleLocally } from './random.js';

const MOST_PASSES = 10;
/** Passes end when one lowers the cut by less than this share. */
const WORTHWHILE = 0.002;
/** A search gives up after this many moves that leave the cut above its best. */
const PATIENCE = 30;
/** Searches start where this share of a vertex's edge weight is cut; from a flat boundary they seldom gain. */
const PROMISING = 0.3;

/**
 * Balances the parts, then lowers the cut by Fiduccia-Mattheyses searches: each starts from one boundary vertex,
 * makes the best moves nearby even at a loss, and goes back to the best state that it saw. Returns the cut.
 */
export function refineBoundaries(parts: Parts, random: Random = repeatableRandom()): number {
  const { size, offsets, neighbours } = parts.graph;
  const queue = new GainQueue(size);
  restoreBalance(parts, queue);
  const movedInPass = new Uint8Array(size);
  const trail = new Int32Array(2 * PATIENCE);

  const search = (start: number, pass: number): number => {
    let [gained, best, undecided] = [0, 0, 0];
    queue.set(start, parts.gain);
    while (queue.size > 0 && undecided < trail.length) {
      const promised = queue.topGain;
      const vertex = queue.pop();
      const target = parts.bestTarget(vertex);
      if (target < 0) continue;
      if (parts.gain < promised) {
        queue.set(vertex, parts.gain);
        continue;
      }
      gained += parts.gain;
      trail[undecided++] = vertex;
      trail[undecided++] = parts.partOf[vertex];
      parts.move(vertex, target);
      movedInPass[vertex] = pass;
      // Moves that gain nothing are kept: on a regular grid they carry a step in a boundary to where it vanishes.
      if (gained >= best) {
        best = gained;
        undecided = 0;
      }
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        const next = neighbours[edge];
        if (movedInPass[next] === pass || parts.partOf[next] === target) continue;
        if (parts.bestTarget(next) >= 0) queue.set(next, parts.gain);
      }
    }
    for (; undecided > 0; undecided -= 2) parts.move(trail[undecided - 2], trail[undecided - 1]);
    queue.clear();
    return best;
  };

  let cut = parts.cut();
  const starts = new Int32Array(size);
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    const before = cut;
    for (const start of shuffleLocally(promisingVertices(parts, starts), random)) {
      if (movedInPass[start] !== pass && parts.bestTarget(start) >= 0) cut -= search(start, pass);
    }
    if (before - cut <= WORTHWHILE * before) break;
  }
  return cut;
}

function promisingVertices({ graph, partOf }: Parts, found: Int32Array): Int32Array {
  const { size, offsets, neighbours, edgeWeights } = graph;
  let count = 0;
  for (let vertex = 0; vertex < size; vertex++) {
    let outside = 0;
    let all = 0;
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
      all += edgeWeights[edge];
      if (partOf[neighbours[edge]] !== partOf[vertex]) outside += edgeWeights[edge];
    }
    if (outside > PROMISING * all) found[count++] = vertex;
  }
  return found.subarray(0, count);
}
