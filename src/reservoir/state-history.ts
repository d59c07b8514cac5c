import { compileKernel, read, realVariable, write } from '../../kernels/formula/index.js';
import { Reduction } from '../parallel/collectives.js';
import type { CellModel } from './cell-model.js';
import type { Domain } from './domain.js';

/** How much a step changed. Means are over the pore volume. */
export interface StepChange {
  readonly meanSaturation: number;
  readonly meanPressure: number;
}

/** Moves the cells' state, and keeps the last accepted one and the change that led to it. */
export class StateHistory {
  /** For each owned cell's unknowns. */
  readonly lastChange: Float32Array;
  private readonly accepted: Float64Array;
  private readonly sums: Reduction;
  private readonly applyCorrection: (share: number) => void;
  private readonly applyLastChange: (share: number) => void;
  private readonly findChange: () => void;

  constructor(
    private readonly domain: Domain,
    private readonly model: CellModel,
    correction: Float64Array,
  ) {
    const { arena, communicator } = domain.rank;
    const size = model.components.length;
    const lastChange = arena.zeros(Float32Array, domain.ownedCellCount * size);
    const sums = arena.zeros(Float64Array, 3);
    this.lastChange = lastChange;
    this.accepted = arena.copy(Float64Array, model.state);
    this.sums = new Reduction(communicator, sums);
    const compileUpdate = (changes: Float64Array | Float32Array): ((share: number) => void) =>
      compileKernel(arena.memory, 'updateCells', ['real'], (share) =>
        domain.forCells(0, domain.ownedCellCount, (cell) => {
          const change = model.components.map((_, u) => read(changes, [cell, size, u]).times(share));
          model.update(cell, change);
        }),
      );
    this.applyCorrection = compileUpdate(correction);
    this.applyLastChange = compileUpdate(lastChange);
    this.findChange = compileKernel(arena.memory, 'findChange', [], () => {
      const totals = Array.from(sums, () => realVariable());
      domain.forCells(0, domain.ownedCellCount, (cell) => {
        const { unknowns, saturation } = model.changeSince(cell, this.accepted);
        const poreVolume = read(domain.poreVolume, cell);
        for (const [u, change] of unknowns.entries()) write(lastChange, [cell, size, u], change);
        totals[0].add(poreVolume);
        for (const [k, change] of [saturation, unknowns[0].magnitude()].entries()) {
          totals[1 + k].add(change.times(poreVolume));
        }
      });
      for (const [k, total] of totals.entries()) write(sums, k, total.get());
    });
  }

  /** Subtracts a share of the Newton correction. */
  correct(share: number): void {
    this.applyCorrection(-share);
    this.domain.halo.update(this.model.state, this.model.stateWidth);
  }

  /** Repeats a share of the last step's change, as a first guess. */
  extrapolate(share: number): void {
    this.applyLastChange(share);
    this.domain.halo.update(this.model.state, this.model.stateWidth);
  }

  accept(): StepChange {
    this.findChange();
    this.accepted.set(this.model.state);
    const [poreVolume, saturation, pressure] = this.sums.reduce();
    return { meanSaturation: saturation / poreVolume, meanPressure: pressure / poreVolume };
  }

  /** Takes the current state as the accepted one, with no step to it. */
  resume(): void {
    this.accepted.set(this.model.state);
  }

  restore(): void {
    this.model.state.set(this.accepted);
  }
}
