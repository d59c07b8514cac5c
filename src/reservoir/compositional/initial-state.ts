import { normalised } from '../../../kernels/formula/dense.js';
import { compileKernel, maximum, Real, read } from '../../../kernels/formula/index.js';
import { valueAt } from '../../fluid/curves.js';
import { equilibrate } from '../equilibrium/equilibrate.js';
import type { EquilibriumState } from '../model.js';
import type { CompositionalCells } from './cells.js';
import { phaseVolumes } from './mixtures.js';

/** `fractions` are the oil's and then the gas's. */
type SetState = (cell: number, pressure: number, water: number, gas: number, fractions: readonly number[]) => void;

/** The oil and gas are mixed and flashed, and then fill what the water leaves. */
function compileSetState(cells: CompositionalCells): SetState {
  const { layout, mixtures, state } = cells;
  const { count, flash } = mixtures;
  const { arena } = cells.domain.rank;
  const given = arena.zeros(Float64Array, 2 * count);
  const signature = ['integer', 'real', 'real', 'real'] as const;
  const kernel = compileKernel(arena.memory, 'setState', signature, (cell, pressure, water, gas) => {
    const room = maximum(Real.of(1).minus(water), 0);
    // A trace of oil gives a cell full of water something to flash.
    const [inOil, inGas] = [maximum(room.minus(gas), 1e-30), gas].map((saturation, phase) => {
      const fractions = normalised(Array.from({ length: count }, (_, i) => read(given, phase * count + i)));
      const moles = saturation.over(mixtures.molarVolumeFormula(pressure, fractions));
      return fractions.map((fraction) => fraction.times(moles));
    });
    const feed = normalised(inOil.map((moles, i) => moles.plus(inGas[i])));
    const [conditions, record] = [mixtures.conditionsAt(pressure), layout.record(state, cell)];
    flash.update(conditions, feed, record);
    const molar = phaseVolumes(flash.describe(conditions, feed, record), Real.of(1));
    const moles = room.over(molar.oil.plus(molar.gas));
    const amounts = [water.times(cells.waterAt(cell, pressure).shrinkage), ...feed.map((each) => each.times(moles))];
    const shares = amounts.slice(1 - layout.firstHydrocarbon).map((amount, c) => amount.times(layout.volumes[c]));
    layout.write(state, cell, { pressure, shares: normalised(shares) });
  });
  return (cell, pressure, water, gas, fractions) => {
    given.set(fractions);
    kernel(cell, pressure, water, gas);
  };
}

function setEquilibrium(cells: CompositionalCells, initial: EquilibriumState, setState: SetState): void {
  const { fluid, mixtures } = cells;
  const waterDensity = compileKernel(
    cells.domain.rank.arena.memory,
    'density',
    ['integer', 'real'],
    (region, pressure) =>
      fluid.density(region, 'water', fluid.pvt.water.at(region, pressure, Real.of(0)).shrinkage, Real.of(0)),
  );
  equilibrate(cells, initial, ({ compositions }, pvtRegion) => {
    const fractions = (phase: 'oil' | 'gas', depth: number): number[] =>
      compositions?.[phase].map((curve) => valueAt(curve, depth, 'flat')) ?? [];
    return {
      densityAt: (phase, depth, pressure) =>
        phase === 'water' ? waterDensity(pvtRegion, pressure) : mixtures.density(pressure, fractions(phase, depth)),
      setCell: (cell, depth, { pressure, water, gas }) =>
        setState(cell, pressure, water, gas, [...fractions('oil', depth), ...fractions('gas', depth)]),
    };
  });
}

/** Sets the owned cells. */
export function setInitialState(cells: CompositionalCells): void {
  const { subdomain, ownedCellCount } = cells.domain;
  const initial = subdomain.initialState;
  const setState = compileSetState(cells);
  if (initial.kind === 'equilibrium') {
    setEquilibrium(cells, initial, setState);
    return;
  }
  const { pressure, waterSaturation, gasSaturation, oilFractions = [], gasFractions = oilFractions } = initial;
  const arrays = [...oilFractions, ...gasFractions];
  for (let cell = 0; cell < ownedCellCount; cell++) {
    const fractions = arrays.map((values) => values[cell]);
    setState(cell, pressure[cell], waterSaturation?.[cell] ?? 0, gasSaturation?.[cell] ?? 0, fractions);
  }
}
