// The 1-D model: cells lumped into shells of nearly equal time of flight from the well.

import { sumOf } from '../../common/arithmetic.js';
import { ConnectionList } from '../../grid/connection-list.js';
import type { Connections, Grid } from '../../grid/grid.js';
import { type Lumps, lumpsByKey, subdivide } from './lumping.js';

export interface Shell {
  /** The mean time of flight. */
  readonly time: number;
  readonly volume: number;
  readonly cellCount: number;
}

/** Keeps the shells' edges off round times, where rounding would part cells that lie alike. */
const OFF_ROUND = Math.SQRT1_2;
/** Beyond any time that a single-precision delay can give. */
const MOST_DECADES = 60;

/** Shell 0 is the well's cells, and the last any that the front never reaches. */
export function shellsOf(times: Float64Array, shellsPerDecade: number): Lumps {
  const keys = new Int32Array(times.length);
  for (let cell = 0; cell < keys.length; cell++) {
    const decades = Math.min(Math.max(Math.log(times[cell]) * Math.LOG10E, -MOST_DECADES), MOST_DECADES);
    keys[cell] = Math.floor(shellsPerDecade * decades + OFF_ROUND);
  }
  return lumpsByKey(keys);
}

/** A shell has a lump for each type of rock in it. The well's cells stay single, each with its own connection. */
export function lumpsOfShells(shells: Lumps, types: Lumps, wellCells: readonly number[]): Lumps {
  const positions = shells.lumpOf.slice();
  for (const [index, cell] of wellCells.entries()) positions[cell] = -1 - index;
  return subdivide(types, positions);
}

/**
 * Where pressure depends on τ alone, a face carries its transmissibility times δτ dp/dτ. Summed over the faces between
 * two shells, that is Fujita's w / Δτ with w = dVp/dτ, but needs no derivative of a ragged curve, and stays right
 * next to the well and where a face skips shells.
 */
export function connectLumps(
  grid: Grid,
  times: Float64Array,
  shellOf: Int32Array,
  shells: readonly Shell[],
  { lumpOf, members }: Lumps,
): Connections {
  const { from, to, transmissibility } = grid.connections;
  const shellTimes = Float64Array.from(shells, ({ time }) => time);
  const totals = new Map<number, { total: number }>();
  for (let i = 0; i < from.length; i++) {
    const first = from[i];
    const second = to[i];
    if (lumpOf[first] === lumpOf[second]) continue;
    const firstShell = shellOf[first];
    const secondShell = shellOf[second];
    const share =
      firstShell === secondShell
        ? 1
        : (times[first] - times[second]) / (shellTimes[firstShell] - shellTimes[secondShell]);
    const pair = Math.min(lumpOf[first], lumpOf[second]) * members.length + Math.max(lumpOf[first], lumpOf[second]);
    const found = totals.get(pair);
    if (found) found.total += share * transmissibility[i];
    else totals.set(pair, { total: share * transmissibility[i] });
  }
  const list = new ConnectionList(totals.size);
  for (const [pair, { total }] of totals) list.add(Math.floor(pair / members.length), pair % members.length, total);
  return list.finish();
}

/** Those that the front reaches. */
export function measureShells({ poreVolume }: Grid, times: Float64Array, { lumpOf, members }: Lumps): Shell[] {
  const [volumes, moments, counts] = [0, 1, 2].map(() => new Float64Array(members.length));
  for (let cell = 0; cell < lumpOf.length; cell++) {
    volumes[lumpOf[cell]] += poreVolume[cell];
    moments[lumpOf[cell]] += poreVolume[cell] * times[cell];
    counts[lumpOf[cell]]++;
  }
  return members
    .map((_, shell) => ({ time: moments[shell] / volumes[shell], volume: volumes[shell], cellCount: counts[shell] }))
    .filter(({ time }) => time < Infinity);
}

/** The pore volume that the well has felt after some time. */
export const drainageVolume = (shells: readonly Shell[], elapsed: number): number =>
  sumOf(shells, ({ time, volume }) => volume * Math.exp(-(time ** 2) / (4 * elapsed)));
