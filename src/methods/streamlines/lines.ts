// A line from end to end: traced, given the cells' contents on its own grid, advanced, and read back as samples.
import {
  choose,
  forRange,
  type Integer,
  integerVariable,
  maximum,
  minimum,
  Real,
  realVariable,
  select,
  when,
} from '../../../kernels/formula/index.js';
import type { Arena } from '../../parallel/memory.js';
import type { Estimates, Sample } from './estimates.js';
import type { Field } from './field.js';
import type { LineFluid } from './fluid.js';
import { FIRST_NODE, type LineSolver, REACH } from './line-solver.js';
import { Rows } from './rows.js';
import { type Line, NEVER, type Tracer } from './tracer.js';
import { difference, distance, minmod, scaled, sum, vectorVariable } from './vectors.js';
import type { Wells } from './wells.js';

/** Where the make-up of the flow changes by more than this from cell to cell, there is a front. */
const FRONT = 0.02;
/** A line along which it changes by less is not solved. */
const STEADY = 1e-4;
/** Unless a change of volume upstream has altered its velocity by more than this. */
const STEADY_VELOCITY = 2e-3;
/** Out of the reach of fronts, nodes are this many times as long. */
const COARSENING = 4;
/** A line from well to well has at least this many nodes, as long as each is longer than `SHORTEST` of a fine one. */
const FEWEST_NODES = 8;
const SHORTEST = 1 / 16;

export interface LineParts {
  readonly field: Field;
  readonly fluid: LineFluid;
  readonly wells: Wells;
  readonly tracer: Tracer;
  readonly solver: LineSolver;
  readonly estimates: Estimates;
}

/** All methods are formulas. */
export class Lines {
  /** By segment: the content that it starts with, the length of the node that it wants, and its time of flight. */
  private readonly mapped: Rows<'content' | 'wanted' | 'timeOfFlight'>;

  constructor(
    arena: Arena,
    private readonly parts: LineParts,
    /** Fine nodes in the time of flight of one step. */
    private readonly resolution: number,
  ) {
    const fields = { content: parts.fluid.width, wanted: 1, timeOfFlight: 1 };
    this.mapped = new Rows(arena, 'double', parts.tracer.longest, fields);
  }

  /** Gives `keep` each segment's sample, from the downstream end. The line stops where earlier ones have been. */
  follow(start: Integer, key: Integer, timeStep: Real, keep: (segment: Integer, sample: Sample) => void): Line {
    const { tracer, estimates, solver, field } = this.parts;
    const fine = timeStep.over(this.resolution);
    const span = realVariable();
    // A node that was too short would need many substeps, so a line goes on into known cells until it is long enough.
    const line = tracer.trace(start, key, (cell, residence) => {
      span.add(residence);
      return span.get().above(fine).and(estimates.has(cell));
    });
    const entering = this.entering(line);
    const isSteady = this.survey(
      line,
      entering,
      timeStep,
      select(line.inlet.equals(0), fine, minimum(fine, maximum(span.get().over(FEWEST_NODES), fine.times(SHORTEST)))),
    );
    when(isSteady, () =>
      forRange(0, line.length, (segment) => {
        const flux = field.cells.get(tracer.cellOf(segment), 'flux');
        const timeOfFlight = this.mapped.one(segment, 'timeOfFlight');
        keep(segment, { timeOfFlight, change: scaled(flux, 0), passed: solver.steady(flux) });
      }),
    );
    when(isSteady.not(), () => {
      const ghost = this.makeNodes(line);
      solver.nodes.set(ghost, { passed: entering });
      solver.solve(ghost, timeStep);
      forRange(FIRST_NODE, ghost, (node) => this.readBack(node, ghost, keep));
    });
    return line;
  }

  /** What flows in at the upstream end: from a well, from a cell that is known, or else more of the same. */
  private entering({ inlet, source, length }: Line): Real[] {
    const { field, fluid, wells, solver, tracer, estimates } = this.parts;
    const last = tracer.cellOf(length.minus(1));
    const injected = (): Real[] => {
      const amounts = scaled(wells.inlets.get(inlet, 'rates'), wells.inlets.one(inlet, 'flux').inverse());
      return solver.steady(fluid.fromAmounts(amounts, field.cells.one(last, 'pressure')));
    };
    const own = (): Real[] => choose(inlet.equals(0), () => solver.steady(field.cells.get(last, 'flux')), injected);
    return choose(source.below(0), own, () => estimates.of(source).passed);
  }

