// Gas rising through thin cells is far more mobile at one saturation than at a slightly lower one, so a fixed chop is
// either too long for it or too short for a front. Each cell therefore finds its own, within a time step.
import { largestMagnitude } from '../../../kernels/formula/dense.js';
import { type Integer, maximum, minimum, type Real, read, select, write } from '../../../kernels/formula/index.js';
import { LARGEST_SATURATION_CHANGE } from '../chops.js';
import type { Domain } from '../domain.js';

const FIRST_REACH = 0.04;
const SHORTEST_REACH = 0.02;
/** After an update that the reach cut short, and that the next one continues. */
const GROWTH = 1.5;
/** When an update turns back on the last one. */
const SHRINKAGE = 0.5;

export class Chop {
  /** For each cell: how far its gas saturation could move, and how far the last update asked. Zeros if none has. */
  private readonly updates: Float32Array;

  constructor(domain: Domain) {
    this.updates = domain.rank.arena.zeros(Float32Array, 2 * domain.ownedCellCount);
  }

  forget(): void {
    this.updates.fill(0);
  }

  /** A formula: how much of a change of the shares is safe, which would change the gas saturation by `gasChange`. */
  allowedPart(cell: Integer, changes: readonly Real[], gasChange: Real): Real {
    const excess = maximum(largestMagnitude(changes).over(LARGEST_SATURATION_CHANGE), this.gasExcess(cell, gasChange));
    return maximum(excess, 1).inverse();
  }

  private gasExcess(cell: Integer, change: Real): Real {
    const [before, last] = [0, 1].map((k) => read(this.updates, [cell, 2, k]));
    const onwards = select(
      last.magnitude().above(before),
      minimum(before.times(GROWTH), LARGEST_SATURATION_CHANGE),
      before,
    );
    const back = maximum(before.times(SHRINKAGE), SHORTEST_REACH);
    const reach = select(before.above(0), select(change.times(last).below(0), back, onwards), FIRST_REACH);
    for (const [k, value] of [reach, change].entries()) write(this.updates, [cell, 2, k], value);
    return change.magnitude().over(reach);
  }
}
