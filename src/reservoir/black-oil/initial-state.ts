import { compileKernel, Real, select } from '../../../kernels/formula/index.js';
import { valueAt } from '../../fluid/curves.js';
import type { Domain } from '../domain.js';
import type { EquilibriumState } from '../model.js';
import type { BlackOilCells } from './cells.js';
import { type CapillaryRange, type CellCurves, compilePointFluids, EquilibriumColumn } from './equilibrium.js';
import { PRESENT } from './unknowns.js';

type SetState = (
  cell: number,
  pressure: number,
  water: number,
  gas: number,
  dissolved: number,
  vaporised: number,
) => void;

function compileSetState(domain: Domain, cells: BlackOilCells): SetState {
  const { layout, state } = cells;
  const signature = ['integer', 'real', 'real', 'real', 'real', 'real'] as const;
  return compileKernel(
    domain.rank.arena.memory,
    'setState',
    signature,
    (cell, pressure, water, gas, dissolved, vaporised) => {
      const oil = Real.of(1).minus(water).minus(gas);
      const saturated = cells.propertiesAt(cell, { pressure, water, hydrocarbon: gas, present: Real.of(PRESENT.both) });
      // A ratio above saturation is taken as saturated, and water alone leaves the ratios without meaning.
      const onlyOil = gas.below(1e-12).and(oil.above(1e-6)).and(dissolved.below(saturated.ratio.oil));
      const onlyGas = oil.below(1e-12).and(gas.above(1e-6)).and(vaporised.below(saturated.ratio.gas));
      const hydrocarbon = select(onlyOil, dissolved, select(onlyGas, vaporised, gas));
      const present = select(onlyOil, PRESENT.oil, select(onlyGas, PRESENT.gas, PRESENT.both));
      layout.write(state, cell, { pressure, water, hydrocarbon, present });
    },
  );
}

const ABSENT: CapillaryRange = { least: 0, most: 0, pressure: () => 0 };

/** Gives each cell's curves. Gas has a range of its own only beside oil. */
function curvesOfCells({ subdomain: { fluid, regions } }: Domain, cells: BlackOilCells): (cell: number) => CellCurves {
  const tables = fluid.saturationRegions.map((region): CellCurves => {
    const range = (phase: 'water' | 'gas'): CapillaryRange => {
      const curve = region[`${phase}CapillaryPressure`];
      if (!curve) return ABSENT;
      return { least: curve.x[0], most: curve.x[curve.x.length - 1], pressure: (s) => valueAt(curve, s, 'flat') };
    };
    return { water: range('water'), gas: range('gas') };
  });
  const scaled = cells.scaledCurves;
  return (cell) => {
    const table = tables[regions.saturation?.[cell] ?? 0];
    if (!scaled) return table;
    const { lowestWater, highestWater, lowestGas, highestGas } = scaled.endPoints.at(cell);
    const water = scaled.capillaryPressure('waterCapillaryPressure', cell, table.water.pressure);
    const gas = scaled.capillaryPressure('gasCapillaryPressure', cell, table.gas.pressure);
    return {
      water: { least: lowestWater, most: highestWater, pressure: water },
      gas: table.gas === ABSENT ? ABSENT : { least: lowestGas, most: highestGas, pressure: gas },
    };
  };
}

function equilibrate(domain: Domain, cells: BlackOilCells, initial: EquilibriumState): void {
  const wantedWater = initial.waterSaturation;
  const factors = wantedWater && cells.scaledCurves?.adjustableFactors('waterCapillaryPressure');
  const setState = compileSetState(domain, cells);
  const curvesOf = curvesOfCells(domain, cells);
  const { regions, depth, thickness, fluid, gravity } = domain.subdomain;
  const fluids = compilePointFluids(domain.rank.arena.memory, cells.fluid);
  const columns = initial.regions.map((): EquilibriumColumn[] => []);
  // The ghosts need their factors too.
  for (const cell of factors ? domain.cells : domain.cells.subarray(0, domain.ownedCellCount)) {
    const index = regions.equilibrium?.[cell] ?? 0;
    const pvtRegion = regions.pvt?.[cell] ?? 0;
    const region = initial.regions[index];
    columns[index][pvtRegion] ??= new EquilibriumColumn(region, pvtRegion, fluid.phases, fluids, gravity);
    const column = columns[index][pvtRegion];
    let curves = curvesOf(cell);
    const match = factors && column.matchWater(depth[cell], curves, wantedWater[cell]);
    if (match) {
      factors[cell] *= match.factor;
      curves = { water: curves.water, gas: curves.gas, fixedWater: match.water };
    }
    const { pressure, water, gas } = column.averageState(depth[cell], thickness[cell], curves);
    const dissolved = cells.fluid.pvt.oil.isLive ? column.ratio('oil', depth[cell], pressure) : 0;
    const vaporised = cells.fluid.pvt.gas.isLive ? column.ratio('gas', depth[cell], pressure) : 0;
    setState(cell, pressure, water, gas, dissolved, vaporised);
  }
}

/** Sets the owned cells. */
export function setInitialState(domain: Domain, cells: BlackOilCells): void {
  const initial = domain.subdomain.initialState;
  if (initial.kind === 'equilibrium') {
    equilibrate(domain, cells, initial);
    return;
  }
  const setState = compileSetState(domain, cells);
  const { pressure, waterSaturation, gasSaturation, dissolvedGasRatio, vaporisedOilRatio } = initial;
  for (let cell = 0; cell < domain.ownedCellCount; cell++) {
    const [water, gas] = [waterSaturation?.[cell] ?? 0, gasSaturation?.[cell] ?? 0];
    setState(cell, pressure[cell], water, gas, dissolvedGasRatio?.[cell] ?? 0, vaporisedOilRatio?.[cell] ?? 0);
  }
}
