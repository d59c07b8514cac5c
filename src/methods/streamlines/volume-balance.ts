// The streamlines' pressure equation. Lines need only total fluxes, so a face is one number and not a block of
// components, and a small change of pressure needs no flash. The engine's equations are left with the wells alone.
import { dot } from '../../../kernels/formula/dense.js';
import {
  compileKernel,
  decrease,
  forRange,
  type Integer,
  increase,
  maximum,
  Real,
  read,
  readInteger,
  realVariable,
  when,
  write,
} from '../../../kernels/formula/index.js';
import type { BlockMatrix } from '../../linear/block-matrix.js';
import { Reduction } from '../../parallel/collectives.js';
import { choppedPressure } from '../../reservoir/chops.js';
import { LINK } from '../../reservoir/wells/connections.js';
import type { Face, Flow } from '../sequential/flow.js';
import { carriedBy } from '../sequential/phases.js';
import type { PressureEquation } from '../sequential/pressure.js';
import { Shrinkage } from './shrinkage.js';

/** The mean relative change of pressure up to which the cells' properties are taken as linear in it. */
const LINEAR_RANGE = 0.02;
/** Of the volume that crosses a face. */
const LARGEST_SHRINKAGE = 0.75;

const shrinkageOf = (growth: Real): Real => growth.magnitude().minus(growth).times(0.5);

export class VolumeBalance implements PressureEquation {
  readonly outflows: Float64Array;
  /** By node: the rate at which a finite volume's inflow would shrink. */
  private readonly shrinkages: Float64Array;
  /** By face: the slope of its flux by the drop in pressure, and the share by which it grows in its cell or neighbour. */
  private readonly faces: Float32Array;
  /** By owned cell: the volume that a unit rise of pressure makes room for, in a second of the step. */
  private readonly storage: Float32Array;
  private readonly sum: Reduction;
  private readonly clearEquations: () => void;
  private readonly movePressures: (share: number, timeStep: number) => number;
  private readonly sumExcesses: () => number;
  /** Returns the sum of the shrinkages. */
  private readonly findOutflows: (timeStep: number) => number;
  private readonly flashWellCells?: () => void;
  private addSlopes?: (keptShare: number) => void;
  /** Only where volumes change on mixing. */
  private readonly mixing?: Shrinkage;
  /** The mean relative change of pressure since the cells were evaluated. */
  private drift = 0;

  constructor(
    private readonly flow: Flow,
    readonly tolerances: PressureEquation['tolerances'],
  ) {
    const { rank, domain, jacobian, assembly, cells, correction, wells } = flow.reservoir;
    const { arena } = rank;
    const { size, matrix, residual } = jacobian;
    const owned = domain.ownedCellCount;
    const sumOverCells = (term: (cell: Integer) => Real): Real => {
      const total = realVariable();
      forRange(0, owned, (cell) => total.add(term(cell)));
      return total.get();
    };
    [this.outflows, this.shrinkages] = [0, 1].map(() => arena.zeros(Float64Array, domain.halo.length));
    this.faces = arena.zeros(Float32Array, 3 * flow.fluxes.length);
    this.storage = arena.zeros(Float32Array, owned);
    this.sum = new Reduction(rank.communicator, 1);
    const findStorage = compileKernel(arena.memory, 'findStorage', [], () =>
      forRange(0, owned, (cell) => {
        const slopes = Array.from({ length: size }, (_, c) => read(matrix.diagonal, [cell, size * size, c]));
        write(this.storage, cell, dot(this.weightsOf(cell), slopes));
      }),
    );
    this.clearEquations = compileKernel(arena.memory, 'clearEquations', [], () =>
      forRange(0, owned, (cell) => {
        for (let c = 0; c < size; c++) {
          write(residual, [cell, size, c], 0);
          write(matrix.diagonal, [cell, size * size, c], 0);
        }
      }),
    );
    assembly.replaceFluxes(() => () => {
      findStorage();
      this.clearEquations();
    });
    this.movePressures = compileKernel(arena.memory, 'movePressures', ['real', 'real'], (share, timeStep) =>
      sumOverCells((cell) => {
        const before = read(cells.state, [cell, cells.stateWidth, 0]);
        const after = choppedPressure(before, read(correction, [cell, size, 0]).times(share).negated());
        write(cells.state, [cell, cells.stateWidth, 0], after);
        decrease(flow.excesses, cell, after.minus(before).times(read(this.storage, cell)).times(timeStep));
        return after.over(before).minus(1).magnitude();
      }),
    );
    this.sumExcesses = compileKernel(arena.memory, 'sumExcesses', [], () =>
      sumOverCells((cell) => read(flow.excesses, cell)),
    );
    this.findOutflows = compileKernel(arena.memory, 'volumeOutflows', ['real'], (timeStep) => {
      forRange(0, owned, (cell) => {
        write(this.outflows, cell, read(flow.excesses, cell).over(timeStep).negated());
        write(this.shrinkages, cell, 0);
      });
      flow.forFaces((face) => this.cross(face));
      return sumOverCells((cell) => read(this.shrinkages, cell));
    });
    const { layout } = flow.contents.compositional ?? {};
    if (!layout) return;
    this.mixing = new Shrinkage();
    const { links } = wells.kernels;
    this.flashWellCells = compileKernel(arena.memory, 'flashWellCells', [], () =>
      forRange(0, links.length / LINK.width, (link) => {
        const cell = readInteger(links, [link, LINK.width, LINK.cell]);
        when(cell.below(owned), () => layout.whenUnsettled(cells.state, cell, () => layout.flash(cells.state, cell)));
      }),
    );
  }

