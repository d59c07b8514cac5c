import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Integer } from '../../dist/kernels/formula/index.js';
import { CellEndPoints } from '../../dist/src/fluid/end-points.js';
import { saturationFormula } from '../../dist/src/fluid/saturation-functions.js';
import { ScaledCurves } from '../../dist/src/fluid/scaled-curves.js';
import { arena, closeTo, probe } from '../fluid/probe.js';
import { BAR, run } from '../reservoir/decks.js';

const REGION = {
  water: { x: [0.2, 0.25, 0.5, 0.8, 1], y: [0, 0, 0.1, 0.5, 1] },
  gas: { x: [0, 0.05, 0.4, 0.7, 0.8], y: [0, 0, 0.3, 0.7, 0.9] },
  oilInWater: { x: [0, 0.2, 0.55, 0.75, 0.8], y: [0, 0, 0.3, 0.8, 0.95] },
  oilInGas: { x: [0, 0.1, 0.45, 0.75, 0.8], y: [0, 0, 0.15, 0.85, 0.95] },
  waterCapillaryPressure: { x: [0.2, 0.4, 1], y: [3, 1, 0] },
  gasCapillaryPressure: { x: [0, 0.8], y: [0, 2] },
};
const THREE_PHASES = ['water', 'oil', 'gas'];

/** A function of a cell, water and gas, giving each phase's permeability and the two capillary pressures. */
function functionsOf(cells, { phases = THREE_PHASES, region = REGION, isThreePoint = true, threePhaseModel } = {}) {
  const arrays = Object.keys(cells[0]).map((name) => [name, Float64Array.from(cells, (cell) => cell[name])]);
  const points = new CellEndPoints([region], { ...Object.fromEntries(arrays), isThreePoint });
  const scaled = new ScaledCurves(arena, region, points, Int32Array.from(cells.keys()), cells.length);
  const formula = saturationFormula(arena, { phases, saturationRegions: [region], threePhaseModel }, scaled);
  const values = probe((cell, water, gas) => {
    const { relativePermeability: flow, capillaryPressure } = formula(Integer.of(0), water, gas, cell);
    return [flow.water, flow.oil, flow.gas, capillaryPressure.water.negated(), capillaryPressure.gas];
  });
  return (...state) => {
    const [water, oil, gas, waterCapillary, gasCapillary] = values(...state);
    return { water, oil, gas, waterCapillary, gasCapillary };
  };
}

const between = (low, high) => fc.nat(1000).map((step) => low + ((high - low) * step) / 1000);
const CELLS = fc.sample(
  fc.record({
    lowestWater: between(0.05, 0.2),
    criticalWater: between(0.22, 0.35),
    highestWater: between(0.92, 1),
    criticalGas: between(0.02, 0.15),
    highestGas: between(0.76, 0.8),
    criticalOilInWater: between(0.1, 0.35),
    criticalOilInGas: between(0.2, 0.3),
    highestWaterPermeability: between(0.6, 1),
    highestGasPermeability: between(0.6, 1),
    highestOilPermeability: between(0.6, 1),
    residualWaterPermeability: between(0.1, 0.6),
    residualGasPermeability: between(0.1, 0.6),
    residualOilInWaterPermeability: between(0.1, 0.6),
    residualOilInGasPermeability: between(0.1, 0.6),
    highestWaterCapillaryPressure: between(0.1, 9),
    highestGasCapillaryPressure: between(0.1, 9),
  }),
  { seed: 3, numRuns: 60 },
);

test.each([true, false])("curves pass through each cell's outer points (three-point: %s)", (isThreePoint) => {
  const at = functionsOf(CELLS, { isThreePoint });
  for (const [cell, points] of CELLS.entries()) {
    const { lowestWater: connate } = points;
    expect([
      at(cell, points.criticalWater, 0).water,
      at(cell, connate, points.criticalGas).gas,
      at(cell, 1 - points.criticalOilInWater, 0).oil,
      at(cell, connate, 1 - connate - points.criticalOilInGas).oil,
      at(cell, points.highestWater, 0).water - points.highestWaterPermeability,
      at(cell, connate, points.highestGas).gas - points.highestGasPermeability,
      at(cell, connate, 0).oil - points.highestOilPermeability,
      at(cell, connate, 0).waterCapillary / points.highestWaterCapillaryPressure - 1,
      at(cell, connate, points.highestGas).gasCapillary / points.highestGasCapillaryPressure - 1,
    ]).toEqual(closeTo(Array(9).fill(0), 4));
    expect(at(cell, points.criticalWater + 0.01, 0).water).toBeGreaterThan(1e-4);
  }
});

