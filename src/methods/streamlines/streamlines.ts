// Transport along streamlines. Lines from well to well give the production, partial lines fill the gaps between them,
// and kriging does the rest.
import {
  choose,
  compileKernel,
  forRange,
  type Integer,
  maximum,
  Real,
  read,
  select,
  write,
} from '../../../kernels/formula/index.js';
import { hasCapillaryPressure } from '../../fluid/curves.js';
import type { BlackOilCells } from '../../reservoir/black-oil/cells.js';
import type { FieldSource } from '../../reservoir/cell-fields.js';
import { cartesianFaces } from '../sequential/cartesian-faces.js';
import type { Flow } from '../sequential/flow.js';
import type { Transport } from '../sequential/transport.js';
import { Bundles, largestBundle } from './bundles.js';
import { Conservation } from './conservation.js';
import { Coverage } from './coverage.js';
import { Estimates } from './estimates.js';
import { Field } from './field.js';
import { GasFlood } from './gas-flood.js';
import { Kriging } from './kriging.js';
import { FIRST_NODE, LineSolver } from './line-solver.js';
import { type LineParts, Lines } from './lines.js';
import { type Allocation, allocate, drawLines, type StreamlineResults } from './results.js';
import { Segregation } from './segregation.js';
import { NEVER, Tracer } from './tracer.js';
import { scaled, sum } from './vectors.js';
import { VolumeBalance } from './volume-balance.js';
import { Waterflood } from './waterflood.js';
import { Wells } from './wells.js';

export interface StreamlineSettings {
  readonly method: 'streamlines';
  /** From well to well. */
  readonly lines?: number;
  /** Nodes at a front, for each step's worth of time of flight. */
  readonly resolution: number;
}

/** Of the flow through a cell: the imbalance that the pressure solve may leave, well below the noise of the lines. */
const CELL_TOLERANCE = 3e-3;
/** Of what passes the wells: the net imbalance that it may leave, for the next step to take up. */
const NET_TOLERANCE = 1e-2;
/** Lines have less error in time than backward Euler, so their steps may be this many times as long. */
const STRETCH = 3;
/** The most times too full or too empty that a cell may start a step. Putting more right at once would upset the flow. */
const LARGEST_MISFIT = 1.5;
const CELLS_PER_LINE = 1000;
/** Fewer make noisy rates; lines that must be flashed cost many times as much. */
const FEWEST_LINES = { waterflood: 1000, gasFlood: 250 };
/** In times the sum of the grid's dimensions: a longer line is going round in circles. */
const LONGEST_LINE = 6;
/** Moves all draws on from step to step, so that their errors do not add up. */
const SALT = 0x51ed270b;

export class Streamlines implements Transport {
  readonly pressureEquation: VolumeBalance;
  readonly strides: NonNullable<Transport['strides']>;
  readonly beforePressure: () => void;
  readonly fields: FieldSource;
  private readonly parts: LineParts;
  private readonly kriging: Kriging;
  private readonly coverage: Coverage;
  private readonly bundles: Bundles;
  private readonly segregation: Segregation;
  private readonly conservation: Conservation;
  private readonly timesOfFlight: Float32Array;
  private readonly allocations: Allocation[] = [];
  private readonly corrections: [time: number, share: number][] = [];
  private salt = 0;
  private readonly mapBack: (timeStep: number) => void;

  /** Collective. */
  constructor(
    private readonly flow: Flow,
    settings: StreamlineSettings,
  ) {
    const { rank, domain, cells, jacobian } = flow.reservoir;
    const { arena } = rank;
    const { compositional } = flow.contents;
    const span = domain.subdomain.dimensions.reduce((total, count) => total + count);
    const longest = LONGEST_LINE * span;
    const mostNodes = longest + 2 * FIRST_NODE;
    const fewest = FEWEST_LINES[compositional ? 'gasFlood' : 'waterflood'];
    const lineCount = settings.lines ?? Math.max(Math.round(domain.fieldCellCount / CELLS_PER_LINE), fewest);
    const fluid = compositional
      ? new GasFlood(compositional, mostNodes)
      : new Waterflood(cells as BlackOilCells, mostNodes);
    const faces = cartesianFaces(flow);
    const field = new Field(flow, fluid, faces);
    const solver = new LineSolver(arena, fluid, mostNodes);
    const widths = { change: fluid.width, passed: solver.stepWidth };
    const estimates = new Estimates(rank, field.cellCount, widths, largestBundle(longest) * longest);
    const [wells, tracer] = [new Wells(flow, field, lineCount), new Tracer(arena, field, longest)];
    this.parts = { field, fluid, wells, tracer, solver, estimates };
    this.pressureEquation = new VolumeBalance(flow, { gross: CELL_TOLERANCE * span, net: NET_TOLERANCE });
    this.kriging = new Kriging(rank, field, estimates, fluid.width);
    this.coverage = new Coverage(domain, { field, estimates, kriging: this.kriging });
    this.bundles = new Bundles(rank, this.parts, new Lines(arena, this.parts, settings.resolution), jacobian.size);
    this.segregation = new Segregation(flow, fluid, faces, hasCapillaryPressure(domain.subdomain.fluid));
    this.conservation = new Conservation(flow);
    this.strides = { stretch: STRETCH, earlyExcess: new Float64Array(flow.withdrawn.length) };
    this.beforePressure = flow.contents.compileLimit(LARGEST_MISFIT);
    this.timesOfFlight = arena.zeros(Float32Array, domain.ownedCellCount);
    this.fields = {
      fields: [{ symbol: 'TOF', title: 'Time of flight', quantity: 'time' }],
      values: (cell) => [read(this.timesOfFlight, cell)],
    };
    this.mapBack = compileKernel(arena.memory, 'mapBack', ['real'], (timeStep) =>
      forRange(0, domain.ownedCellCount, (cell) => this.updateCell(cell, timeStep)),
    );
  }

