import {
  clamp,
  type Integer,
  integerVariable,
  Real,
  read,
  readInteger,
  repeatWhile,
} from '../../kernels/formula/index.js';
import type { Arena } from '../parallel/memory.js';
import { commonPoints, type Ends, valueAt } from './curves.js';
import type { Curve } from './description.js';

/** Equal buckets lead to a nearby segment, so a look-up rarely has to search. */
const BUCKETS = 256;

/** Piecewise-linear tables in a rank's memory, for formulas to look up. All have the same columns. */
export class Tables {
  /** For each segment: its start, where the next takes over, and each column's value and slope. */
  private readonly segments: Float64Array;
  private readonly ranges: Float64Array;
  private readonly buckets: Int32Array;
  private readonly isZero: boolean[];

  constructor(arena: Arena, tables: readonly (readonly Curve[])[], ends: Ends) {
    this.isZero = tables[0].map((_, column) => tables.every((curves) => curves[column].y.every((y) => y === 0)));
    this.ranges = arena.reserve(Float64Array, 2 * tables.length);
    this.buckets = arena.reserve(Int32Array, BUCKETS * tables.length);
    const segments: number[][] = [];
    tables.forEach((curves, table) => {
      const points = commonPoints(curves);
      const [low, range] = [points[0], points[points.length - 1] - points[0]];
      let segment = segments.length;
      segments.push(...segmentsOf(curves, points, ends));
      this.ranges.set([low, BUCKETS / range], 2 * table);
      for (let bucket = 0; bucket < BUCKETS; bucket++) {
        while (bucket > 0 && segments[segment][1] < low + (bucket * range) / BUCKETS) segment++;
        this.buckets[table * BUCKETS + bucket] = segment;
      }
    });
    this.segments = arena.copy(Float64Array, segments.flat());
  }

  /** Every column's value. */
  at(table: Integer, x: Real): Real[] {
    if (this.isZero.every(Boolean)) return this.isZero.map(() => Real.of(0));
    const stride = 2 + 2 * this.isZero.length;
    const position = x.value.minus(read(this.ranges, [table, 2, 0])).times(read(this.ranges, [table, 2, 1]));
    const bucket = clamp(position, 0, BUCKETS - 1).truncated();
    const cursor = integerVariable(readInteger(this.buckets, table.times(BUCKETS).plus(bucket)));
    repeatWhile(
      () => x.above(read(this.segments, [cursor.get(), stride, 1])),
      () => cursor.set(cursor.get().plus(1)),
    );
    const segment = cursor.get();
    const field = (offset: number): Real => read(this.segments, [segment, stride, offset]);
    const distance = x.minus(field(0));
    return this.isZero.map((zero, k) => (zero ? Real.of(0) : distance.times(field(3 + 2 * k)).plus(field(2 + 2 * k))));
  }
}

function segmentsOf(curves: readonly Curve[], points: readonly number[], ends: Ends): number[][] {
  const last = points.length - 1;
  // On a point, or within rounding of it, the slope is that of the segment above, or at the top the one below.
  const margin = 1e-13 * (points[last] - points[0]);
  const values = points.map((point) => curves.map((curve) => valueAt(curve, point, ends)));
  const segments = points.slice(0, last).map((start, i) => {
    const end = points[i + 1];
    const top = ends === 'flat' ? end + margin : Infinity;
    const lines = values[i].flatMap((value, k) => [value, (values[i + 1][k] - value) / (end - start)]);
    return [start, i + 1 < last ? end - margin : top, ...lines];
  });
  if (ends === 'extrapolated') return segments;
  const flat = (i: number, end: number): number[] => [points[i], end, ...values[i].flatMap((value) => [value, 0])];
  return [flat(0, points[0] - margin), ...segments, flat(last, Infinity)];
}
