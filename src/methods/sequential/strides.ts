// A stride is one pressure solve and one transport that may pass over report times. The reports within it are
// interpolated: the cells' pressures and amounts, and the wells' rates, are linear in time.
import { compileKernel, forRange, read, write } from '../../../kernels/formula/index.js';
import { PHASES } from '../../fluid/description.js';
import type { NewtonOutcome } from '../../reservoir/newton.js';
import { rateOf } from '../../reservoir/wells/stream.js';
import type { Flow } from './flow.js';
import { StrideController } from './stride-controller.js';
import type { Transport } from './transport.js';

const LARGEST_DELIVERY_FACTOR = 2;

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
      this.learnDeliveries(length);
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

  /**
   * Collective. The pressure solve sets a producer's rate by what its cells hold, and the transport brings another
   * mixture. Unless the next solve allows for that, a limit on one phase is missed at every stride.
   */
  private learnDeliveries(length: number): void {
    const { wells } = this.flow.reservoir.wells;
    const solved = wells.map(({ stream }) => PHASES.map((phase) => rateOf(phase, stream)));
    this.flow.showInWells(this.flow.withdrawn, length);
    for (const [w, { stream, deliveryFactors }] of wells.entries()) {
      for (const [p, phase] of PHASES.entries()) {
        const found = solved[w][p] > 0 ? rateOf(phase, stream) / solved[w][p] : 1;
        const factor = Math.min(Math.max(found, 1 / LARGEST_DELIVERY_FACTOR), LARGEST_DELIVERY_FACTOR);
        // Going half way damps the noise of the lines.
        deliveryFactors[phase] = Math.sqrt(factor * (deliveryFactors[phase] ?? 1));
      }
    }
  }
}