  advance(timeStep: number): string | undefined {
    const { field, wells, estimates } = this.parts;
    const { stopwatch } = this.flow.reservoir.rank;
    this.salt = (this.salt + SALT) | 0;
    stopwatch.enter('segregation');
    this.segregation.advance(timeStep);
    stopwatch.enter('mapping');
    const meanFlow = field.update(timeStep);
    wells.update(timeStep);
    estimates.clear();
    const yields = this.bundles.fromWells(this.salt, timeStep);
    for (const cells of this.coverage.rounds(meanFlow, this.salt, timeStep))
      this.bundles.fromCells(cells, this.salt, timeStep);
    this.mapBack(timeStep);
    this.produce(yields, timeStep);
    const corrected = this.conservation.restore();
    if (!Number.isFinite(corrected)) return 'a composition along the streamlines is not finite';
    this.pressureEquation.accept(timeStep);
    this.endRowsBy(this.flow.time);
    const end = this.flow.time + timeStep;
    this.corrections.push([end, corrected]);
    this.allocations.push(...allocate(wells, (line) => yields[line][0], end));
    return undefined;
  }

  results(): StreamlineResults {
    const { flow, parts, allocations, corrections } = this;
    return { allocations, corrections, lines: drawLines(flow.reservoir.rank.arena, parts, this.salt) };
  }

  /** A well that a limit closes voids the rest of its step, whose rows then end early. */
  private endRowsBy(time: number): void {
    const { allocations, corrections } = this;
    const last = corrections.at(-1);
    if (last) last[0] = Math.min(last[0], time);
    for (let row = allocations.length - 1; allocations[row]?.time > time; row--)
      allocations[row] = { ...allocations[row], time };
  }

  /**
   * Every rank knows all the yields, so the first books them. A well takes the volume that the pressure solve gave it,
   * which meets its limits, and its lines say what that is made of.
   */
  private produce(yields: readonly Float64Array[], timeStep: number): void {
    const { withdrawn, reservoir } = this.flow;
    const { wells } = this.parts;
    const { size } = reservoir.jacobian;
    if (reservoir.rank.communicator.rank > 0) return;
    const { earlyExcess } = this.strides;
    earlyExcess.fill(0);
    const [wanted, brought] = [0, 1].map(() => new Float64Array(withdrawn.length / size));
    for (const [line, { well, flux }] of wells.outlets.entries()) {
      wanted[well] += flux;
      brought[well] += flux * yields[line][1];
    }
    for (const [line, { well, flux }] of wells.outlets.entries()) {
      const volume = brought[well] > 0 ? (flux * timeStep * wanted[well]) / brought[well] : 0;
      for (let c = 0; c < size; c++) {
        withdrawn[well * size + c] += yields[line][2 + c] * volume;
        earlyExcess[well * size + c] += yields[line][2 + size + c] * volume;
      }
    }
  }

  private updateCell(own: Integer, timeStep: Real): void {
    const { field, estimates, solver } = this.parts;
    const cell = own.plus(field.first);
    const sampled = (): Real[] => {
      const { timeOfFlight, change, passed } = estimates.of(cell);
      // Were a faster line to take more than the excess, that would grow from step to step.
      const mean = solver.mean(passed);
      const flux = scaled(mean, maximum(mean[change.length] ?? Real.of(1), 1).inverse());
      return [Real.of(1), timeOfFlight, ...sum(change, field.excessCorrection(own, flux))];
    };
    const kriged = (): Real[] => this.kriging.estimate(cell, timeStep);
    const [weight, timeOfFlight, ...change] = choose(estimates.has(cell), sampled, kriged);
    write(this.timesOfFlight, own, select(weight.above(0), timeOfFlight, NEVER));
    this.conservation.allow(own, field.change(own, change));
  }
}
