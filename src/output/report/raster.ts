import type { Raster } from './content.js';

/** The most values that a raster tells apart. */
export const LEVELS = 255;

/** Puts `values[n]` at `places[n]`, to one byte. With `step`, levels start from 0; otherwise they span the values. */
export function raster(values: Float32Array, places: Int32Array, size: number, step?: number): Raster {
  let low = step ? 0 : Infinity;
  let high = -Infinity;
  for (let n = 0; n < values.length; n++) {
    if (values[n] < low) low = values[n];
    if (values[n] > high) high = values[n];
  }
  const spacing = step ?? (high - low) / (LEVELS - 1);
  const scale = spacing > 0 ? 1 / spacing : 0;
  const bytes = new Uint8Array(size);
  for (let n = 0; n < values.length; n++) bytes[places[n]] = (values[n] - low) * scale + 1.5;
  return { low, step: spacing, bytes: Buffer.from(bytes.buffer).toString('base64') };
}
