// A rank's part of the mesh: whole rows along x, its own first and then its copies of other ranks'.
import { partitionGrid } from '../../../partition/partition.js';
import { distinct, Halo } from '../../parallel/halo.js';
import type { Rank } from '../../parallel/rank.js';
import type { Mesh } from './mesh.js';

/** The convolution kernel works in blocks of so many values, and may run that far past a row's end. */
const BLOCK = 24;
/** In spacings: weighted densities deeper in the solid reach no fluid. */
export const SKIN = 3;

/** Whether the free energy is evaluated so far out, at a node numbered `node` along an axis. */
export const isWithinReach = ({ axes, reach }: Mesh, axis: number, node: number): boolean =>
  axes[axis].beyond(node, 'bulk', 'wall') <= reach;

/**
 * A convolution runs from a row's first node that is more than `depth` from the walls to its last, through any solid
 * between, and over a margin at each end. Rows are sampled once in each radius.
 */
function convolvedLength(mesh: Mesh, j: number, k: number, depth: number): number {
  const { reach, axes } = mesh;
  const isClear = (i: number): boolean => mesh.distance(i, j, k) > depth;
  let [first, last] = [0, axes[0].inside - 1];
  while (first <= last && !isClear(first)) first += reach;
  while (last > first && !isClear(last)) last -= reach;
  return first > axes[0].inside - 1 ? 0 : Math.max(last - first, 0) + 2 * reach + BLOCK / 2;
}

/** Each row's rank. A row weighs as much as its two convolutions cost; solid ones little. */
function partitionRows(mesh: Mesh, ranks: number): Int32Array {
  const [, y, z] = mesh.axes;
  const cellWeights = new Float64Array(y.stored * z.stored).fill(1);
  if (ranks === 1) return new Int32Array(cellWeights.length);
  for (let k = z.first, row = 0; k <= z.last; k++) {
    for (let j = y.first; j <= y.last; j++, row++) {
      if (!isWithinReach(mesh, 1, j) || !isWithinReach(mesh, 2, k)) continue;
      cellWeights[row] += convolvedLength(mesh, j, k, -SKIN);
      // The second is only for unknowns, of which there are none outside the domain.
      if (y.beyond(j, 'bulk') + z.beyond(k, 'bulk') === 0)
        cellWeights[row] += convolvedLength(mesh, j, k, mesh.radius - 1);
    }
  }
  const parts = Math.min(ranks, cellWeights.length);
  return partitionGrid({ dimensions: [y.stored, z.stored, 1] }, parts, { method: 'bisection', cellWeights });
}

export class Subdomain {
  readonly halo: Halo;
  /** Where each owned row is along y and z. */
  readonly rows: (readonly [number, number])[] = [];
  /** The values in a row: a radius of images, the stored nodes, another radius of images, and slack. */
  readonly stride: number;
  /** For each owned row and step: four times the local row there, plus 1 if it is mirrored in y and 2 if in z. */
  readonly neighbours: Int32Array;
  private readonly localRows: Int32Array;

  /** Collective. */
  constructor(
    readonly rank: Rank,
    readonly mesh: Mesh,
    readonly steps: readonly (readonly [number, number])[],
  ) {
    const { communicator, arena } = rank;
    const [x, y, z] = mesh.axes;
    this.stride = 4 * Math.ceil((x.stored + 2 * mesh.reach + BLOCK) / 4);
    const owners = partitionRows(mesh, communicator.size);
    const starts = new Int32Array(communicator.size + 1);
    for (const owner of owners) starts[owner + 1]++;
    for (let peer = 0; peer < communicator.size; peer++) starts[peer + 1] += starts[peer];
    const next = starts.slice();
    const numbers = owners.map((owner) => next[owner]++);
    for (const [row, owner] of owners.entries()) {
      if (owner === communicator.rank)
        this.rows.push([y.first + (row % y.stored), z.first + Math.floor(row / y.stored)]);
    }
    const isGhost = new Uint8Array(owners.length);
    this.forEachNeighbour((j, k) => {
      isGhost[this.rowAt(j, k)] = Number(owners[this.rowAt(j, k)] !== communicator.rank);
    });
    this.halo = new Halo(rank, arena, starts, distinct(numbers.filter((_, row) => isGhost[row])));
    this.localRows = numbers.map((number) => this.halo.localNumber(number));
    this.neighbours = arena.reserve(Int32Array, this.rows.length * steps.length);
    this.forEachNeighbour((j, k, entry) => {
      this.neighbours[entry] =
        4 * this.localRows[this.rowAt(j, k)] + Number(y.isMirrored(j)) + 2 * Number(z.isMirrored(k));
    });
  }

  /** Where in its row a node, or an image up to a radius beyond the stored ones, is kept. */
  column(i: number): number {
    return i - this.mesh.axes[0].first + this.mesh.reach;
  }

  /** Where in a field the home of a node in or near an owned row is kept. */
  place(i: number, j: number, k: number): number {
    return this.localRows[this.rowAt(j, k)] * this.stride + this.column(this.mesh.axes[0].home(i));
  }

  private rowAt(j: number, k: number): number {
    const { 1: y, 2: z } = this.mesh.axes;
    return y.home(j) - y.first + y.stored * (z.home(k) - z.first);
  }

  private forEachNeighbour(visit: (j: number, k: number, entry: number) => void): void {
    let entry = 0;
    for (const row of this.rows) for (const step of this.steps) visit(row[0] + step[0], row[1] + step[1], entry++);
  }
}
