// Single-point upwind transport, in as many explicit substeps as are stable.
import { dot } from '../../../kernels/formula/dense.js';
import {
  choose,
  compileKernel,
  DualRecords,
  decrease,
  forRange,
  type Integer,
  increase,
  maximum,
  Real,
  read,
  realVariable,
  write,
} from '../../../kernels/formula/index.js';
import { Reduction } from '../../parallel/collectives.js';
import type { Flow } from './flow.js';
import { carriedBy, type MovingPhase, packPhases, ratesAcross, unpackPhases } from './phases.js';
import type { Transport } from './transport.js';

const COURANT_NUMBER = 0.9;
/** Slopes say nothing of a phase that is not yet mobile, so a substep may also change a share only by this. */
const LARGEST_CHANGE = 0.1;
const MOST_SUBSTEPS = 100_000;

export class Upwind implements Transport {
  protected readonly size: number;
  private readonly phases: DualRecords;
  /** By node and component: the net outflow, and the amount that a whole share stands for. */
  private readonly outflows: Float64Array;
  protected readonly capacities: Float64Array;
  /** By node: the sum of its outflows' slopes by its own amounts (Coats, 2003), and the volume that leaves it. */
  protected readonly stiffness: Float64Array;
  private readonly leaving: Float64Array;
  /** By node, its amounts over those that would fill it, as the step starts. */
  private readonly firstFilling: Float64Array;
  private readonly wellRates: Float64Array;
  private readonly pace: Reduction;
  private readonly describeCells: (progress: number) => void;
  /** Returns the stable number of substeps in a second. */
  private readonly findRates: () => number;
  private readonly move: (substep: number) => void;

  /** A subclass that `replacesAdvection` leaves here only the wells, and what gravity and capillarity exchange. */
  constructor(
    protected readonly flow: Flow,
    private readonly replacesAdvection = false,
  ) {
    const { rank, domain, jacobian } = flow.reservoir;
    const { arena } = rank;
    const perNode = (width: number): Float64Array => arena.zeros(Float64Array, domain.halo.length * width);
    this.size = jacobian.size;
    this.phases = new DualRecords(perNode);
    [this.outflows, this.capacities] = [perNode(this.size), perNode(this.size)];
    [this.stiffness, this.leaving, this.firstFilling] = [perNode(1), perNode(1), perNode(1)];
    this.wellRates = arena.zeros(Float64Array, flow.withdrawn.length);
    this.pace = new Reduction(rank.communicator, 1);
    this.describeCells = compileKernel(arena.memory, 'describeCells', ['real'], (progress) =>
      domain.forSelected('all', (cell) => this.describe(cell, progress)),
    );
    this.findRates = compileKernel(arena.memory, 'upwindRates', [], () => {
      this.addFaces();
      this.addWells();
      return this.findPace();
    });
    this.move = compileKernel(arena.memory, 'moveAmounts', ['real'], (substep) => {
      const { contents, withdrawn } = flow;
      forRange(0, domain.ownedCellCount * this.size, (i) =>
        decrease(contents.amounts, i, read(this.outflows, i).times(substep)),
      );
      forRange(0, withdrawn.length, (i) => increase(withdrawn, i, read(this.wellRates, i).times(substep)));
    });
  }

  advance(timeStep: number): string | undefined {
    for (let remaining = timeStep; remaining > 0; ) {
      if (remaining < timeStep) this.flow.contents.settle();
      this.pace.values[0] = this.evaluate(1 - remaining / timeStep);
      const count = Math.max(Math.ceil(remaining * this.pace.reduce(1)[0]), 1);
      if (!(count <= MOST_SUBSTEPS)) return `transport would need over ${MOST_SUBSTEPS} substeps`;
      const substep = remaining / count;
      remaining -= substep;
      this.takeSubstep(substep, 1 - remaining / timeStep);
    }
    return undefined;
  }

  /** Collective. Adds the outflows that go with the total fluxes. */
  protected advect?(): void;

  /** Collective. Finds the rates when this share of the step has passed, and returns the rank's stable pace. */
  protected evaluate(progress: number): number {
    this.describeCells(progress);
    this.wellRates.fill(0);
    this.advect?.();
    return this.findRates();
  }

