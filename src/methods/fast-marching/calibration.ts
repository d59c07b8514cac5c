// Pressure is even across a shell only in uniform rock. Elsewhere that assumption makes the shells conduct too well, so
// they are given the resistance that the grid shows in a single implicit step of linear, single-phase depletion.

import { ConvergenceError } from '../../common/convergence-error.js';
import { ConnectionList } from '../../grid/connection-list.js';
import type { Connections } from '../../grid/grid.js';
import { configure } from '../../linear/configure.js';
import { matrixFromEntries } from '../../linear/entries.js';
import { createRank } from '../../parallel/rank.js';
import type { WellConnection } from '../../reservoir/schedule.js';
import type { Shell } from './shells.js';

/** The grid is solved only this far from the well, where nearly all the pressure is lost. */
const NEAR_CELLS = 20_000;
/** Shells within this ratio of times share a factor. */
const BAND_RATIO = 1.5;
/** Of the run. A longer step would favour late times over early ones. */
const STEP_SHARE = 0.1;
/** Of the well's flow. Bands that carry less, and those beyond the near cells, take the last factor before them. */
const LEAST_FLOW = 0.05;
const RULE = { tolerance: 1e-8, maxIterations: 200 };

/** The grid or its lumps, around a well. */
interface Network {
  readonly connections: Connections;
  readonly storage: Float64Array;
  readonly shellOf: Int32Array;
  readonly lumpOf: Int32Array;
  readonly well: readonly WellConnection[];
}

/** The cells before `farShell`, after a node 0 that stands for all the others that the front reaches. */
function nearPart(network: Network, farShell: number, shellCount: number): Network {
  const nodeOf = new Int32Array(network.shellOf.length);
  const [storage, shellOf, lumpOf] = [[0], [farShell], [-1]];
  for (let cell = 0; cell < nodeOf.length; cell++) {
    const shell = network.shellOf[cell];
    if (shell < farShell) {
      nodeOf[cell] = storage.push(network.storage[cell]) - 1;
      shellOf.push(shell);
      lumpOf.push(network.lumpOf[cell]);
    } else if (shell < shellCount) storage[0] += network.storage[cell];
  }
  // Without far cells, their node stands alone.
  storage[0] ||= storage[1];
  return {
    connections: renumbered(network.connections, nodeOf),
    storage: new Float64Array(storage),
    shellOf: new Int32Array(shellOf),
    lumpOf: new Int32Array(lumpOf),
    well: network.well.map((connection) => ({ ...connection, cell: nodeOf[connection.cell] })),
  };
}

function renumbered({ from, to, transmissibility }: Connections, nodeOf: Int32Array): Connections {
  const list = new ConnectionList(from.length);
  for (let i = 0; i < from.length; i++) {
    if (nodeOf[from[i]] !== nodeOf[to[i]]) list.add(nodeOf[from[i]], nodeOf[to[i]], transmissibility[i]);
  }
  return list.finish();
}

/** After a time step, as shares of the well's. */
async function drawdowns({ connections, storage, well }: Network, timeStep: number): Promise<Float64Array> {
  const { from, to, transmissibility } = connections;
  const [size, count] = [storage.length, from.length];
  const rank = createRank();
  const [sources, solution] = [0, 1].map(() => rank.arena.zeros(Float64Array, size));
  // The diagonal, then one triangle, then the other.
  const [rows, columns] = [0, 1].map(() => new Int32Array(size + 2 * count));
  const values = new Float64Array(rows.length);
  for (let node = 0; node < size; node++) {
    rows[node] = columns[node] = node;
    values[node] = storage[node] / timeStep;
  }
  for (const { cell, wellIndex } of well) {
    sources[cell] = wellIndex;
    values[cell] += wellIndex;
  }
  for (let i = 0; i < count; i++) {
    rows[size + i] = columns[size + count + i] = from[i];
    columns[size + i] = rows[size + count + i] = to[i];
    values[size + i] = values[size + count + i] = -transmissibility[i];
    values[from[i]] += transmissibility[i];
    values[to[i]] += transmissibility[i];
  }
  const matrix = matrixFromEntries(rank, rank.arena, Int32Array.of(0, size), 1, { rows, columns, values });
  const { method, preconditioner } = await configure(matrix, { preconditioner: 'amg' });
  preconditioner.update(true);
  if (!(method(sources, solution, RULE).relativeResidual < 1e-4)) {
    throw new ConvergenceError('the pressure around the well, which calibrates the shells, did not converge');
  }
  return solution;
}

/** A connection's band is its later shell's. Those between a shell's own lumps have none: they need no correction. */
function bandOfConnection(
  { connections: { from, to }, shellOf, lumpOf }: Network,
  bands: readonly number[],
  i: number,
): number {
  if (shellOf[from[i]] === shellOf[to[i]] && lumpOf[from[i]] !== lumpOf[to[i]]) return -1;
  return bands[Math.max(shellOf[from[i]], shellOf[to[i]])] ?? -1;
}

/** For each band: what flows out of it towards the well, and its dissipation over the square of that. */
function measure(network: Network, bands: readonly number[], drawdown: Float64Array) {
  const { storage, shellOf } = network;
  const { from, to, transmissibility } = network.connections;
  const [flows, dissipation] = [0, 1].map(() => new Float64Array(bands[bands.length - 1] + 1));
  for (let cell = 0; cell < storage.length; cell++) {
    if (shellOf[cell] < bands.length) flows[bands[shellOf[cell]]] += storage[cell] * drawdown[cell];
  }
  for (let band = flows.length - 1; band > 0; band--) flows[band - 1] += flows[band];
  for (let i = 0; i < from.length; i++) {
    const drop = drawdown[from[i]] - drawdown[to[i]];
    const band = bandOfConnection(network, bands, i);
    if (band >= 0) dissipation[band] += transmissibility[i] * drop * drop;
  }
  return { flows, resistances: dissipation.map((loss, band) => loss / flows[band] ** 2) };
}

/** Scales the `lumped` transmissibilities. */
export async function calibrate(
  grid: Network,
  lumped: Network,
  shells: readonly Shell[],
  duration: number,
): Promise<void> {
  const shellTimes = shells.map(({ time }) => time);
  let farShell = 0;
  for (let near = 0; farShell < shells.length && near < NEAR_CELLS; farShell++) near += shells[farShell].cellCount;
  const bands = shellTimes.map((time) =>
    time > 0 ? Math.floor(Math.log(time / shellTimes[1]) / Math.log(BAND_RATIO)) : 0,
  );
  async function measured(network: Network) {
    const near = nearPart(network, farShell, shellTimes.length);
    return measure(near, bands, await drawdowns(near, duration * STEP_SHARE));
  }
  const wanted = await measured(grid);
  const lastFlowing = wanted.flows.findLastIndex((flow) => flow > LEAST_FLOW * wanted.flows[0]);
  const lastBand = Math.min(lastFlowing, (bands[farShell] ?? Infinity) - 1);
  const { transmissibility } = lumped.connections;
  const found = await measured(lumped);
  for (let i = 0; i < transmissibility.length; i++) {
    const band = Math.min(bandOfConnection(lumped, bands, i), lastBand);
    const factor = found.resistances[band] / wanted.resistances[band];
    if (factor > 0 && factor < Infinity) transmissibility[i] *= factor;
  }
}
