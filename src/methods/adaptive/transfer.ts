// Moves amounts for a unit of pore volume between levels. Both ways keep each parent's total.
import {
  choose,
  type Integer,
  Real,
  type RealLike,
  read,
  realVariable,
  write,
} from '../../../kernels/formula/index.js';
import type { Blocks, ListKernel } from './blocks.js';

interface TransferOptions {
  /** Values that children take as they are, with no slope. */
  readonly flat?: readonly number[];
  /** The values at an earlier time, for `prolong` to blend with. */
  readonly earlier?: Float64Array;
}

/** The one nearer zero, or zero if their signs differ. Signs are too irregular to branch on. */
export function minmod(a: Real, b: Real): Real {
  const [sum, gap] = [a.plus(b), a.minus(b).magnitude()];
  const [twiceLow, twiceHigh] = [sum.minus(gap), sum.plus(gap)];
  return twiceLow.plus(twiceLow.magnitude()).plus(twiceHigh.minus(twiceHigh.magnitude())).times(0.25);
}

export class Transfer {
  private readonly fromChildren: ListKernel;
  private readonly toChildren: ListKernel;

  /** `values` has `width` numbers for each block. */
  constructor(blocks: Blocks, values: Float64Array, width: number, { flat = [], earlier }: TransferOptions = {}) {
    const { poreVolume, offsets } = blocks;
    const slots = Array.from({ length: width }, (_, k) => k);
    this.fromChildren = blocks.compileOver('restrict', (parent, _, level) => {
      const sums = slots.map(() => realVariable());
      blocks.forChildren(level, parent, (child) => {
        for (const k of slots) sums[k].add(read(values, [child, width, k]).times(read(poreVolume, child)));
      });
      const perVolume = read(poreVolume, parent).inverse();
      for (const k of slots) write(values, [parent, width, k], sums[k].get().times(perVolume));
    });
    this.toChildren = blocks.compileOver('prolong', (parent, lag, level) => {
      const valueAt = (at: Integer, k: number): Real => {
        const now = read(values, [at, width, k]);
        return earlier ? now.plus(read(earlier, [at, width, k]).minus(now).times(lag)) : now;
      };
      const means = slots.map((k) => valueAt(parent, k));
      const slopes = [1, blocks.shapeOf(level).stride].map((step) => {
        const [low, high] = [parent.minus(step), parent.plus(step)];
        const slope = (mean: Real, k: number): RealLike =>
          flat.includes(k) ? 0 : minmod(mean.minus(valueAt(low, k)), valueAt(high, k).minus(mean));
        const isInside = read(poreVolume, low).above(0).and(read(poreVolume, high).above(0));
        return choose(
          isInside,
          () => means.map(slope),
          () => slots.map(() => 0),
        );
      });
      blocks.forChildren(level, parent, (child) => {
        const place = [0, 1].map((axis) => read(offsets, [child, 2, axis]));
        for (const k of slots) {
          write(values, [child, width, k], means[k].plus(Real.sum(place.map((at, axis) => slopes[axis][k].times(at)))));
        }
      });
    });
  }

  /** Gives a list of a level's blocks the means of their children. */
  restrict(level: number, parents: Int32Array): void {
    this.fromChildren(parents, 0, level);
  }

  /** Fills the children of a list of a level's blocks, with limited slopes. `lag` is the share of `earlier`. */
  prolong(level: number, parents: Int32Array, lag = 0): void {
    this.toChildren(parents, lag, level);
  }
}
