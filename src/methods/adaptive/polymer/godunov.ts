// One level's fluxes by the unsplit second-order Godunov method: limited slopes, tracing, and corner transport.
import {
  clamp,
  compileKernel,
  forRange,
  type Integer,
  maximum,
  Real,
  read,
  readInteger,
  write,
} from '../../../../kernels/formula/index.js';
import { type Communicator, wordsOf } from '../../../parallel/communicator.js';
import { lowerBound } from '../../../parallel/halo.js';
import type { Blocks, Level, ListKernel } from '../blocks.js';
import { evenCuts } from '../shared-system.js';
import { minmod } from '../transfer.js';
import type { PolymerFlood } from './description.js';
import { concentrationRange, fractionalFlows, riemannFlux, type State } from './fluxes.js';

const PAIR = [0, 1];
/** With less water than this, a cell's concentration is not carried forwards in time. */
const DRY = 1e-6;
/** With fewer cells than this for each, ranks lose more by meeting than they save. */
const CELLS_PER_RANK = 1000;
/** The second pass follows the first this closely, and so finds its cells in the cache. */
const CELLS_PER_BATCH = 512;

/** By block. What belongs to a face is kept by the block on its far side, for each axis. */
export interface TransportArrays {
  /** The saturation and the concentration. */
  readonly states: Float64Array;
  readonly flows: Float64Array;
  /** Only for the faces across the second axis. */
  readonly buoyancy: Float64Array;
  /** Zero in the padding. */
  readonly inverseVolume: Float64Array;
  /** Output: the rates of water and polymer, for each axis. */
  readonly rates: Float64Array;
  /** Work space: a state for each side, and the two fractional flows. */
  readonly sides: Float64Array;
  /** Work space: `rates` in the order of a list. */
  readonly packed: Float64Array;
}

export class Godunov {
  /** Each ends with the rates through a cell's near faces. */
  private readonly predict: ListKernel;
  private readonly correct: ListKernel;
  private readonly copies?: Record<'pack' | 'unpack', (list: number, start: number, end: number) => void>;
  private readonly range: [number, number];

  constructor(
    blocks: Blocks,
    private readonly level: Level,
    private readonly flood: PolymerFlood,
    private readonly arrays: TransportArrays,
    private readonly communicator: Communicator,
  ) {
    const { rates, packed } = arrays;
    this.range = concentrationRange(flood.initial, flood.injected);
    this.predict = blocks.compileOver('predictRates', (cell, timeStep) => {
      this.traceFormula(cell, timeStep);
      this.facesFormula(cell);
    });
    this.correct = blocks.compileOver('correctRates', (cell, timeStep) => {
      this.cornersFormula(cell, timeStep);
      this.facesFormula(cell);
    });
    if (communicator.size === 1) return;
    const [pack, unpack] = [true, false].map((packs) =>
      compileKernel(blocks.arena.memory, 'copyRates', ['integer', 'integer', 'integer'], (list, start, end) =>
        forRange(start, end, (at) => {
          const cell = readInteger(blocks.integers, list.plus(at));
          for (let k = 0; k < 4; k++) {
            if (packs) write(packed, [at, 4, k], read(rates, [cell, 4, k]));
            else write(rates, [cell, 4, k], read(packed, [at, 4, k]));
          }
        }),
      ),
    );
    this.copies = { pack, unpack };
  }

  /** Collective. Finds the rates through every face of the active cells, from those cells with their rim. */
  findRates(near: Int32Array, timeStep: number): void {
    const { communicator, copies } = this;
    if (!copies || near.length < CELLS_PER_RANK * communicator.size) {
      this.sweep(near, timeStep);
      return;
    }
    const cuts = evenCuts(near.length, communicator.size);
    const [start, end] = cuts.subarray(communicator.rank);
    const reach = 2 * this.level.stride + 2;
    const around = near.subarray(lowerBound(near, near[start] - reach), lowerBound(near, near[end - 1] + reach));
    this.sweep(around, timeStep);
    const { packed } = this.arrays;
    copies.pack(near.byteOffset / 4, start, end);
    const starts = cuts.map((cut) => 8 * cut);
    communicator.allGather(wordsOf(packed, 4 * start, 4 * end), starts, wordsOf(packed, 0, 4 * near.length));
    copies.unpack(near.byteOffset / 4, 0, start);
    copies.unpack(near.byteOffset / 4, end, near.length);
  }

  /** A cell is corrected once the cell below it has been predicted. */
  private sweep(cells: Int32Array, timeStep: number): void {
    for (let start = 0, corrected = 0; start < cells.length; start += CELLS_PER_BATCH) {
      const end = start + CELLS_PER_BATCH;
      const ready = end < cells.length ? lowerBound(cells, cells[end] - this.level.stride) : end;
      this.predict(cells.subarray(start, end), timeStep);
      this.correct(cells.subarray(corrected, ready), timeStep);
      corrected = ready;
    }
  }

