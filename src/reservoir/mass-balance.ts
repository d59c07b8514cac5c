import type { Phase } from '../fluid/description.js';
import type { WellReport } from './reports.js';

/** The run's books: what was in place, and what wells have moved since. */
export class MassBalance {
  private readonly injected: number[];
  private readonly produced: number[];
  private inPlace: readonly number[];

  /** A component with less than its `floor` is measured against that, since rounding alone would seem a large error. */
  constructor(
    private readonly components: readonly Phase[],
    private readonly initial: readonly number[],
    private readonly floors: readonly number[],
  ) {
    this.injected = components.map(() => 0);
    this.produced = components.map(() => 0);
    this.inPlace = initial;
  }

  record(wells: readonly WellReport[], timeStep: number, inPlace: readonly number[]): void {
    this.inPlace = inPlace;
    for (const { surfaceRates, efficiency } of wells) {
      for (const [c, component] of this.components.entries()) {
        const amount = surfaceRates[component] * efficiency * timeStep;
        if (amount > 0) this.produced[c] += amount;
        else this.injected[c] -= amount;
      }
    }
  }

  /** The amount that a component's errors are measured against. */
  basis(c: number): number {
    return Math.max(this.initial[c] + this.injected[c], this.floors[c]);
  }

  /** The amount of a component that has come from nothing. */
  created(c: number): number {
    return this.inPlace[c] + this.produced[c] - this.injected[c] - this.initial[c];
  }

  get error(): number {
    return Math.max(...this.components.map((_, c) => Math.abs(this.created(c)) / this.basis(c)));
  }
}
