// Lines cross subdomains, so every rank has the whole field's flow. Its cells are numbered in rank order.
import {
  choose,
  clamp,
  compileKernel,
  forRange,
  type Integer,
  increase,
  maximum,
  Real,
  read,
  readInteger,
  realVariable,
  select,
  write,
} from '../../../kernels/formula/index.js';
import { rankStarts, sumOverRanks } from '../../parallel/collectives.js';
import { wordsOf } from '../../parallel/communicator.js';
import { type CartesianFaces, SIDES } from '../sequential/cartesian-faces.js';
import type { Flow } from '../sequential/flow.js';
import { carriedBy } from '../sequential/phases.js';
import type { LineFluid } from './fluid.js';
import { Rows } from './rows.js';
import { difference, minmod, scaled, sum } from './vectors.js';

/** Bounds what a cell's flow may swell or shrink by, where there is so little that it is all rounding. */
const LARGEST_GAIN = 4;
/** Of a cell's amounts: what stays whatever a line says, so that it always has a composition. */
const REMNANT = 1e-6;

/** In singles. Lines visit cells in no order, and a row that straddles two costs two waits. */
const CACHE_LINE = 16;

export class Field {
  readonly cellCount: number;
  /** The number of this rank's first cell. */
  readonly first: number;
  /** By side, or -1. */
  readonly neighbours: Int32Array;
  /** In the grid's box. */
  readonly places: Int32Array;
  /**
   * The `velocities` are the sides' fluxes towards higher i, j and k, and the `turnover` all that comes in, both in pore
   * volumes a second. The `gain` is the flow out over the flow in. An `inlet` above 0 marks a cell that wells flow into.
   */
  readonly cells: Rows<'velocities' | 'turnover' | 'gain' | 'inlet' | 'pressure' | 'content' | 'slopes' | 'flux'>;
  private readonly starts: Int32Array;
  /** For each owned cell, the volumes that wells inject and produce. */
  private readonly wellFluxes: Float32Array;
  /** By this rank's nodes. */
  private readonly contents: Rows<'content'>;
  private readonly findSlopes: () => void;
  private readonly describe: (timeStep: number) => number;

  /** Collective. */
  constructor(
    private readonly flow: Flow,
    private readonly fluid: LineFluid,
    private readonly faces: CartesianFaces,
  ) {
    const { rank, domain } = flow.reservoir;
    const { arena, communicator } = rank;
    const { ownedCellCount: owned, halo } = domain;
    this.starts = rankStarts(communicator, owned);
    this.first = this.starts[communicator.rank];
    this.cellCount = domain.fieldCellCount;
    const numbers = arena.zeros(Int32Array, halo.length);
    for (let cell = 0; cell < owned; cell++) numbers[cell] = this.first + cell;
    halo.update(numbers);
    this.neighbours = arena.reserve(Int32Array, SIDES * this.cellCount);
    for (let i = 0; i < SIDES * owned; i++) {
      this.neighbours[SIDES * this.first + i] = faces.neighbours[i] < 0 ? -1 : numbers[faces.neighbours[i]];
    }
    this.places = arena.reserve(Int32Array, this.cellCount);
    this.places.set(domain.subdomain.cartesianIndex.subarray(0, owned), this.first);
    this.share(this.neighbours, SIDES);
    this.share(this.places, 1);
    const { width } = fluid;
    const fields = { velocities: SIDES, turnover: 1, gain: 1, inlet: 1, pressure: 1, content: width, flux: width };
    this.cells = new Rows(arena, 'single', this.cellCount, { ...fields, slopes: 3 * width }, CACHE_LINE);
    this.contents = new Rows(arena, 'single', halo.length, { content: width });
    this.findSlopes = compileKernel(arena.memory, 'findSlopes', [], () =>
      forRange(0, owned, (cell) => this.cells.set(cell.plus(this.first), { slopes: this.slopesOf(cell) })),
    );
    this.wellFluxes = arena.zeros(Float32Array, 2 * owned);
    this.describe = compileKernel(arena.memory, 'describeField', ['real'], (timeStep) => {
      flow.forConnections(({ cell, flux }) => {
        increase(this.wellFluxes, [cell, 2, 0], maximum(flux.negated(), 0));
        increase(this.wellFluxes, [cell, 2, 1], maximum(flux, 0));
      });
      const inflow = realVariable();
      forRange(0, owned, (cell) => inflow.add(this.describeCell(cell, timeStep)));
      flow.forConnections(({ cell }) => {
        for (const k of [0, 1]) write(this.wellFluxes, [cell, 2, k], 0);
      });
      return inflow.get();
    });
  }

  /** Collective. Returns the mean flow into a cell. */
  update(timeStep: number): number {
    const [inflow] = sumOverRanks(this.flow.reservoir.rank.communicator, [this.describe(timeStep)]);
    this.flow.reservoir.domain.halo.update(this.contents.values, this.contents.width);
    this.findSlopes();
    this.share(wordsOf(this.cells.values), this.cells.width);
    return inflow / this.cellCount;
  }

  /** A formula. */
  neighbour(cell: Integer, side: number): Integer {
    return readInteger(this.neighbours, [cell, SIDES, side]);
  }