  assemble(timeStep: number, iteration: number): void {
    const { flow, mixing, outflows, shrinkages } = this;
    const { cells, domain, wells, rank } = flow.reservoir;
    const isLinear = iteration > 0 && this.drift < LINEAR_RANGE;
    if (iteration > 0) {
      if (isLinear) this.flashWellCells?.();
      else cells.settle?.();
      domain.halo.update(cells.state, cells.stateWidth);
    }
    if (isLinear) {
      rank.stopwatch.enter('wells');
      this.clearEquations();
      wells.assemble();
    } else {
      flow.reservoir.assemble();
      rank.stopwatch.enter('properties');
      flow.findPhases();
      this.drift = 0;
    }
    rank.stopwatch.enter('fluxes');
    const expected = this.overRanks(this.findOutflows(timeStep));
    mixing?.follow(expected, () => this.overRanks(this.sumExcesses()));
    const at = outflows.byteOffset;
    rank.kernels.combine(domain.ownedCellCount, at, 1, at, mixing?.share ?? 1, shrinkages.byteOffset);
    rank.stopwatch.enter('update');
  }

  addTo(matrix: BlockMatrix): void {
    const { rank, domain, assembly } = this.flow.reservoir;
    this.addSlopes ??= compileKernel(rank.arena.memory, 'addVolumeSlopes', ['real'], (keptShare) => {
      forRange(0, domain.ownedCellCount, (cell) => increase(matrix.diagonal, cell, read(this.storage, cell)));
      this.flow.forFaces(({ cell, neighbour, entry }) => {
        const [slope, ...growths] = [0, 1, 2].map((k) => read(this.faces, [entry, 3, k]));
        const [own, other] = growths.map((growth) => {
          const change = growth.minus(shrinkageOf(growth).times(keptShare.minus(1)));
          return slope.times(change.plus(1)).roundedToSingle();
        });
        write(matrix.upper.values, entry, own.negated());
        increase(matrix.diagonal, cell, own);
        write(matrix.lower.values, readInteger(assembly.mirrors, entry), other.negated());
        increase(matrix.diagonal, neighbour, other);
      });
    });
    this.addSlopes(this.mixing?.share ?? 1);
  }

  correct(share: number, timeStep: number): void {
    this.drift += this.overRanks(this.movePressures(share, timeStep)) / this.flow.reservoir.domain.fieldCellCount;
  }

  /** Once the fluids have moved. */
  accept(timeStep: number): void {
    this.mixing?.accept(timeStep);
  }

  private overRanks(term: number): number {
    this.sum.values[0] = term;
    return this.sum.reduce()[0];
  }

  private weightsOf(cell: Integer): Real[] {
    const { size, pressureWeights } = this.flow.reservoir.jacobian;
    return Array.from({ length: size }, (_, c) => read(pressureWeights, [cell, size, c]));
  }

  private cross(face: Face): void {
    const { flow } = this;
    const { scales } = flow.reservoir.jacobian;
    const { cell, neighbour, entry } = face;
    const flux = flow.findFlux(face);
    const isBack = flux.below(0);
    const step = neighbour.minus(cell).times(isBack);
    const [upstream, downstream] = [cell.plus(step), neighbour.minus(step)];
    const carried = carriedBy(flow.phasesOf(upstream)).map((amount, c) => amount.times(read(scales, c)));
    const growth = maximum(dot(this.weightsOf(downstream), carried).minus(1), -LARGEST_SHRINKAGE);
    const [volume, shrinkage] = [flux.value.magnitude(), shrinkageOf(growth)];
    increase(this.outflows, upstream, volume);
    decrease(this.outflows, downstream, volume.times(growth.plus(shrinkage).plus(1)));
    increase(this.shrinkages, downstream, volume.times(shrinkage));
    const inCell = growth.times(Real.fromInteger(isBack));
    for (const [k, value] of [flux.derivative(0), inCell, growth.minus(inCell)].entries())
      write(this.faces, [entry, 3, k], value);
  }
}
