// Lines are traced upstream only. A cell's line then comes by each route as often as its fluid does, which keeps
// the estimates of its change, and so the mass, free of bias.
import {
  choose,
  Integer,
  integerVariable,
  maximum,
  Real,
  readInteger,
  realVariable,
  repeatWhile,
  select,
  when,
  writeInteger,
} from '../../../kernels/formula/index.js';
import type { Arena } from '../../parallel/memory.js';
import { SIDES } from '../sequential/cartesian-faces.js';
import { type AxisVelocity, crossCell } from '../sequential/pollock.js';
import type { Field } from './field.js';
import { Rows } from './rows.js';
import { vectorVariable } from './vectors.js';

const AXES = [0, 1, 2];
/** In seconds, about 30,000 years: the time of flight of fluid that comes from no well. */
export const NEVER = 1e12;

/** Numbers from 0 to 1 that follow from an integer. Those of evenly spaced integers make a lattice, and so lie evenly. */
export function evenDraws(key: Integer): () => Real {
  const state = integerVariable(key.times(0x9e3779b9 | 0));
  return () => {
    const drawn = state.get();
    state.set(drawn.times(0x2c9277b5).plus(0x3c6ef35f));
    return Real.fromInteger(drawn)
      .times(2 ** -32)
      .plus(0.5);
  };
}

export interface Line {
  /** Of its segments. */
  readonly length: Integer;
  /** The inlet that it comes from, or 0. */
  readonly inlet: Integer;
  /** The cell that it comes from, if it was stopped there; or -1. */
  readonly source: Integer;
}

export class Tracer {
  /** From the line's downstream end. */
  readonly cells: Int32Array;
  /** Points are in the cell's unit cube. `time` is Pollock's; `residence` is the mean of all the cell's fluid. */
  readonly segments: Rows<'entry' | 'middle' | 'time' | 'residence'>;

  constructor(
    arena: Arena,
    private readonly field: Field,
    readonly longest: number,
  ) {
    this.cells = arena.zeros(Int32Array, longest);
    this.segments = new Rows(arena, 'double', longest, { entry: 3, middle: 3, time: 1, residence: 1 });
  }

  /** A formula: follows the flow back from a cell, to a well or until `stopsBefore` a cell, which is given the last residence. */
  trace(start: Integer, key: Integer, stopsBefore: (cell: Integer, residence: Real) => Integer): Line {
    const { field } = this;
    const draw = evenDraws(key);
    const [cell, length, inlet, goesOn] = [start, 0, 0, 1].map(integerVariable);
    const position = vectorVariable([0.5, 0.5, 0.5]);
    repeatWhile(
      () => goesOn.get().and(length.get().below(this.longest)),
      () => {
        const [here, index, from] = [cell.get(), length.get(), position.get()];
        const velocities = field.cells.get(here, 'velocities');
        // Fetched now, the neighbours arrive from memory while the crossing is worked out.
        for (const side of [0, SIDES - 1]) writeInteger(this.cells, index, field.neighbour(here, side));
        const turnover = field.cells.one(here, 'turnover');
        const residence = maximum(turnover, 1 / NEVER).inverse();
        const [side, time] = [realVariable(-1), realVariable(residence)];
        const middle = vectorVariable([0.5, 0.5, 0.5]);
        const ownInlet = field.cells.one(here, 'inlet').truncated();
        when(index.equals(0).not().and(ownInlet.equals(0)), () => {
          const backwards = AXES.map(
            (a): AxisVelocity => [velocities[2 * a].negated(), velocities[2 * a + 1].negated()],
          );
          const crossing = crossCell(backwards, from, Infinity);
          when(crossing.time.below(NEVER), () => {
            const sides = crossing.exits.map((exit, a) => exit.magnitude().times(exit.times(0.5).plus(2 * a + 0.5)));
            side.set(Real.sum(sides));
            time.set(crossing.time);
            position.set(crossing.position);
            middle.set(crossing.position.map((place, a) => place.plus(from[a]).times(0.5)));
          });
        });
        // In its first cell, at a well and where it stalls, a line takes any of the ways in, by their shares of the flow.
        when(side.get().below(0), () => {
          side.set(drawSide(velocities, draw().times(turnover)));
          position.set(AXES.map(draw));
        });
        const way = side.get().truncated();
        const entry = position.get().map((place, a) => onFace(way, a, [0, 1], place));
        writeInteger(this.cells, index, here);
        this.segments.set(index, { entry, middle: middle.get(), time: time.get(), residence });
        length.set(index.plus(1));
        position.set(entry.map((place, a) => onFace(way, a, [1, 0], place)));
        cell.set(Integer.of(-1));
        goesOn.set(way.below(SIDES));
        inlet.set(ownInlet.times(goesOn.get().not()));
        when(goesOn.get(), () => {
          cell.set(readInteger(field.neighbours, here.times(SIDES).plus(way)));
          goesOn.set(stopsBefore(cell.get(), residence).not());
        });
      },
    );
    const source = cell.get().plus(1).times(goesOn.get().not()).minus(1);
    return { length: length.get(), inlet: inlet.get(), source };
  }

  /** A formula. */
  cellOf(segment: Integer): Integer {
    return readInteger(this.cells, segment);
  }
}

/** The side whose inflow takes the running sum past `drawn`, or `SIDES` if none does. */
function drawSide(velocities: readonly Real[], drawn: Real): Real {
  let [side, passed] = [Integer.of(0), Real.of(0)];
  for (const [k, velocity] of velocities.entries()) {
    passed = passed.plus(maximum(k % 2 === 0 ? velocity : velocity.negated(), 0));
    side = side.plus(drawn.below(passed).not());
  }
  return Real.fromInteger(side);
}

const onFace = (side: Integer, axis: number, [low, high]: readonly number[], otherwise: Real): Real =>
  choose(
    side.equals(2 * axis),
    () => [low],
    () => [select(side.equals(2 * axis + 1), high, otherwise)],
  )[0];
