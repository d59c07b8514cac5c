// Pore volumes and transmissibilities in the deck's units, keyed by cell numbers: OPM Flow's, and a model's.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

function numericArrays(path) {
  const bytes = readFileSync(path);
  const arrays = {};
  for (let at = 0; at < bytes.length; ) {
    const name = bytes.toString('latin1', at + 4, at + 12).trim();
    const type = bytes.toString('latin1', at + 16, at + 20);
    const count = bytes.readInt32BE(at + 12);
    const size = { DOUB: 8, CHAR: 8 }[type] ?? 4;
    const values = [];
    for (at += 24; values.length < count; at += 4) {
      const end = at + 4 + bytes.readInt32BE(at);
      for (at += 4; at < end; at += size) values.push(type === 'REAL' ? bytes.readFloatBE(at) : bytes.readInt32BE(at));
    }
    arrays[name] = values;
  }
  return arrays;
}

/** Has Flow write its INIT and EGRID files to `folder`. */
export function runFlowDry(deckPath, folder) {
  execFileSync('flow', [deckPath, `--output-dir=${folder}`, '--enable-dry-run=true'], { stdio: 'pipe' });
}

/** Reads the files of `runFlowDry`. */
export function flowFigures(deckPath, folder) {
  const [init, grid] = ['INIT', 'EGRID'].map((kind) =>
    numericArrays(join(folder, `${basename(deckPath, '.DATA')}.${kind}`)),
  );
  const [, nx, ny] = grid.GRIDHEAD;
  const cells = grid.ACTNUM.flatMap((flag, cell) => (flag ? cell : []));
  const transmissibility = {};
  const add = (a, b, value) => {
    const key = `${Math.min(a, b)}-${Math.max(a, b)}`;
    if (value > 0) transmissibility[key] = +((transmissibility[key] ?? 0) + value).toPrecision(6);
  };
  cells.forEach((cell, index) => {
    add(cell, cell + 1, init.TRANX[index]);
    add(cell, cell + nx, init.TRANY[index]);
    let below = cell + nx * ny;
    while (grid.ACTNUM[below] === 0) below += nx * ny;
    add(cell, below, init.TRANZ[index]);
  });
  for (const [index, value] of (init.TRANNNC ?? []).entries()) add(grid.NNC1[index] - 1, grid.NNC2[index] - 1, value);
  return {
    poreVolume: Object.fromEntries(cells.map((cell) => [cell, +init.PORV[cell].toPrecision(6)])),
    transmissibility,
  };
}

export function modelFigures({ model: { grid }, units }) {
  const { cartesianIndex, connections } = grid;
  return {
    poreVolume: Object.fromEntries(
      Array.from(grid.poreVolume, (volume, cell) => [cartesianIndex[cell], volume / units.reservoirVolume.toSI]),
    ),
    transmissibility: Object.fromEntries(
      Array.from(connections.transmissibility, (value, index) => [
        `${cartesianIndex[connections.from[index]]}-${cartesianIndex[connections.to[index]]}`,
        value / units.transmissibility.toSI,
      ]),
    ),
  };
}

/** Entries that differ by more than `tolerance`, relatively. Flow leaves slivers below 1e-6 out of its files. */
export function differences(ours, theirs, tolerance) {
  return ['poreVolume', 'transmissibility'].flatMap((kind) =>
    Object.keys({ ...ours[kind], ...theirs[kind] }).flatMap((key) => {
      const [a = 0, b = 0] = [ours[kind][key], theirs[kind][key]];
      return Math.abs(a - b) <= tolerance * b + 1e-6 ? [] : `${kind} ${key}: ${a.toPrecision(6)} against ${b}`;
    }),
  );
}
