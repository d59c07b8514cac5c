import { rankStarts, sumOverRanks } from '../../parallel/collectives.js';
import type { Halo } from '../../parallel/halo.js';
import type { Arena } from '../../parallel/memory.js';
import type { StrongEntries } from './coarsening.js';

/** Rows all have this many entries, so that the cycle's transfers run without branches. */
const ROW_WIDTH = 4;
/** Coarse vectors have this many more elements, which padding entries point at. */
export const SPARE_POINTS = 32;
/** A point this many strong steps from every coarse point is left to the smoother. */
const MOST_PASSES = 8;

/** A row for each owned point and ghost. */
export interface Interpolation {
  readonly columns: Int32Array;
  readonly weights: Float32Array;
}

export function reserveInterpolation(arena: Arena, halo: Halo): Interpolation {
  const length = ROW_WIDTH * halo.length;
  return { columns: arena.reserve(Int32Array, length), weights: arena.reserve(Float32Array, length) };
}

/** Collective. Gives each row the value of its group. Returns each rank's first coarse number, and their total. */
export function aggregate(scratch: Arena, halo: Halo, groups: Int32Array, result: Interpolation): Int32Array {
  const { kernels, communicator } = halo.rank;
  const starts = rankStarts(communicator, 1 + groups.reduce((last, group) => Math.max(last, group), -1));
  const states = scratch.reserve(Int32Array, halo.length);
  states.set(groups.map((group) => starts[communicator.rank] + group));
  halo.update(states);
  const [columns, weights, support] = [result.columns, result.weights, scratch.reserve(Float32Array, halo.length)];
  kernels.injectCoarsePoints(
    halo.length,
    states.byteOffset,
    columns.byteOffset,
    weights.byteOffset,
    support.byteOffset,
  );
  return starts;
}

/** Collective. Fills `result`, with global coarse numbers for columns. */
export function buildInterpolation(
  scratch: Arena,
  halo: Halo,
  strong: StrongEntries,
  states: Int32Array,
  truncation: number,
  result: Interpolation,
): void {
  const { kernels, communicator } = halo.rank;
  const withSupport = (rows: Interpolation): Interpolation & { support: Float32Array } => ({
    ...rows,
    support: scratch.reserve(Float32Array, halo.length),
  });
  let [old, next] = [withSupport(result), withSupport(reserveInterpolation(scratch, halo))];
  const spread = (improve: boolean): number => {
    const unsupported = kernels.spreadInterpolation(
      halo.owned,
      strong.starts.byteOffset,
      strong.columns.byteOffset,
      strong.magnitudes.byteOffset,
      strong.weightSums.byteOffset,
      states.byteOffset,
      improve,
      truncation,
      old.columns.byteOffset,
      old.weights.byteOffset,
      old.support.byteOffset,
      next.columns.byteOffset,
      next.weights.byteOffset,
      next.support.byteOffset,
    );
    halo.update(next.columns, ROW_WIDTH);
    halo.update(next.weights, ROW_WIDTH);
    halo.update(next.support);
    [old, next] = [next, old];
    return sumOverRanks(communicator, [unsupported])[0];
  };
  kernels.injectCoarsePoints(
    halo.length,
    states.byteOffset,
    old.columns.byteOffset,
    old.weights.byteOffset,
    old.support.byteOffset,
  );
  let unsupported = Infinity;
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    const before = unsupported;
    // The second pass also widens the rows of the first, by way of their fine neighbours.
    unsupported = spread(pass === 1);
    if (pass > 0 && (unsupported === 0 || unsupported === before)) break;
  }
  if (old.columns !== result.columns) {
    result.columns.set(old.columns);
    result.weights.set(old.weights);
  }
}