test('three-point scaling also keeps the values where the other phase stops flowing', () => {
  const at = functionsOf(CELLS);
  for (const [cell, points] of CELLS.entries()) {
    const { lowestWater: connate } = points;
    expect([
      at(cell, 1 - points.criticalOilInWater, 0).water - points.residualWaterPermeability,
      at(cell, connate, 1 - connate - points.criticalOilInGas).gas - points.residualGasPermeability,
      at(cell, points.criticalWater, 0).oil - points.residualOilInWaterPermeability,
      at(cell, connate, points.criticalGas).oil - points.residualOilInGasPermeability,
    ]).toEqual(closeTo([0, 0, 0, 0], 4));
  }
});

test.each([true, false])('scaled curves are monotonic (three-point: %s)', (isThreePoint) => {
  const at = functionsOf(CELLS, { isThreePoint });
  const property = fc.property(fc.nat(CELLS.length - 1), between(0, 0.99), (cell, water) => {
    const [before, after] = [at(cell, water, 0), at(cell, water + 0.01, 0)];
    expect(after.water - before.water).toBeGreaterThan(-1e-7);
    expect(after.oil - before.oil).toBeLessThan(1e-4);
  });
  fc.assert(property, { seed: 4, numRuns: 500 });
});

test('without oil, gas and water are scaled against each other', () => {
  const { water, waterCapillaryPressure } = REGION;
  const region = { water, waterCapillaryPressure, gas: { x: [0, 0.2, 0.75, 0.8], y: [0, 0, 0.8, 0.9] } };
  const at = functionsOf([{ criticalWater: 0.35, criticalGas: 0.3 }], { phases: ['water', 'gas'], region });
  expect(at(0, 0.35, 0.65)).toMatchObject({ water: expect.closeTo(0, 6), gas: expect.closeTo(0.8, 6) });
  expect(at(0, 0.7, 0.3)).toMatchObject({ water: expect.closeTo(0.5, 6), gas: expect.closeTo(0, 6) });
});

test('a table that is level beyond residual oil rises in a straight line to the highest value', () => {
  const region = { ...REGION, water: { x: [0.2, 0.8, 1], y: [0, 0.5, 0.5] } };
  const at = functionsOf([{ residualWaterPermeability: 0.3, highestWaterPermeability: 0.9 }], { region });
  expect([0.5, 0.8, 0.9, 1].map((water) => at(0, water, 0).water)).toEqual(closeTo([0.15, 0.3, 0.6, 0.9], 6));
});

test("Stone's models give their published formulas", () => {
  // At 0.45 of water and 0.1 of gas, from the tables by hand.
  const [inWater, inGas, water, gas] = [0.3, 0.15 + (0.7 * 0.25) / 0.3, 0.08, (0.3 * 0.05) / 0.35];
  const oil = (threePhaseModel) => functionsOf([{}], { threePhaseModel })(0, 0.45, 0.1).oil;
  const share = 0.45 / 0.8 / ((1 - 0.25 / 0.8) * (1 - 0.1 / 0.8));
  expect(oil('stone-1')).toBeCloseTo((share * inWater * inGas) / 0.95, 6);
  expect(oil('stone-2')).toBeCloseTo(0.95 * ((inWater / 0.95 + water) * (inGas / 0.95 + gas) - water - gas), 6);
});

test.each([1, 3])('SWATINIT is kept above the contact, and stays at rest on %i ranks', async (threads) => {
  const wanted = [0.05, 0.3, 0.22, 0.45, 0.6, 0.37, 0.5, 0.5];
  const { steps, last } = await run(
    {
      phases: 'OIL WATER',
      dimensions: [1, 1, 8],
      runspec: 'ENDSCALE\n/',
      tables: { SWL: '8*0.12', SWCR: '8*0.15', SWATINIT: wanted },
      solution: { EQUIL: '2000 200 2060 0 4* 0' },
      schedule: 'TSTEP\n1 3000 /',
    },
    { threads },
  );
  expect(last.cells.map(({ saturation }) => saturation.water)).toEqual(closeTo([0.12, ...wanted.slice(1, 6), 1, 1], 4));
  expect(Math.abs(last.cells[0].pressure - steps[0].cells[0].pressure)).toBeLessThan(1e-3 * BAR);
});
