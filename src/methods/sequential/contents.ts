import { dot, normalised } from '../../../kernels/formula/dense.js';
import {
  clamp,
  compileKernel,
  forRange,
  type Integer,
  maximum,
  Real,
  read,
  write,
} from '../../../kernels/formula/index.js';
import type { BlackOilCells } from '../../reservoir/black-oil/cells.js';
import type { CellProperties } from '../../reservoir/cell-model.js';
import type { CompositionalCells } from '../../reservoir/compositional/cells.js';
import type { Reservoir } from '../../reservoir/reservoir.js';

/** The amounts that transport conserves, and the way from them to the cells' state. */
export class Contents {
  /** By node and component: surface volumes of immiscible phases, or moles of an equation of state's components. */
  readonly amounts: Float64Array;
  /** The cells, if they have an equation of state. Otherwise each component is a phase. */
  readonly compositional?: CompositionalCells;
  private readonly setShares: () => void;

  constructor(private readonly reservoir: Reservoir) {
    const { rank, domain, physics, cells } = reservoir;
    this.amounts = rank.arena.copy(Float64Array, physics.oldAmounts);
    if (domain.subdomain.hydrocarbon) this.compositional = cells as CompositionalCells;
    this.setShares = compileKernel(rank.arena.memory, 'setShares', [], () =>
      forRange(0, domain.ownedCellCount, (cell) => {
        const volumes = this.unitVolumes(cells.evaluate(cell, true));
        this.writeShares(cell, normalised(this.of(cell).map((amount, c) => maximum(amount, 0).times(volumes[c]))));
      }),
    );
  }

  /** A formula: a cell's amounts. */
  of(cell: Integer): Real[] {
    const { size } = this.reservoir.jacobian;
    return Array.from({ length: size }, (_, c) => read(this.amounts, [cell, size, c]));
  }

  /** A formula: by component, the volume that a unit amount counts as in the shares that make up a cell's state. */
  unitVolumes({ amounts, volumeOf }: CellProperties): Real[] {
    return (
      this.compositional?.layout.volumes.map(Real.of) ??
      amounts.map((_, c) => volumeOf(amounts.map((_, k) => Real.of(Number(k === c)))).value)
    );
  }

  /** The component whose share is a cell's unknown number `unknown`, from 1. */
  componentOf(unknown: number): number {
    const isWater = !this.compositional && unknown === 1 && this.reservoir.cells.components[0] === 'water';
    return isWater ? 0 : unknown;
  }

  /** Collective. Gives the cells the make-up of the owned amounts, at the pressure that they have, and tells the ghosts. */
  settle(): void {
    const { cells, domain, jacobian } = this.reservoir;
    this.setShares();
    cells.settle?.();
    domain.halo.update(cells.state, cells.stateWidth);
    domain.halo.update(this.amounts, jacobian.size);
  }

  /** A kernel, for when a step has been accepted, that scales amounts to within a factor of those that fill their cells. */
  compileLimit(factor: number): () => void {
    const { rank, domain, physics, jacobian } = this.reservoir;
    const { size } = jacobian;
    return compileKernel(rank.arena.memory, 'limitMisfit', [], () =>
      domain.forSelected('all', (cell) => {
        const amounts = this.of(cell);
        const scales = amounts.map((_, c) => read(jacobian.scales, c));
        const full = amounts.map((_, c) => read(physics.oldAmounts, [cell, size, c]));
        const filling = dot(amounts, scales).over(dot(full, scales));
        const scale = clamp(filling, 1 / factor, factor).over(filling);
        for (const [c, amount] of amounts.entries()) write(this.amounts, [cell, size, c], amount.times(scale));
      }),
    );
  }

  private writeShares(cell: Integer, shares: Real[]): void {
    const { compositional } = this;
    const { state } = this.reservoir.cells;
    if (compositional) {
      compositional.layout.write(state, cell, { ...compositional.layout.read(state, cell), shares });
      return;
    }
    const cells = this.reservoir.cells as BlackOilCells;
    const { water, gas } = cells.named(shares);
    cells.layout.write(state, cell, { ...cells.layout.read(state, cell), water, hydrocarbon: gas });
  }
}
