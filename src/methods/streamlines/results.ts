// What streamlines show besides a deck's results, as plain data in SI units.
import { compileKernel, Integer, writeInteger } from '../../../kernels/formula/index.js';
import type { Arena } from '../../parallel/memory.js';
import type { Field } from './field.js';
import type { Tracer } from './tracer.js';
import type { Wells } from './wells.js';

/** The reservoir volume that flows from one well to another in a second, during the step that ends at `time`. */
export interface Allocation {
  readonly time: number;
  /** -1 for what comes from the reservoir's own expansion. */
  readonly injector: number;
  readonly producer: number;
  readonly rate: number;
}

export interface DrawnLine {
  readonly injector: number;
  readonly producer: number;
  /** For each point, going downstream: its cell's place in the grid's box, and three numbers for where in that cell. */
  readonly places: Int32Array;
  readonly positions: Float32Array;
  readonly timesOfFlight: Float64Array;
}

export interface StreamlineResults {
  readonly allocations: readonly Allocation[];
  /** By step: its end, and the volume that conserving mass corrected, as a share of what passed the wells. */
  readonly corrections: readonly (readonly [time: number, share: number])[];
  /** Those from well to well, in the last step. */
  readonly lines: readonly DrawnLine[];
}

const injectorAt = ({ inlets }: Wells, inlet: number): number => (inlet > 0 ? inlets.values[inlet * inlets.width] : -1);

export function allocate(wells: Wells, inletOf: (line: number) => number, time: number): Allocation[] {
  const pairs = new Map<string, Allocation>();
  for (const [line, { well: producer, flux }] of wells.outlets.entries()) {
    const injector = injectorAt(wells, inletOf(line));
    const pair = `${injector} ${producer}`;
    pairs.set(pair, { time, injector, producer, rate: flux + (pairs.get(pair)?.rate ?? 0) });
  }
  return [...pairs.values()].sort((a, b) => a.producer - b.producer || a.injector - b.injector);
}

export function drawLines(
  arena: Arena,
  { field, tracer, wells }: { field: Field; tracer: Tracer; wells: Wells },
  salt: number,
): DrawnLine[] {
  const ends = arena.zeros(Int32Array, 2);
  const trace = compileKernel(arena.memory, 'traceLine', ['integer', 'integer'], (cell, key) => {
    const { length, inlet } = tracer.trace(cell, key, () => Integer.of(0));
    for (const [k, value] of [length, inlet].entries()) writeInteger(ends, k, value);
  });
  const { values, width, offsets } = tracer.segments;
  return wells.outlets.map(({ cell, well }, line) => {
    trace(cell, (line + salt) | 0);
    const [length, inlet] = ends;
    // The last point is the middle of the producer's cell.
    const places = new Int32Array(length + 1).fill(field.places[cell]);
    const positions = new Float32Array(3 * places.length).fill(0.5);
    const timesOfFlight = new Float64Array(places.length);
    for (let point = 0; point < length; point++) {
      const segment = length - 1 - point;
      const row = segment * width;
      places[point] = field.places[tracer.cells[segment]];
      positions.set(values.subarray(row + offsets.entry, row + offsets.entry + 3), 3 * point);
      timesOfFlight[point + 1] = timesOfFlight[point] + values[row + offsets.time];
    }
    return { injector: injectorAt(wells, inlet), producer: well, places, positions, timesOfFlight };
  });
}
