// What a pressure solve hands to transport: rates of reservoir volume, which hold through the step.
import {
  compileKernel,
  DualRecords,
  forRange,
  type Integer,
  Real,
  read,
  readInteger,
  when,
  write,
} from '../../../kernels/formula/index.js';
import { sumOverRanks } from '../../parallel/collectives.js';
import type { Reservoir } from '../../reservoir/reservoir.js';
import { LINK } from '../../reservoir/wells/connections.js';
import type { Contents } from './contents.js';
import { type MovingPhase, packPhases, totalFlux, unpackPhases } from './phases.js';

/** Between a cell and a higher-numbered neighbour, which may be a ghost. Both ranks of such a face have it. */
export interface Face {
  readonly cell: Integer;
  readonly neighbour: Integer;
  /** Its place in `Flow.fluxes`, and in the Jacobian's upper triangle. */
  readonly entry: Integer;
  readonly transmissibility: Real;
  /** Half of gravity times the cell's extra depth. */
  readonly halfHead: Real;
}

/** Of a well to an owned cell. Rates are positive into the well, and allow for its downtime. */
interface Connection {
  readonly cell: Integer;
  readonly well: Integer;
  readonly flux: Real;
  /** By component, as the step starts. Where the flux is negative, they are what the cell receives throughout. */
  readonly rates: readonly Real[];
}

export class Flow {
  /** By entry of the upper triangle: all phases together, from the row's cell to the column's, in m³/s. */
  readonly fluxes: Float64Array;
  /** By node: the volume of its amounts that does not fit at the new pressure, and that the fluxes take away. */
  readonly excesses: Float32Array;
  /** For each connection: its cell and well; and its flux and rates. */
  readonly links: Int32Array;
  readonly rates: Float64Array;
  /** By well and component: this rank's part of the step's net production. Zero as the step starts. */
  readonly withdrawn: Float64Array;
  /** By component: the net production of all wells in the steps so far. */
  readonly delivered: Float64Array;
  /** In seconds: how far the wells have delivered, which is when a step starts. */
  time = 0;
  private readonly count: Int32Array;
  private readonly phases: DualRecords;
  /** Also finds the excesses. */
  readonly findPhases: () => void;
  readonly findFluxes: () => void;

  constructor(
    readonly reservoir: Reservoir,
    readonly contents: Contents,
  ) {
    const { rank, domain, jacobian, wells, cells } = reservoir;
    const { arena } = rank;
    const capacity = wells.kernels.links.length / LINK.width;
    this.fluxes = arena.zeros(Float64Array, jacobian.matrix.upper.columns.length);
    this.excesses = arena.zeros(Float32Array, domain.halo.length);
    this.links = arena.zeros(Int32Array, 2 * capacity);
    this.rates = arena.zeros(Float64Array, (jacobian.size + 1) * capacity);
    this.withdrawn = arena.zeros(Float64Array, jacobian.size * domain.subdomain.schedule.wellNames.length);
    this.delivered = new Float64Array(jacobian.size);
    this.count = arena.zeros(Int32Array, 1);
    this.phases = new DualRecords((width) => arena.zeros(Float64Array, domain.halo.length * width));
    this.findPhases = compileKernel(arena.memory, 'findPhases', [], () =>
      domain.forSelected('all', (cell) => {
        const properties = cells.evaluate(cell, true);
        this.phases.write(
          cell,
          packPhases(properties, Real.of(1)).map(({ value }) => value),
        );
        const excesses = contents.of(cell).map((amount, c) => {
          const volume = read(jacobian.pressureWeights, [cell, jacobian.size, c]).times(read(jacobian.scales, c));
          return amount.minus(properties.amounts[c]).times(volume);
        });
        write(this.excesses, cell, Real.sum(excesses));
      }),
    );
    this.findFluxes = compileKernel(arena.memory, 'totalFluxes', [], () =>
      this.forFaces((face) => this.findFlux(face)),
    );
  }