  /** Collective. From the rates last found. */
  protected takeSubstep(substep: number, _progressAtEnd: number): void {
    this.move(substep);
  }

  /**
   * The fluxes bring each cell's filling to 1 over the step, if its fluid keeps its volume. What swells or shrinks on
   * mixing leaves that much faster or slower, so that it cannot pile up where many pore volumes pass.
   */
  private describe(cell: Integer, progress: Real): void {
    const { contents, reservoir } = this.flow;
    const properties = reservoir.cells.evaluate(cell);
    const volumes = contents.unitVolumes(properties);
    const room = dot(properties.amounts, volumes).value;
    const filling = dot(contents.of(cell), volumes).over(room);
    const [first] = choose(
      progress.above(0),
      () => [read(this.firstFilling, cell)],
      () => [filling],
    );
    write(this.firstFilling, cell, first);
    this.phases.write(cell, packPhases(properties, filling.over(first.plus(progress.times(first.negated().plus(1))))));
    for (const [c, volume] of volumes.entries()) {
      write(this.capacities, [cell, this.size, c], room.over(volume));
      write(this.outflows, [cell, this.size, c], 0);
    }
    write(this.stiffness, cell, 0);
    write(this.leaving, cell, 0);
  }

  /** With its unknowns numbered from `first`. */
  protected phasesOf(cell: Integer, first = 0): MovingPhase[] {
    const values = this.phases.read(cell).map((value) => value.renumbered(first));
    return unpackPhases(values, this.size);
  }

  /** A formula: by component, the amounts in a unit volume of what flows from a cell. */
  protected carriedFrom(cell: Integer): Real[] {
    return carriedBy(this.phasesOf(cell));
  }

  protected addOutflow(cell: Integer, flux: Real, rates: readonly Real[], first = 0): void {
    const { size } = this;
    const slopes = rates.slice(1).map((_, index) => {
      const c = this.flow.contents.componentOf(index + 1);
      const slope = rates[c].derivative(first + index + 1).magnitude();
      return slope.over(read(this.capacities, [cell, size, c]));
    });
    for (const [c, rate] of rates.entries()) increase(this.outflows, [cell, size, c], rate);
    increase(this.stiffness, cell, Real.sum(slopes));
    increase(this.leaving, cell, maximum(flux, 0));
  }

  private addFaces(): void {
    this.flow.forFaces((face) => {
      const flux = read(this.flow.fluxes, face.entry);
      const advected = this.replacesAdvection ? Real.of(0) : flux;
      const rates = ratesAcross(this.phasesOf(face.cell), this.phasesOf(face.neighbour, this.size), advected, face);
      const opposite = rates.map((rate) => rate.negated());
      this.addOutflow(face.cell, flux, rates);
      this.addOutflow(face.neighbour, flux.negated(), opposite, this.size);
    });
  }

  private addWells(): void {
    this.flow.forConnections(({ cell, well, flux, rates: injected }) => {
      const produced = (): Real[] => this.carriedFrom(cell).map((amount) => amount.times(flux));
      const rates = choose(flux.above(0), produced, () => [...injected]);
      this.addOutflow(cell, flux, rates);
      for (const [c, rate] of rates.entries()) increase(this.wellRates, [well, this.size, c], rate);
    });
  }

  private findPace(): Real {
    const { domain } = this.flow.reservoir;
    const pace = realVariable();
    forRange(0, domain.ownedCellCount, (cell) => {
      const turnover = read(this.leaving, cell).over(read(domain.poreVolume, cell));
      const changes = Array.from({ length: this.size }, (_, c) => {
        const [outflow, capacity] = [this.outflows, this.capacities].map((array) => read(array, [cell, this.size, c]));
        return outflow.magnitude().over(capacity.times(LARGEST_CHANGE));
      });
      const stable = maximum(read(this.stiffness, cell), turnover).over(COURANT_NUMBER);
      pace.set([pace.get(), stable, ...changes].reduce(maximum));
    });
    return pace.get();
  }
}