  /** A formula: the content at a point of a cell's unit cube, by slopes that make no new extreme. */
  contentAt(cell: Integer, position: readonly Real[]): Real[] {
    const [own, slopes] = [this.cells.get(cell, 'content'), this.cells.get(cell, 'slopes')];
    const along = (axis: number): Real[] => slopes.slice(axis * own.length, (axis + 1) * own.length);
    return position.reduce((content, place, axis) => sum(content, scaled(along(axis), place.minus(0.5))), own);
  }

  /** A formula: the change in an owned cell if its excess leaves with the step's mean `flux`, and not with the first. */
  excessCorrection(cell: Integer, flux: readonly Real[]): Real[] {
    const share = read(this.flow.excesses, cell).over(this.stateOf(cell).poreVolume);
    return scaled(difference(this.cells.get(cell.plus(this.first), 'flux'), flux), share);
  }

  /** A formula: adds to the content of an owned cell, by its number in the rank. Returns the amounts' leeways. */
  change(cell: Integer, change: readonly Real[]): Real[] {
    const { flow, fluid } = this;
    const { pressure, poreVolume } = this.stateOf(cell);
    const none = fluid.toAmounts(scaled(change, 0), pressure);
    const amountsIn = (part: readonly Real[]): Real[] =>
      scaled(difference(fluid.toAmounts(part, pressure), none), poreVolume);
    this.setAmounts(cell, sum(flow.contents.of(cell), amountsIn(change)));
    const content = fluid.fromAmounts(scaled(flow.contents.of(cell), poreVolume.inverse()), pressure);
    // The excess, which left before the lines, is part of what the step moved.
    const expelled = scaled(this.cells.get(cell.plus(this.first), 'flux'), read(flow.excesses, cell).over(poreVolume));
    const moved = change.map((part, k) => part.magnitude().plus(expelled[k].magnitude()));
    return amountsIn(fluid.leeway(content, moved)).map((amount) => amount.magnitude());
  }

  private share(words: Int32Array, width: number): void {
    const { communicator } = this.flow.reservoir.rank;
    if (communicator.size === 1) return;
    const starts = this.starts.map((start) => start * width);
    communicator.allGather(words.subarray(starts[communicator.rank], starts[communicator.rank + 1]), starts, words);
  }

  private stateOf(cell: Integer): { pressure: Real; poreVolume: Real } {
    const { cells } = this.flow.reservoir.physics;
    const pressure = read(cells.state, [cell, cells.stateWidth, 0]);
    return { pressure, poreVolume: cells.rockAt(cell, pressure).poreVolume };
  }

  private setAmounts(cell: Integer, amounts: readonly Real[]): void {
    const least = scaled(this.flow.contents.of(cell), REMNANT);
    for (const [c, amount] of amounts.entries()) {
      write(this.flow.contents.amounts, [cell, amounts.length, c], maximum(amount, maximum(least[c], 0)));
    }
  }

  /** What no longer fits a cell at its new pressure leaves it here, as the phases would flow, so lines start full. Returns the inflow. */
  private describeCell(cell: Integer, timeStep: Real): Real {
    const { flow, fluid } = this;
    const { pressure, poreVolume } = this.stateOf(cell);
    const excess = read(flow.excesses, cell);
    const carried = carriedBy(flow.phasesOf(cell));
    this.setAmounts(cell, difference(flow.contents.of(cell), scaled(carried, excess)));

    const outflows = Array.from({ length: SIDES }, (_, side) => this.outflow(cell, side));
    const [injected, produced] = [0, 1].map((k) => read(this.wellFluxes, [cell, 2, k]));
    const inflow = Real.sum(outflows.map((flux) => flux.magnitude().minus(flux)))
      .times(0.5)
      .plus(injected);
    const surplus = Real.sum(outflows).plus(produced).minus(injected).minus(excess.over(timeStep));
    const perVolume = poreVolume.inverse();
    const row = cell.plus(this.first);
    const content = fluid.fromAmounts(scaled(flow.contents.of(cell), perVolume), pressure);
    this.contents.set(cell, { content });
    this.cells.set(row, {
      velocities: outflows.map((flux, side) => flux.times(perVolume).times(side % 2 === 0 ? -1 : 1)),
      turnover: inflow.times(perVolume),
      inlet: 0,
      pressure,
      content,
      flux: fluid.fromAmounts(carried, pressure),
    });
    if (!fluid.changesVolume) return inflow;
    const gain = select(inflow.above(0), surplus.over(inflow).plus(1), 1);
    this.cells.set(row, { gain: clamp(gain, 1 / LARGEST_GAIN, LARGEST_GAIN) });
    return inflow;
  }

  private slopesOf(cell: Integer): Real[] {
    const own = this.contents.get(cell, 'content');
    return [0, 2, 4].flatMap((side) => {
      const [low, high] = [side, side + 1].map((k) => readInteger(this.faces.neighbours, [cell, SIDES, k]));
      const limited = (): Real[] => {
        const [before, after] = [low, high].map((node) => this.contents.get(node, 'content'));
        return minmod(difference(own, before), difference(after, own));
      };
      return choose(low.or(high).below(0), () => own.map(() => 0), limited);
    });
  }

  private outflow(cell: Integer, side: number): Real {
    const [neighbour, entry] = [this.faces.neighbours, this.faces.entries].map((array) =>
      readInteger(array, [cell, SIDES, side]),
    );
    const direction = cell.below(neighbour).times(2).minus(1).plus(neighbour.below(0));
    return read(this.flow.fluxes, entry).times(Real.fromInteger(direction));
  }
}