  private step(axis: number): number {
    return axis === 0 ? 1 : this.level.stride;
  }

  /** The total flow and the buoyancy at a cell's near face. */
  private face(cell: Integer, axis: number): [Real, Real] {
    const { flows, buoyancy } = this.arrays;
    const isLevel = axis === 0 || this.flood.gravity === 0;
    return [read(flows, [cell, 2, axis]), isLevel ? Real.of(0) : read(buoyancy, cell)];
  }

  private stateOf(cell: Integer): State {
    return [read(this.arrays.states, [cell, 2, 0]), read(this.arrays.states, [cell, 2, 1])];
  }

  private sideOf(cell: Integer, side: number): State {
    return [read(this.arrays.sides, [cell, 10, 2 * side]), read(this.arrays.sides, [cell, 10, 2 * side + 1])];
  }

  private setSide(cell: Integer, side: number, [saturation, concentration]: readonly Real[]): void {
    write(this.arrays.sides, [cell, 10, 2 * side], clamp(saturation, 0, 1));
    write(this.arrays.sides, [cell, 10, 2 * side + 1], clamp(concentration, ...this.range));
  }

  private facesFormula(cell: Integer): void {
    for (const axis of PAIR) {
      const [near, far] = [this.sideOf(cell.minus(this.step(axis)), 2 * axis + 1), this.sideOf(cell, 2 * axis)];
      const flux = riemannFlux(this.flood.fluids, near, far, ...this.face(cell, axis));
      for (const k of PAIR) write(this.arrays.rates, [cell, 4, 2 * axis + k], flux[k]);
    }
  }

  /** Each side's state after half a step of the waves along its own axis. */
  private traceFormula(cell: Integer, timeStep: Real): void {
    const state = this.stateOf(cell);
    const fractions = fractionalFlows(this.flood.fluids, [state[0].asUnknown(0), state[1].asUnknown(1)]);
    for (const k of PAIR) write(this.arrays.sides, [cell, 10, 8 + k], fractions[k]);
    const half = timeStep.times(read(this.arrays.inverseVolume, cell)).times(0.5);
    const inverseWater = maximum(state[0], DRY).inverse();
    for (const axis of PAIR) {
      const next = cell.plus(this.step(axis));
      const [before, after] = [this.stateOf(cell.minus(this.step(axis))), this.stateOf(next)];
      // Van Leer's monotonised central slopes.
      const slopes = PAIR.map((k) => {
        const [behind, ahead] = [state[k].minus(before[k]), after[k].minus(state[k])];
        return minmod(minmod(behind, ahead).times(2), behind.plus(ahead).times(0.5));
      });
      const [near, far] = [this.face(cell, axis), this.face(next, axis)];
      const water = Real.sum(PAIR.map((k) => fractions[k].times(near[k].plus(far[k]).times(0.5))));
      const falls = [
        Real.sum(PAIR.map((k) => water.derivative(k).times(slopes[k]))),
        water.value.times(inverseWater).times(slopes[1]),
      ];
      const middle = PAIR.map((k) => state[k].minus(falls[k].times(half)));
      for (const end of PAIR)
        this.setSide(
          cell,
          2 * axis + end,
          PAIR.map((k) => middle[k].plus(slopes[k].times(end - 0.5))),
        );
    }
  }

  /** Adds half a step of the flow along the other axis, and of the change in flow and rock along the side's own. */
  private cornersFormula(cell: Integer, timeStep: Real): void {
    const { rates, sides, inverseVolume } = this.arrays;
    const [saturation, concentration] = this.stateOf(cell);
    const half = timeStep.times(read(inverseVolume, cell)).times(0.5);
    const inverseWater = maximum(saturation, DRY).inverse();
    for (const axis of PAIR) {
      const [near, far] = [this.face(cell, axis), this.face(cell.plus(this.step(axis)), axis)];
      const own = Real.sum(PAIR.map((k) => read(sides, [cell, 10, 8 + k]).times(far[k].minus(near[k]))));
      const [other, next] = [1 - axis, cell.plus(this.step(1 - axis))];
      const [water, polymer] = PAIR.map((k) =>
        read(rates, [next, 4, 2 * other + k]).minus(read(rates, [cell, 4, 2 * other + k])),
      );
      const falls = [water.plus(own), polymer.minus(water.times(concentration)).times(inverseWater)];
      for (const side of [2 * axis, 2 * axis + 1]) {
        this.setSide(
          cell,
          side,
          this.sideOf(cell, side).map((value, k) => value.minus(falls[k].times(half))),
        );
      }
    }
  }
}
