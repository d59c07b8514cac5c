import fc from 'fast-check';
import { expect, test } from 'vitest';
import { saturationFormula } from '../../dist/src/fluid/saturation-functions.js';
import { arena, closeTo, interpolate, probe } from './probe.js';

const regionWith = (connate) => ({
  water: { x: [connate, 0.5, 0.8, 1], y: [0, 0.1, 0.5, 1] },
  gas: { x: [0, 0.05, 0.4, 1 - connate], y: [0, 0, 0.3, 0.9] },
  oilInWater: { x: [0, 0.2, 0.55, 1 - connate], y: [0, 0, 0.3, 0.95] },
  oilInGas: { x: [0, 0.1, 0.45, 1 - connate], y: [0, 0, 0.15, 0.95] },
  waterCapillaryPressure: { x: [connate, 0.4, 1], y: [3, 1, -0.5] },
  gasCapillaryPressure: { x: [0, 1 - connate], y: [0, 2] },
});
const REGIONS = [regionWith(0.2), regionWith(0)];

/** The phases' relative permeabilities and then their pressure offsets, for a region, water and gas saturation. */
function functionsOf(...phases) {
  const formula = saturationFormula(arena, { phases, saturationRegions: REGIONS });
  return probe((region, water, gas) => {
    const { relativePermeability, capillaryPressure } = formula(region, water, gas);
    return [relativePermeability, capillaryPressure].flatMap((values) => phases.map((phase) => values[phase]));
  });
}

const share = fc.nat(1000).map((thousandths) => thousandths / 1000);
const threePhases = functionsOf('water', 'oil', 'gas');

test("three-phase oil weights its two curves by the gas and the mobile water, as Eclipse's default model does", () => {
  const property = fc.property(fc.nat(1), share, share, (region, water, gasShare) => {
    const curves = REGIONS[region];
    const gas = gasShare * (1 - water);
    const mobileWater = Math.max(water - curves.water.x[0], 0);
    fc.pre(gas + mobileWater > 1e-4);
    const oil = 1 - curves.water.x[0] - mobileWater - gas;
    const weighted = gas * interpolate(curves.oilInGas, oil) + mobileWater * interpolate(curves.oilInWater, oil);
    const permeabilities = [
      interpolate(curves.water, water),
      weighted / (gas + mobileWater),
      interpolate(curves.gas, gas),
    ];
    const offsets = [
      -interpolate(curves.waterCapillaryPressure, water),
      0,
      interpolate(curves.gasCapillaryPressure, gas),
    ];
    expect(threePhases(region, water, gas)).toEqual(closeTo([...permeabilities, ...offsets]));
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test.each([0, 1e-12, 1e-7])('oil keeps its end point with %d of gas and of mobile water', (trace) => {
  expect(threePhases(0, 0.2 + trace, trace)[1]).toBeCloseTo(0.95, 5);
  expect(threePhases(1, trace, trace)[1]).toBeCloseTo(0.95, 5);
});

test('each pair of phases follows its own curves', () => {
  const [waterOil, oilGas, waterGas] = [
    functionsOf('water', 'oil'),
    functionsOf('oil', 'gas'),
    functionsOf('water', 'gas'),
  ];
  const property = fc.property(fc.nat(1), share, (region, s) => {
    const at = (name, saturation) => interpolate(REGIONS[region][name], saturation);
    const suction = -at('waterCapillaryPressure', s);
    expect(waterOil(region, s, 0)).toEqual(closeTo([at('water', s), at('oilInWater', 1 - s), suction, 0]));
    expect(waterGas(region, s, 1 - s)).toEqual(closeTo([at('water', s), at('gas', 1 - s), suction, 0]));
    expect(oilGas(region, 0, s)).toEqual(
      closeTo([at('oilInGas', 1 - s), at('gas', s), 0, at('gasCapillaryPressure', s)]),
    );
  });
  fc.assert(property, { seed: 8 });
});
