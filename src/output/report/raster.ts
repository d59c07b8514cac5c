import { rangeOf } from '../../common/arithmetic.js';
import type { Raster } from './content.js';

/** The most values that a raster tells apart. */
export const LEVELS = 255;

function quantise(values: Float32Array, places: Int32Array, low: number, scale: number, bytes: Uint8Array): void {
  for (let n = 0; n < values.length; n++) bytes[places[n]] = (values[n] - low) * scale + 1.5;
}

/** Puts `values[n]` at `places[n]`, to one byte. With `step`, levels start from 0; otherwise they span the values. */
export function raster(values: Float32Array, places: Int32Array, size: number, step?: number): Raster {
  const [least, high] = rangeOf(values);
  const low = step ? 0 : least;
  const spacing = step ?? (high - low) / (LEVELS - 1);
  const bytes = new Uint8Array(size);
  quantise(values, places, low, spacing > 0 ? 1 / spacing : 0, bytes);
  return { low, step: spacing, bytes: Buffer.from(bytes.buffer).toString('base64') };
}
