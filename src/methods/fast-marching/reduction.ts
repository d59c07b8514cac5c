// Reduces a single well's depletion to one coordinate, the diffusive time of flight τ (Fujita, 2014).
import { cellLocation } from '../../grid/grid.js';
import type { RankProgram } from '../../parallel/run-ranks.js';
import type { ReservoirModel } from '../../reservoir/model.js';
import { calibrate } from './calibration.js';
import { type Lumps, lumpedModel, sums } from './lumping.js';
import { openingTime, wellConnections } from './obstacles.js';
import { initialProperties, rockTypes } from './rock-types.js';
import { connectLumps, lumpsOfShells, measureShells, type Shell, shellsOf } from './shells.js';
import { timeOfFlight } from './time-of-flight.js';

export interface Reduction {
  /** For each cell of the full model, in √s. */
  readonly times: Float64Array;
  readonly lumps: Lumps;
  readonly shells: readonly Shell[];
  readonly model: ReservoirModel;
}

function scaledByType(values: Float64Array, { lumpOf }: Lumps, factors: readonly number[]): Float64Array {
  const scaled = new Float64Array(values.length);
  for (let cell = 0; cell < scaled.length; cell++) scaled[cell] = values[cell] * factors[lumpOf[cell]];
  return scaled;
}

/** For a model with no `obstacleIn` it. Or why it still cannot be reduced, as a clause to follow "the deck". */
export async function reduce(full: ReservoirModel, shellsPerDecade: number): Promise<Reduction | string> {
  const { grid } = full;
  const types = rockTypes(full);
  const properties = await initialProperties(full, types);
  for (const name of ['compressibility', 'mobility'] as const) {
    const type = properties.findIndex(({ [name]: value }) => !(value > 0 && value < Infinity));
    if (type < 0) continue;
    const place = cellLocation(grid, grid.cartesianIndex[types.members[type]]).join(', ');
    return `has no positive total ${name} in cell (${place}) at the start, so no pressure front has a speed there`;
  }
  const slowness = properties.map(({ compressibility, mobility }) => compressibility / mobility);
  const storage = scaledByType(grid.poreVolume, types, slowness);
  const well = wellConnections(full);
  const wellCells = well.map(({ cell }) => cell);
  const times = timeOfFlight(grid, storage, wellCells);
  const shells = shellsOf(times, shellsPerDecade);
  const lumps = lumpsOfShells(shells, types, wellCells);
  const reached = measureShells(grid, times, shells);
  const model = lumpedModel(full, lumps, connectLumps(grid, times, shells.lumpOf, reached, lumps));
  await calibrate(
    { connections: grid.connections, storage, shellOf: shells.lumpOf, lumpOf: lumps.lumpOf, well },
    {
      connections: model.grid.connections,
      storage: sums(lumps, storage),
      shellOf: Int32Array.from(lumps.members, (cell) => shells.lumpOf[cell]),
      lumpOf: Int32Array.from(lumps.members.keys()),
      well: wellConnections(model),
    },
    reached,
    full.schedule.reportSteps[full.schedule.reportSteps.length - 1].endTime - openingTime(full),
  );
  return { times, lumps, shells: reached, model };
}

export const run: RankProgram<Parameters<typeof reduce>, never, Reduction | string> = (_, input) => reduce(...input);
