import { PHASES } from '../../fluid/description.js';
import type { RateControl, RateRatio } from './management.js';

/** A stream is a well's surface rates in the order of `PHASES` and then its reservoir rate, as its role counts them. */
export const STREAM_WIDTH = PHASES.length + 1;

const PLACE = { water: 0, oil: 1, gas: 2, reservoirVolume: 3 } as const;

export function rateOf(control: RateControl, stream: ArrayLike<number>): number {
  return control === 'liquid' ? stream[PLACE.water] + stream[PLACE.oil] : stream[PLACE[control]];
}

/** Zero without the numerator's fluid, and enormous with nothing but that. */
export function ratioOf([numerator, denominator]: RateRatio, stream: ArrayLike<number>): number {
  const top = rateOf(numerator, stream);
  return top > 0 ? top / Math.max(rateOf(denominator, stream), 1e-12 * top) : 0;
}

/** A view of each stream in an array of them. */
export function streamsIn(values: Float64Array): Float64Array[] {
  return Array.from({ length: values.length / STREAM_WIDTH }, (_, i) =>
    values.subarray(i * STREAM_WIDTH, (i + 1) * STREAM_WIDTH),
  );
}
