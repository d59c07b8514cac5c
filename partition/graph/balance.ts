import type { GainQueue } from './gain-queue.js';
import type { Parts } from './parts.js';

/** Load spreads by about one ring of neighbouring parts in a round. */
const SPREADING_ROUNDS = 12;

/** Brings every part within its limit, as far as the vertices' weights allow, at the least cost in cut. */
export function restoreBalance(parts: Parts, queue: GainQueue): void {
  const overloaded = () => parts.room.some((room) => room < 0);
  for (let round = 0; round < SPREADING_ROUNDS && overloaded(); round++) {
    for (let vertex = 0; vertex < parts.graph.size; vertex++) offer(parts, queue, vertex);
    if (!shedQueued(parts, queue)) break;
  }
  while (overloaded() && shedToDistantParts(parts, queue));
}

function offer(parts: Parts, queue: GainQueue, vertex: number): void {
  if (parts.room[parts.partOf[vertex]] < 0 && parts.bestTarget(vertex) >= 0) queue.set(vertex, parts.gain);
}

function moveAndOfferNeighbours(parts: Parts, queue: GainQueue, vertex: number, target: number): void {
  const { offsets, neighbours } = parts.graph;
  parts.move(vertex, target);
  for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) offer(parts, queue, neighbours[edge]);
}

/** Moves queued vertices, and those that they uncover, out of overloaded parts. Says whether any moved. */
function shedQueued(parts: Parts, queue: GainQueue): boolean {
  let moved = false;
  while (queue.size > 0) {
    const promised = queue.topGain;
    const vertex = queue.pop();
    const target = parts.room[parts.partOf[vertex]] < 0 ? parts.bestTarget(vertex) : -1;
    if (target < 0) continue;
    if (parts.gain < promised) queue.set(vertex, parts.gain);
    else {
      moveAndOfferNeighbours(parts, queue, vertex, target);
      moved = true;
    }
  }
  return moved;
}

/** For a graph in separate pieces, or a part whose neighbours are full: the emptiest parts grow a piece elsewhere. */
function shedToDistantParts(parts: Parts, queue: GainQueue): boolean {
  const { room, partOf } = parts;
  const targets = Array.from(room.keys()).sort((a, b) => room[b] - room[a]);
  let next = 0;
  let moved = false;
  for (let vertex = 0; vertex < partOf.length && next < targets.length; vertex++) {
    if (room[partOf[vertex]] >= 0 || !parts.allows(vertex, targets[next])) continue;
    moveAndOfferNeighbours(parts, queue, vertex, targets[next]);
    shedQueued(parts, queue);
    moved = true;
    if (next + 1 < targets.length && room[targets[next]] < room[targets[next + 1]]) next++;
  }
  return moved;
}

/** Gives each empty part a vertex from a part that has several. */
export function fillEmptyParts(parts: Parts): void {
  let vertex = 0;
  for (let part = 0; part < parts.sizes.length; part++) {
    if (parts.sizes[part] > 0) continue;
    while (parts.sizes[parts.partOf[vertex]] < 2) vertex++;
    parts.move(vertex, part);
  }
}
