// Lines sample the cells, so the changes that they map back miss what the wells moved by a few per cent. This makes
// the mapping conservative: the cells that changed make up the difference, each in proportion to its change.
import {
  compileKernel,
  forRange,
  type Integer,
  increase,
  type Real,
  read,
  write,
} from '../../../kernels/formula/index.js';
import { sumOf } from '../../common/arithmetic.js';
import { Reduction, sumOverRanks } from '../../parallel/collectives.js';
import type { Flow } from '../sequential/flow.js';
import { vectorVariable } from './vectors.js';

/** Of a cell's leeway, in one step. What that leaves owing is carried into the next. */
const LARGEST_SHARE = 0.5;

export class Conservation {
  /** By owned cell and component: how much the amount may be corrected by. */
  private readonly leeways: Float32Array;
  /** By component: the sum of the amounts, and then of the leeways. */
  private readonly sums: Reduction;
  private readonly initial: Float64Array;
  private readonly shares: Float64Array;
  private readonly addUp: () => void;
  private readonly correct: () => void;

  /** Collective. */
  constructor(private readonly flow: Flow) {
    const { rank, domain, jacobian } = flow.reservoir;
    const { arena, communicator } = rank;
    const { size } = jacobian;
    const { amounts } = flow.contents;
    const components = Array.from({ length: size }, (_, c) => c);
    this.leeways = arena.zeros(Float32Array, domain.ownedCellCount * size);
    this.sums = new Reduction(communicator, arena.zeros(Float64Array, 2 * size));
    this.shares = arena.zeros(Float64Array, size);
    this.addUp = compileKernel(arena.memory, 'addUpAmounts', [], () => {
      const totals = vectorVariable(2 * size);
      forRange(0, domain.ownedCellCount, (cell) =>
        totals.add([amounts, this.leeways].flatMap((array) => components.map((c) => read(array, [cell, size, c])))),
      );
      for (const [k, total] of totals.get().entries()) write(this.sums.values, k, total);
    });
    this.correct = compileKernel(arena.memory, 'correctAmounts', [], () =>
      forRange(0, domain.ownedCellCount, (cell) => {
        for (const c of components)
          increase(amounts, [cell, size, c], read(this.leeways, [cell, size, c]).times(read(this.shares, c)));
      }),
    );
    this.addUp();
    this.initial = this.sums.reduce().slice(0, size);
  }

  /** A formula. */
  allow(cell: Integer, leeways: readonly Real[]): void {
    for (const [c, leeway] of leeways.entries()) write(this.leeways, [cell, leeways.length, c], leeway);
  }

  /**
   * Collective, once the wells' takings are booked. Returns the volume that it corrected as a share of what passed the
   * wells, or NaN if an amount is not finite.
   */
  restore(): number {
    const { withdrawn, delivered, reservoir } = this.flow;
    const { size, scales } = reservoir.jacobian;
    const owed = this.initial.map((amount, c) => amount - delivered[c]);
    const taken = sumOverRanks(reservoir.rank.communicator, withdrawn);
    for (const [k, amount] of taken.entries()) owed[k % size] -= amount;
    this.addUp();
    const sums = this.sums.reduce();
    for (let c = 0; c < size; c++) {
      const share = (owed[c] - sums[c]) / Math.max(sums[size + c], Number.MIN_VALUE);
      this.shares[c] = Math.max(Math.min(share, LARGEST_SHARE), -LARGEST_SHARE);
    }
    this.correct();
    const corrected = sumOf(scales, (scale, c) => Math.abs(this.shares[c]) * sums[size + c] * scale);
    return corrected / (sumOf(taken, (amount, k) => Math.abs(amount) * scales[k % size]) || Infinity);
  }
}
