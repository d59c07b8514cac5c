// The sets of cells that are alike enough to be lumped, and the diffusivity of each.
import { compileKernel, read, write } from '../../../kernels/formula/index.js';
import { product, rangeOf } from '../../common/arithmetic.js';
import { valueAt } from '../../fluid/curves.js';
import type { Curve } from '../../fluid/description.js';
import { ConnectionList } from '../../grid/connection-list.js';
import type { Grid } from '../../grid/grid.js';
import { createRank } from '../../parallel/rank.js';
import { distribute } from '../../reservoir/distribution.js';
import { Domain } from '../../reservoir/domain.js';
import type { ReservoirModel } from '../../reservoir/model.js';
import { createPhysics } from '../../reservoir/physics.js';
import { extractSubdomain } from '../../reservoir/subdomain.js';
import { type Lumps, lumpedModel, subdivide } from './lumping.js';
import { isDual } from './time-of-flight.js';

const FLUID_BAND = 0.1;
const DEPTH_BANDS = 10;
/** The ratio of the slowest to the fastest matrix block of a type. */
const EXCHANGE_BAND = 2;

/** By the time in which each matrix cell follows its fracture cell. */
function exchangeBands(
  { cellCount, cartesianIndex, poreVolume, connections, fractures }: Grid,
  half: number,
): Int32Array {
  const { from, to, transmissibility } = connections;
  const bands = new Int32Array(cellCount);
  for (let i = 0; i < from.length; i++) {
    if (from[i] >= (fractures?.firstCell ?? 0) || cartesianIndex[to[i]] - cartesianIndex[from[i]] !== half) continue;
    bands[from[i]] = Math.log(poreVolume[from[i]] / transmissibility[i]) / Math.log(EXCHANGE_BAND);
  }
  return bands;
}

/** By shares of `whole`, or of the greatest value. Nothing if all values are the same. */
function bandsOf(values: Float64Array, whole?: number): Int32Array[] {
  const [least, most] = rangeOf(values);
  if (least === most) return [];
  const width = FLUID_BAND * (whole ?? most);
  const bands = new Int32Array(values.length);
  for (let cell = 0; cell < bands.length; cell++) bands[cell] = values[cell] / width + 0.5;
  return [bands];
}

/** By saturations and mole fractions, and by what each phase has dissolved as a share of the most that it has anywhere. */
function fluidBands({ grid, regions, initialState: state }: ReservoirModel): Int32Array[] {
  type Values = Float64Array | undefined;
  const bands = (fractions: readonly Values[], ratios: readonly Values[]): Int32Array[] => [
    ...fractions.flatMap((values) => (values ? bandsOf(values, 1) : [])),
    ...ratios.flatMap((values) => (values ? bandsOf(values) : [])),
  ];
  if (state.kind === 'explicit') {
    const { waterSaturation, gasSaturation, oilFractions = [], gasFractions = [] } = state;
    const fractions = [waterSaturation, gasSaturation, ...oilFractions, ...gasFractions];
    return bands(fractions, [state.dissolvedGasRatio, state.vaporisedOilRatio]);
  }
  const byRegion = state.regions.flatMap(({ compositions, ...curves }, region) => {
    const inCells = (curve?: Curve): Values =>
      curve?.y.some((value) => value !== curve.y[0])
        ? grid.depth.map((depth, cell) =>
            (regions.equilibrium?.[cell] ?? 0) === region ? valueAt(curve, depth, 'flat') : 0,
          )
        : undefined;
    const ratios = [curves.dissolvedGasRatio, curves.vaporisedOilRatio, curves.bubblePoint, curves.dewPoint];
    return bands(
      Object.values(compositions ?? {})
        .flat()
        .map(inCells),
      ratios.map(inCells),
    );
  });
  return [...bands([state.waterSaturation], []), ...byRegion];
}

/** Where gas can part from oil, it needs somewhere to rise to. */
function depthBands({ grid: { depth }, fluid: { phases }, gravity }: ReservoirModel): Int32Array[] {
  const [top, bottom] = rangeOf(depth);
  if (!(gravity > 0 && phases.includes('oil') && phases.includes('gas') && bottom > top)) return [];
  const bands = new Int32Array(depth.length);
  for (let cell = 0; cell < bands.length; cell++)
    bands[cell] = ((depth[cell] - top) / (bottom - top)) * (DEPTH_BANDS - 1) + 0.5;
  return [bands];
}

/** Cells of a type share a continuum, regions, and roughly their depth, initial fluids and rate of exchange. */
export function rockTypes(model: ReservoirModel): Lumps {
  const { grid, regions } = model;
  const traits = [
    ...Object.values(regions).filter((values) => values instanceof Int32Array),
    ...fluidBands(model),
    ...depthBands(model),
    ...(isDual(grid) ? [exchangeBands(grid, product(grid.dimensions) / 2)] : []),
  ];
  const firstFracture = grid.fractures?.firstCell ?? grid.cellCount;
  const members = [...new Set([0, firstFracture])].filter((cell) => cell < grid.cellCount);
  const lumpOf = new Int32Array(grid.cellCount).fill(members.length - 1, firstFracture);
  return traits.reduce(subdivide, { lumpOf, members });
}

/** For each type in its initial state, by the model's own physics. */
export async function initialProperties(
  model: ReservoirModel,
  types: Lumps,
): Promise<{ compressibility: number; mobility: number }[]> {
  const schedule = { wellNames: [], reportSteps: [] };
  const lumped = lumpedModel({ ...model, schedule, observedCells: [] }, types, new ConnectionList(0).finish());
  const distribution = distribute(lumped, new Int32Array(types.members.length), 1);
  const domain = new Domain(createRank(), extractSubdomain(lumped, distribution, 0));
  const { cells } = await createPhysics(domain);
  const { arena } = domain.rank;
  const found = arena.zeros(Float64Array, 2);
  const probe = compileKernel(arena.memory, 'initialProperties', ['integer'], (cell) => {
    const properties = cells.evaluate(cell);
    const expansion = properties.volumeOf(properties.amounts.map((amount) => amount.derivative(0)));
    write(found, 0, expansion.over(read(domain.poreVolume, cell)));
    write(found, 1, properties.totalMobility);
  });
  return Array.from(distribution.nodeOfCell, (node) => {
    probe(node);
    return { compressibility: found[0], mobility: found[1] };
  });
}
