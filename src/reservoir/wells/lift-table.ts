// Lift tables are linear between their points and beyond their ends.
import type { LiftTable, Tubing } from './management.js';
import { rateOf, ratioOf } from './stream.js';

const point = new Float64Array(5);

function interpolate({ axes, pressures }: LiftTable): number {
  const along = (axis: number, at: number): number => {
    if (axis < 0) return pressures[at];
    const values = axes[axis];
    if (values.length === 1) return along(axis - 1, at);
    let i = 0;
    while (i < values.length - 2 && point[axis] > values[i + 1]) i++;
    const low = along(axis - 1, at * values.length + i);
    const high = along(axis - 1, at * values.length + i + 1);
    return low + ((high - low) * (point[axis] - values[i])) / (values[i + 1] - values[i]);
  };
  return along(axes.length - 1, 0);
}

/** The pressure at the table's datum that carries a stream to or from a tubing head. */
export function datumPressure({ table, liftQuantity }: Tubing, stream: ArrayLike<number>, head: number): number {
  point[0] = rateOf(table.flow, stream);
  point[1] = head;
  for (let i = 0; i < table.ratios.length; i++) point[2 + i] = ratioOf(table.ratios[i], stream);
  point[4] = liftQuantity;
  return interpolate(table);
}

/** The inverse of `datumPressure`. */
export function tubingHeadPressure(tubing: Tubing, stream: ArrayLike<number>, atDatum: number): number {
  const heads = tubing.table.axes[1];
  if (heads.length === 1) return heads[0];
  const pressures = heads.map((head) => datumPressure(tubing, stream, head));
  let i = 0;
  while (i < heads.length - 2 && atDatum > pressures[i + 1]) i++;
  const rise = pressures[i + 1] - pressures[i];
  return rise === 0 ? heads[i] : heads[i] + ((heads[i + 1] - heads[i]) * (atDatum - pressures[i])) / rise;
}
