// The caller's side of fast marching: has the model reduced and run, and maps the results back to its grid.
import type { Grid } from '../../grid/grid.js';
import type { Host } from '../../parallel/host.js';
import { type CellFrame, sampledCells } from '../../reservoir/cell-fields.js';
import type { ReservoirModel } from '../../reservoir/model.js';
import type { SimulationResult, StepReport } from '../../reservoir/reports.js';
import { type SimulationOptions, simulate } from '../../reservoir/simulate.js';
import { obstacleIn } from './obstacles.js';
import type { Reduction } from './reduction.js';

export const REDUCTION_PROGRAM = new URL('./reduction.js', import.meta.url);
const TIME_OF_FLIGHT = { symbol: 'DTOF', title: 'Diffusive time of flight', quantity: 'rootTime' } as const;

/** Where it can, on the thread that will run the result: the two need the same physics and solvers, loaded just once. */
export async function reduceOn(
  host: Host | undefined,
  full: ReservoirModel,
  shellsPerDecade: number,
): Promise<Reduction | string> {
  const obstacle = obstacleIn(full);
  if (obstacle) return obstacle;
  if (!host || host.processes) return (await import('./reduction.js')).reduce(full, shellsPerDecade);
  const job = { program: REDUCTION_PROGRAM, ranks: 1, input: [full, shellsPerDecade], isSetUp: true };
  return (await host.run<unknown, never, Reduction | string>(job))[0];
}

function gather(values: ArrayLike<number>, indices: Int32Array): Float32Array {
  const gathered = new Float32Array(indices.length);
  for (let i = 0; i < indices.length; i++) gathered[i] = values[indices[i]];
  return gathered;
}

/** Runs the 1-D model, and tells of it as of the full one. Cells that the front never reaches show τ as `never`. */
export async function simulateReduced(
  grid: Grid,
  { times, lumps, model }: Reduction,
  never: number,
  options: SimulationOptions,
): Promise<SimulationResult> {
  const { frames = [], onFrame, onStep } = options;
  const views = frames.map(({ sample }) => {
    const cells = sampledCells(grid.dimensions, grid.cartesianIndex, sample);
    const cellTimes = gather(times, cells).map((time) => (time < Infinity ? time : never));
    return { cellTimes, cellLumps: cells.map((cell) => lumps.lumpOf[cell]) };
  });
  function onGrid({ fields, owners, ...frame }: CellFrame): CellFrame {
    const { cellTimes, cellLumps } = views[frame.request];
    const isSample = frames[frame.request].sample !== undefined;
    const spread = fields
      .filter(({ isDetail }) => !(isDetail && isSample))
      .map((field) => ({ ...field, values: gather(field.values, cellLumps) }));
    return {
      ...frame,
      fields: [...spread, { ...TIME_OF_FLIGHT, values: cellTimes.slice() }],
      owners: owners && cellLumps.map((lump) => owners[lump]),
    };
  }
  const withGridCells = (step: StepReport): StepReport => ({
    ...step,
    wells: step.wells.map((well) => ({
      ...well,
      connections: well.connections?.map((connection) => ({ ...connection, cell: lumps.members[connection.cell] })),
    })),
  });
  const result = await simulate(model, {
    ...options,
    frames: frames.map((request) => ({ ...request, sample: undefined })),
    onFrame: (frame) => onFrame?.(onGrid(frame)),
    onStep: (step) => onStep?.(withGridCells(step)),
  });
  return { ...result, failure: result.failure && `in the 1-D model, ${result.failure}` };
}
