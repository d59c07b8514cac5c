// A stride is one pressure solve and one transport that may pass over report times. The reports within it are
// interpolated: the cells' pressures and amounts, and the wells' rates, are linear in time.
import { compileKernel, forRange, read, write } from '../../../kernels/formula/index.js';
import type { NewtonOutcome } from '../../reservoir/newton.js';
import type { Flow } from './flow.js';
import { StrideController } from './stride-controller.js';
import type { Transport } from './transport.js';

export class Strides {
  readonly controller: StrideController;
  /** The last step's part of `flow.withdrawn`. */
  readonly withdrawn: Float64Array;
  private readonly earlyExcess: Float64Array;
  /** Each keeps or blends the owned cells' pressures and amounts. An end is 0 or 1. */
  private readonly keepEnd: (end: number) => void;
  private readonly interpolate: (share: number) => void;

  constructor(
    private readonly flow: Flow,
    { stretch, earlyExcess }: NonNullable<Transport['strides']>,
    /** Collective. Takes the pressures and amounts through a stride. */
    private readonly move: (length: number) => NewtonOutcome,
  ) {
    const { rank, domain, cells, jacobian } = flow.reservoir;
    const { arena } = rank;
    const { size } = jacobian;
    this.controller = new StrideController(domain.subdomain.schedule.reportSteps, stretch);
    this.withdrawn = new Float64Array(flow.withdrawn.length);
    this.earlyExcess = earlyExcess;
    const parts = [
      { values: cells.state, width: cells.stateWidth, at: 0 },
      ...Array.from({ length: size }, (_, at) => ({ values: flow.contents.amounts, width: size, at })),
    ];
    const owned = domain.ownedCellCount;
    const ends = arena.reserve(Float64Array, 2 * owned * parts.length);
    this.keepEnd = compileKernel(arena.memory, 'keepEnd', ['integer'], (end) =>
      forRange(0, owned, (cell) => {
        for (const [k, { values, width, at }] of parts.entries())
          write(ends, [end.times(owned).plus(cell), parts.length, k], read(values, [cell, width, at]));
      }),
    );
    this.interpolate = compileKernel(arena.memory, 'interpolateStride', ['real'], (share) =>
      forRange(0, owned, (cell) => {
        for (const [k, { values, width, at }] of parts.entries()) {
          const [first, last] = [cell, cell.plus(owned)].map((row) => read(ends, [row, parts.length, k]));
          write(values, [cell, width, at], last.minus(first).times(share).plus(first));
        }
      }),
    );
  }

  /** Collective. Takes the step that the controller has chosen. */
  take(timeStep: number): NewtonOutcome {
    const { length, done } = this.controller.stride;
    const isPart = timeStep < length;
    let outcome: NewtonOutcome = { iterations: 0, linearIterations: 0 };
    if (done === 0) {
      if (isPart) this.keepEnd(0);
      outcome = this.move(length);
      if (outcome.failure) return outcome;
      if (isPart) this.keepEnd(1);
    }
    const [from, to] = [done / length, (done + timeStep) / length];
    if (isPart) this.interpolate(to);
    for (const [k, whole] of this.flow.withdrawn.entries()) {
      // Any steeper, and the rate would change its sign.
      const tilt = Math.max(Math.min(2 * this.earlyExcess[k], Math.abs(whole)), -Math.abs(whole));
      this.withdrawn[k] = (to - from) * (whole + tilt * (1 - from - to));
    }
    return outcome;
  }
}
