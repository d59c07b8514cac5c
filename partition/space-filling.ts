import { activeCellCount, activeCellLookup, type CellGrid, enclosingAxes, type Goal, stretch } from './cells.js';
import { accumulate, partitionSequence } from './equal-loads.js';

/**
 * A curve that fills a cube by filling its octants in turn with turned copies of itself. At 8 * pose + step are
 * the octant visited (bit a set for the far half of axis a) and the pose of the copy in it. The whole has pose 0.
 */
interface Curve {
  readonly octants: Uint8Array;
  readonly poses: Uint8Array;
}

export function hilbert(grid: CellGrid, parts: number, { cellWeights }: Goal): Int32Array {
  return partitionSequence(cellsAlong(hilbertCurve(), grid), parts, cellWeights);
}

export function morton(grid: CellGrid, parts: number, { cellWeights }: Goal): Int32Array {
  // Axis 0 is the longest, so it is halved first.
  const curve = { octants: Uint8Array.of(0, 4, 2, 6, 1, 5, 3, 7), poses: new Uint8Array(8) };
  return partitionSequence(cellsAlong(curve, grid), parts, cellWeights);
}

/** Corners of a cube, each sharing an edge with the next, from corner 0 to its neighbour along axis 0. */
const TOUR = [0, 2, 6, 4, 5, 7, 3, 1];

/** A copy of the Hilbert curve enters its cube at a corner, and leaves at the next corner along an axis. */
interface Pose {
  readonly entry: number;
  readonly axis: number;
}

/** Poses for the copies from `step` on, such that each starts beside the end of the last: the curve's definition. */
function joinCopies(step: number, entry: number): Pose[] | undefined {
  for (let axis = 0; axis < 3; axis++) {
    const exit = entry ^ (1 << axis);
    if (step === 7) {
      if (exit === TOUR[7]) return [{ entry, axis }];
      continue;
    }
    const crossing = TOUR[step] ^ TOUR[step + 1];
    const touchesNext = (exit & crossing) === (TOUR[step + 1] & crossing);
    const rest = touchesNext && joinCopies(step + 1, exit ^ crossing);
    if (rest) return [{ entry, axis }, ...rest];
  }
  return undefined;
}

function hilbertCurve(): Curve {
  const copies = joinCopies(0, 0) as Pose[];
  const curve = { octants: new Uint8Array(24 * 8), poses: new Uint8Array(24 * 8) };
  for (let pose = 0; pose < 24; pose++) {
    const axis = pose >> 3;
    const turn = (corner: number) => (((corner << axis) | (corner >> (3 - axis))) & 7) ^ (pose & 7);
    for (const [step, copy] of copies.entries()) {
      curve.octants[8 * pose + step] = turn(TOUR[step]);
      curve.poses[8 * pose + step] = 8 * ((axis + copy.axis) % 3) + turn(copy.entry);
    }
  }
  return curve;
}

/**
 * Walks the curve, so that nothing is sorted. Cuts cost by the face, whatever a cell's size in metres, so the box is
 * measured in cells and hardly distorted: a long one is a row of cubes, and a thin one fills only their floors.
 */
function cellsAlong({ octants, poses }: Curve, grid: CellGrid): Int32Array {
  const [long, middle, short] = enclosingAxes(grid);
  const tiles = Math.round(long.size / middle.size);
  const width = Math.max(long.size / tiles, middle.size);
  const side = 2 ** Math.ceil(Math.log2(width));
  const height = 2 ** Math.max(Math.ceil(Math.log2(short.size)), Math.round(Math.log2((short.size * side) / width)));
  const [xs, ys, zs] = [stretch(long, tiles * side), stretch(middle, side), stretch(short, height)];
  const [xRows, yRows, zRows] = [rowsBefore(xs, xs.length), rowsBefore(ys, side), rowsBefore(zs, side)];

  const lookup = activeCellLookup(grid);
  const order = new Int32Array(activeCellCount(grid));
  let count = 0;
  const walk = (x: number, y: number, z: number, size: number, pose: number): void => {
    if (size === 1) {
      const place = xs[x] + ys[y] + zs[z];
      const cell = lookup ? lookup[place] : place;
      if (cell >= 0) order[count++] = cell;
      return;
    }
    const half = size >> 1;
    for (let step = 8 * pose; step < 8 * pose + 8; step++) {
      const u = x + (octants[step] & 1) * half;
      const v = y + ((octants[step] >> 1) & 1) * half;
      const w = z + (octants[step] >> 2) * half;
      if (xRows[u + half] > xRows[u] && yRows[v + half] > yRows[v] && zRows[w + half] > zRows[w]) {
        walk(u, v, w, half, poses[step]);
      }
    }
  };
  for (let tile = 0; tile < tiles; tile++) walk(tile * side, 0, 0, side, 0);
  return order;
}

/** How many of the grid's rows lie before each of the curve's points along an axis. */
function rowsBefore(offsets: Int32Array, points: number): Int32Array {
  const rows = new Int32Array(points + 1);
  for (let point = 0; point < offsets.length; point++) rows[point + 1] = offsets[point] < 0 ? 0 : 1;
  accumulate(rows);
  return rows;
}