  /** Goes downstream, to find the times of flight and refine wherever a front is or may get to. Returns whether there is none. */
  private survey({ inlet, source, length }: Line, entering: readonly Real[], timeStep: Real, fine: Real): Integer {
    const { field, fluid, solver, tracer, estimates } = this.parts;
    const makeUp = (flux: readonly Real[]): Real[] => {
      const parts = flux.slice(0, fluid.width);
      return fluid.changesVolume ? scaled(parts, Real.sum(parts).plus(1e-30).inverse()) : parts;
    };
    const arrived = (): Real[] => [
      estimates.of(source).timeOfFlight.plus(
        maximum(field.cells.one(source, 'turnover'), 1 / NEVER)
          .inverse()
          .times(0.5),
      ),
    ];
    const flight = realVariable(choose(source.below(0), () => [select(inlet.equals(0), NEVER, 0)], arrived)[0]);
    const before = vectorVariable(makeUp(solver.mean(entering)));
    const [variation, reach] = [realVariable(), realVariable()];
    forRange(0, length, (count) => {
      const segment = length.minus(count).minus(1);
      const flux = makeUp(field.cells.get(tracer.cellOf(segment), 'flux'));
      const jump = distance(flux, before.get());
      const time = tracer.segments.one(segment, 'time');
      when(jump.above(FRONT), () => reach.set(timeStep.times(REACH)));
      this.mapped.set(segment, {
        wanted: select(reach.get().above(0), fine, fine.times(COARSENING)),
        timeOfFlight: minimum(flight.get().plus(time.times(0.5)), NEVER),
      });
      reach.add(tracer.segments.one(segment, 'residence').negated());
      flight.add(time);
      variation.set(maximum(variation.get(), jump));
      before.set(flux);
    });
    const velocity = solver.mean(entering)[fluid.width] ?? Real.of(1);
    return variation.get().below(STEADY).and(velocity.minus(1).magnitude().below(STEADY_VELOCITY));
  }

  /**
   * Joins segments into nodes, going upstream, so that a short one joins the node that flushes it. Each is as long as
   * its cell's mean residence, which makes the line a true share of the cell's volume. Returns the first ghost.
   */
  private makeNodes({ length }: Line): Integer {
    const { field, fluid, tracer, solver } = this.parts;
    const node = integerVariable(FIRST_NODE);
    // The volume, and its products with pressure and content, for a unit of flow out of the node; and the flow in.
    const [sums, inflow] = [vectorVariable(fluid.width + 2), realVariable(1)];
    const left = realVariable();
    forRange(0, length, (segment) => left.add(tracer.segments.one(segment, 'residence')));
    forRange(0, length, (segment) => {
      const [cell, residence] = [tracer.cellOf(segment), tracer.segments.one(segment, 'residence')];
      const content = field.contentAt(cell, tracer.segments.get(segment, 'middle'));
      const [end, wanted] = [segment.plus(1), this.mapped.one(segment, 'wanted')];
      this.mapped.set(segment, { content });
      if (fluid.changesVolume) inflow.set(inflow.get().over(field.cells.one(cell, 'gain')));
      sums.add(scaled([Real.of(1), field.cells.one(cell, 'pressure'), ...content], residence.times(inflow.get())));
      left.add(residence.negated());
      const [volume, ...products] = sums.get();
      const isFull = volume.above(wanted.times(inflow.get())).and(left.get().above(wanted.times(0.5)));
      when(isFull.or(end.equals(length)), () => {
        const perVolume = volume.inverse();
        const [pressure, ...mean] = scaled(products, perVolume);
        solver.nodes.set(node.get(), {
          pace: minimum(inflow.get().times(perVolume), wanted.times(SHORTEST).inverse()),
          gain: inflow.get().inverse(),
          end: Real.fromInteger(end),
          content: mean,
          swelling: 0,
          passed: scaled(solver.steady(mean), 0),
        });
        fluid.begin(node.get(), pressure);
        node.set(node.get().plus(1));
        sums.set(scaled(sums.get(), 0));
        inflow.set(Real.of(1));
      });
    });
    return node.get();
  }

  private readBack(node: Integer, ghost: Integer, keep: (segment: Integer, sample: Sample) => void): void {
    const { tracer } = this.parts;
    const { nodes } = this.parts.solver;
    const [first, end] = [node.minus(1), node].map((each) => nodes.one(each, 'end').truncated());
    const content = nodes.get(node, 'content');
    const limited = (): Real[] => {
      const [after, before] = [nodes.get(node.minus(1), 'content'), nodes.get(node.plus(1), 'content')];
      return minmod(difference(content, after), difference(before, content));
    };
    const slopes = choose(node.equals(FIRST_NODE).or(node.plus(1).equals(ghost)), () => scaled(content, 0), limited);
    const [length, place] = [realVariable(), realVariable()];
    forRange(first, end, (segment) => length.add(tracer.segments.one(segment, 'residence')));
    const [leaving, entering] = [nodes.get(node, 'passed'), nodes.get(node.plus(1), 'passed')];
    forRange(first, end, (segment) => {
      const share = tracer.segments.one(segment, 'residence').over(length.get());
      const value = sum(content, scaled(slopes, place.get().plus(share.times(0.5)).minus(0.5)));
      keep(segment, {
        timeOfFlight: this.mapped.one(segment, 'timeOfFlight'),
        change: difference(value, this.mapped.get(segment, 'content')),
        passed: sum(leaving, scaled(difference(entering, leaving), place.get())),
      });
      place.add(share);
    });
  }
}