  /** A formula: keeps and returns a face's flux, whose one unknown is the drop in pressure. */
  findFlux(face: Face): Real {
    const { cells } = this.reservoir;
    const [own, other] = [face.cell, face.neighbour].map((cell) => read(cells.state, [cell, cells.stateWidth, 0]));
    const flux = totalFlux(
      this.phasesOf(face.cell),
      this.phasesOf(face.neighbour),
      own.minus(other).asUnknown(0),
      face,
    );
    write(this.fluxes, face.entry, flux);
    return flux;
  }

  /** A formula: a node's phases as the step starts, without derivatives. */
  phasesOf(cell: Integer): MovingPhase[] {
    return unpackPhases(this.phases.read(cell), this.reservoir.jacobian.size);
  }

  get connectionCount(): number {
    return this.count[0];
  }

  /** In a formula. */
  forFaces(body: (face: Face) => void): void {
    const { domain, jacobian, assembly } = this.reservoir;
    const { starts, columns } = jacobian.matrix.upper;
    forRange(0, domain.ownedCellCount, (cell) =>
      forRange(readInteger(starts, cell), readInteger(starts, [cell, 1, 1]), (entry) => {
        const [transmissibility, halfHead] = [0, 1].map((k) => read(assembly.faces, [entry, 2, k]));
        when(transmissibility.above(0), () =>
          body({ cell, neighbour: readInteger(columns, entry), entry, transmissibility, halfHead }),
        );
      }),
    );
  }

  /** In a formula. */
  forConnections(body: (connection: Connection) => void): void {
    const width = this.reservoir.jacobian.size + 1;
    forRange(0, readInteger(this.count, 0), (index) => {
      const [cell, well] = [0, 1].map((k) => readInteger(this.links, [index, 2, k]));
      const [flux, ...rates] = Array.from({ length: width }, (_, k) => read(this.rates, [index, width, k]));
      body({ cell, well, flux, rates });
    });
  }

  /** Collective. Books a step's production. */
  deliver(withdrawn: Float64Array, timeStep: number): void {
    this.time += timeStep;
    for (const [k, amount] of this.showInWells(withdrawn, timeStep).entries())
      this.delivered[k % this.delivered.length] += amount;
  }

  /** Collective. The wells report the mean of what the transport gave them. Returns its sum over the ranks. */
  showInWells(withdrawn: Float64Array, timeStep: number): Float64Array {
    const { jacobian, rank, wells } = this.reservoir;
    const { size, scales } = jacobian;
    const totals = sumOverRanks(rank.communicator, withdrawn);
    for (const well of wells.wells) {
      const onStream = timeStep * (well.settings?.efficiency ?? 0);
      if (onStream > 0) well.deliver(scales.map((scale, c) => (scale * totals[well.place.well * size + c]) / onStream));
    }
    return totals;
  }

  /** From the last assembly. */
  findConnections(): void {
    const { domain, jacobian, wells } = this.reservoir;
    const { size, scales, pressureWeights } = jacobian;
    this.withdrawn.fill(0);
    let count = 0;
    for (const { wellbore, settings, place } of wells.wells) {
      for (let connection = wellbore.start; settings && connection < wellbore.end; connection++) {
        const cell = wells.kernels.links[connection * LINK.width + LINK.cell];
        if (cell >= domain.ownedCellCount) continue;
        let flux = 0;
        for (let c = 0; c < size; c++) {
          const rate = wells.kernels.rates[connection * size + c] * settings.efficiency;
          flux += rate * pressureWeights[cell * size + c];
          this.rates[count * (size + 1) + 1 + c] = rate / scales[c];
        }
        this.rates[count * (size + 1)] = flux;
        this.links[2 * count] = cell;
        this.links[2 * count++ + 1] = place.well;
      }
    }
    this.count[0] = count;
  }
}
