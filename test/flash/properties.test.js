import { expect, test } from 'vitest';
import { phaseBehaviour } from '../../dist/src/fluid-library.js';
import { ATMOSPHERE, GERRITSEN, GERRITSEN_OIL, mixtureOf } from './fluids.js';
import { equationOfState, referenceFlash, sum } from './reference.js';

const expectNear = (value, expected, share) => expect(Math.abs(value / expected - 1)).toBeLessThan(share);

test("the oil of Gerritsen's report has its bubble point at 220 atm", () => {
  const [point] = phaseBehaviour(GERRITSEN).saturationPoints({ temperature: 387.45, composition: GERRITSEN_OIL });
  expect(point.kind).toBe('bubble');
  expect(Math.abs(point.pressure / ATMOSPHERE - 220)).toBeLessThan(1);
});

test.each(['PR76', 'PR78', 'SRK'])('%s gives the vapour pressure that defines the acentric factor', (equation) => {
  // The 1976 form was fitted only as far as decane.
  for (const name of ['C3', 'C10', ...(equation === 'PR76' ? [] : ['C16'])]) {
    const fluid = mixtureOf(equation, [name]);
    const [{ criticalTemperature, criticalPressure, acentricFactor }] = fluid.components;
    const points = phaseBehaviour(fluid).saturationPoints({ temperature: 0.7 * criticalTemperature, composition: [1] });
    expect(points).toHaveLength(1);
    expectNear(points[0].pressure, criticalPressure * 10 ** (-1 - acentricFactor), 0.03);
  }
});

test("a pure fluid's envelope ends at its critical point", () => {
  const fluid = mixtureOf('PR76', ['CO2']);
  const { criticalPoint } = phaseBehaviour(fluid).envelope([1]);
  expectNear(criticalPoint.temperature, fluid.components[0].criticalTemperature, 1e-4);
  expectNear(criticalPoint.pressure, fluid.components[0].criticalPressure, 1e-3);
});

test('a two-phase range of under 1% of the pressure is found', () => {
  const fluid = mixtureOf('PR76', ['C3', 'C4']);
  const composition = [0.995, 0.005];
  const [bubble, dew] = phaseBehaviour(fluid).saturationPoints({ temperature: 330, composition });
  expect([bubble.kind, dew.kind]).toEqual(['bubble', 'dew']);
  expectNear(bubble.pressure, dew.pressure, 0.01);
  const fractionAt = (pressure) => referenceFlash(fluid, pressure, 330, composition)?.fraction;
  expect([bubble.pressure + 10, dew.pressure - 10].map(fractionAt)).toEqual([undefined, undefined]);
  for (const pressure of [bubble.pressure - 10, dew.pressure + 10]) expect(fractionAt(pressure)).toBeGreaterThan(0);
});

test('the envelope parts one phase from two, and its critical point is on the limit of stability', () => {
  const fluid = mixtureOf('PR76', ['C1', 'C4']);
  const composition = [0.7, 0.3];
  const { points, criticalPoint, cricondenbar, cricondentherm } = phaseBehaviour(fluid).envelope(composition);
  const splits = (pressure, temperature) => referenceFlash(fluid, pressure, temperature, composition) !== undefined;
  expect(points.length).toBeGreaterThan(80);
  for (const { pressure, temperature } of points.filter((point) => point.temperature < cricondentherm.temperature)) {
    expect(splits(pressure * 1.005, temperature)).not.toBe(splits(pressure / 1.005, temperature));
    expect(pressure).toBeLessThanOrEqual(cricondenbar.pressure);
  }
  expect([-0.1, 0.1].map((more) => splits(cricondentherm.pressure, cricondentherm.temperature + more))).toEqual([
    true,
    false,
  ]);
  // At a binary's critical point the first two derivatives of a fugacity by composition vanish.
  const phase = equationOfState(fluid, criticalPoint.pressure, criticalPoint.temperature);
  const [below, at, above] = [0.699, 0.7, 0.701].map((x) => Math.log(x) + phase([x, 1 - x]).logPhi[0]);
  expect(Math.abs(above - below) / 2e-3).toBeLessThan(1e-3);
  expect(Math.abs(above - 2 * at + below) / 1e-6).toBeLessThan(0.02);
});

