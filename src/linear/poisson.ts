import { Halo } from '../parallel/halo.js';
import type { Arena } from '../parallel/memory.js';
import type { Rank } from '../parallel/rank.js';
import { BlockMatrix, type Triangle } from './block-matrix.js';

/**
 * Collective. The seven-point Laplacian (6 on the diagonal, -1 beside it) on a box with fixed values all around. Points
 * are numbered with x fastest; each rank takes an equal run of them, and builds only those rows.
 */
export function poissonMatrix(rank: Rank, arena: Arena, [nx, ny, nz]: readonly number[]): BlockMatrix {
  const { size } = rank.communicator;
  const layer = nx * ny;
  const starts = Int32Array.from({ length: size + 1 }, (_, part) => Math.floor((layer * nz * part) / size));
  const [first, end] = starts.subarray(rank.communicator.rank);
  const near = new Int32Array(6);
  /** Lists a point's neighbours in `near`, ascending, and returns their number. */
  const findNeighbours = (point: number): number => {
    const i = point % nx;
    const inLayer = point % layer;
    let count = 0;
    if (point >= layer) near[count++] = point - layer;
    if (inLayer >= nx) near[count++] = point - nx;
    if (i > 0) near[count++] = point - 1;
    if (i < nx - 1) near[count++] = point + 1;
    if (inLayer < layer - nx) near[count++] = point + nx;
    if (point < layer * (nz - 1)) near[count++] = point + layer;
    return count;
  };
  const ghosts: number[] = [];
  const isOwned = (point: number): boolean => point >= first && point < end;
  for (let point = Math.max(0, first - layer); point < Math.min(layer * nz, end + layer); point++) {
    if (!isOwned(point) && near.subarray(0, findNeighbours(point)).some(isOwned)) ghosts.push(point);
  }
  const halo = new Halo(rank, arena, starts, Int32Array.from(ghosts));
  const rows = halo.owned;
  const [lower, upper] = [0, 3 * ghosts.length].map((extra) => ({
    starts: arena.zeros(Int32Array, rows + 1),
    columns: arena.reserve(Int32Array, 3 * rows + extra),
  }));
  for (let row = 0, lowerCount = 0, upperCount = 0; row < rows; row++) {
    const count = findNeighbours(first + row);
    for (let k = 0; k < count; k++) {
      if (!isOwned(near[k])) continue;
      if (near[k] < first + row) lower.columns[lowerCount++] = near[k] - first;
      else upper.columns[upperCount++] = near[k] - first;
    }
    for (let k = 0; k < count; k++) if (!isOwned(near[k])) upper.columns[upperCount++] = halo.localNumber(near[k]);
    lower.starts[row + 1] = lowerCount;
    upper.starts[row + 1] = upperCount;
  }
  const triangle = ({ starts, columns }: typeof lower): Triangle => ({
    starts,
    columns: columns.subarray(0, starts[rows]),
    values: arena.reserve(Float32Array, starts[rows]).fill(-1),
  });
  return new BlockMatrix(arena, halo, 1, arena.reserve(Float64Array, rows).fill(6), triangle(lower), triangle(upper));
}