test('a volume shift moves the densities and not the split', () => {
  const shifted = { ...GERRITSEN, components: GERRITSEN.components.map((each) => ({ ...each, volumeShift: 0.1 })) };
  const state = { pressure: 1e7, temperature: 387, composition: GERRITSEN_OIL };
  const [plain, moved] = [GERRITSEN, shifted].map((fluid) => phaseBehaviour(fluid).flash(state));
  expect(moved.vapourFraction).toBe(plain.vapourFraction);
  const { volume } = equationOfState(shifted, 1e7, 387)(moved.liquid.composition);
  const mass = sum(moved.liquid.composition.map((each, i) => each * shifted.components[i].molarMass));
  expectNear(moved.liquid.density, mass / volume, 1e-10);
  expect(moved.liquid.density).toBeGreaterThan(1.05 * plain.liquid.density);
});

test('thin methane has its measured viscosity, 11.2 µPa s at 300 K', () => {
  const { vapour } = phaseBehaviour(mixtureOf('PR76', ['C1'])).flash({
    pressure: 1e5,
    temperature: 300,
    composition: [1],
  });
  expectNear(vapour.viscosity, 11.2e-6, 0.03);
});

test("viscosities follow Lohrenz, Bray and Clark's formulas in field units", () => {
  const { liquid, vapour } = phaseBehaviour(GERRITSEN).flash({
    pressure: 1.5e7,
    temperature: 387,
    composition: GERRITSEN_OIL,
  });
  const xi = (kelvin, pascal, mass) =>
    (5.4402 * (1.8 * kelvin) ** (1 / 6)) / Math.sqrt(1000 * mass) / (pascal / 6894.757) ** (2 / 3);
  for (const { composition, molarDensity, viscosity } of [liquid, vapour]) {
    const mean = (property) => sum(GERRITSEN.components.map((each, i) => composition[i] * property(each)));
    const thin = mean(({ criticalTemperature, criticalPressure, molarMass }) => {
      const reduced = 387 / criticalTemperature;
      const scaled = reduced > 1.5 ? 17.78e-5 * (4.58 * reduced - 1.67) ** (5 / 8) : 34e-5 * reduced ** 0.94;
      return (scaled / xi(criticalTemperature, criticalPressure, molarMass)) * Math.sqrt(molarMass);
    });
    const r = molarDensity * mean((each) => each.criticalVolume);
    const dense = (0.1023 + 0.023364 * r + 0.058533 * r ** 2 - 0.040758 * r ** 3 + 0.0093324 * r ** 4) ** 4 - 1e-4;
    const means = ['criticalTemperature', 'criticalPressure', 'molarMass'].map((key) => mean((each) => each[key]));
    expectNear(1000 * viscosity, thin / mean((each) => Math.sqrt(each.molarMass)) + dense / xi(...means), 1e-3);
  }
});

test('the library refuses what is not a fluid or a state', () => {
  const { flash } = phaseBehaviour(mixtureOf('SRK', ['C1', 'C4']));
  const state = { pressure: 1e6, temperature: 300, composition: [0.5, 0.5] };
  expect(() => flash({ ...state, composition: [0.5, 0.4] })).toThrow(/sum to 0.9/);
  expect(() => flash({ ...state, composition: [1] })).toThrow(/expected 2/);
  expect(() => flash({ ...state, pressure: Number.NaN })).toThrow(RangeError);
  expect(() => phaseBehaviour({ ...GERRITSEN, interactions: [[0.1]] })).toThrow(/6 rows/);
  expect(() => phaseBehaviour({ ...GERRITSEN, equation: 'PR' })).toThrow(/PR76, PR78, SRK/);
});
