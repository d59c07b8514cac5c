import { expect, test } from 'vitest';
import { phaseBehaviour } from '../../dist/src/fluid-library.js';
import { flashCells } from './cells.js';
import { GERRITSEN, GERRITSEN_OIL, mixtureOf, randomState, seededRandom } from './fluids.js';
import { equationOfState, gibbsEnergy, normalised, sum, tangentPlaneSearch, wilson } from './reference.js';

const FLUIDS = [
  ['six components', GERRITSEN, 35_000],
  ['twelve components', mixtureOf('PR78'), 15_000],
  ['methane and decane', mixtureOf('SRK', ['C1', 'C10']), 20_000],
  ['carbon dioxide and oil', mixtureOf('PR78', ['CO2', 'C1', 'C16']), 20_000],
  ['a nitrogen-rich condensate', mixtureOf('SRK', ['N2', 'C1', 'C3', 'C6']), 10_000],
];

/** What is wrong with a result, by the reference's equation of state. */
function faultOf(fluid, { pressure, temperature, composition: z }, { vapourFraction, liquid, vapour }) {
  const phase = equationOfState(fluid, pressure, temperature);
  for (const { composition, molarDensity } of [liquid ?? [], vapour ?? []].flat()) {
    if (!(Math.abs(sum(composition) - 1) < 1e-12)) return 'fractions';
    if (!(Math.abs(phase(composition).volume * molarDensity - 1) < 1e-9)) return 'density';
  }
  if (!liquid || !vapour) {
    const light = wilson(fluid, pressure, temperature);
    const starts = [1, -1, 1 / 3, -1 / 3].map((exponent) => light.map((ratio) => ratio ** exponent));
    return starts.some((start) => tangentPlaneSearch(phase, z, start, 4).distance < -1e-8) ? 'unstable' : undefined;
  }
  const [x, y] = [liquid.composition, vapour.composition];
  const [first, second] = [phase(x).logPhi, phase(y).logPhi];
  const mixed = (a, b) => (1 - vapourFraction) * a + vapourFraction * b;
  if (!(vapourFraction > 0 && vapourFraction <= 1)) return 'vapour fraction';
  if (!z.every((each, i) => Math.abs(mixed(x[i], y[i]) - each) < 1e-13)) return 'balance';
  const isEqual = (i) => Math.abs(Math.log(x[i] / y[i]) + first[i] - second[i]) < 1e-9;
  if (!z.every((each, i) => (each === 0 ? x[i] === 0 && y[i] === 0 : isEqual(i)))) return 'fugacities';
  return mixed(gibbsEnergy(phase, x), gibbsEnergy(phase, y)) < gibbsEnergy(phase, z) + 1e-13 ? undefined : 'energy';
}

function survey(fluid, count, nextState) {
  const { flash } = phaseBehaviour(fluid);
  const faults = [];
  let splits = 0;
  for (let run = 0; run < count; run++) {
    const state = nextState();
    const result = flash(state);
    const fault = faultOf(fluid, state, result);
    if (fault) faults.push({ fault, ...state });
    if (result.liquid && result.vapour) splits++;
  }
  expect(faults.slice(0, 3)).toEqual([]);
  expect(splits / count).toBeGreaterThan(0.05);
  expect(splits / count).toBeLessThan(0.95);
}

test.each(FLUIDS)('random flashes of %s reach equilibrium', (_, fluid, count) => {
  const random = seededRandom(count);
  survey(fluid, count, () => randomState(fluid, random));
});

test.each([
  ['an oil', GERRITSEN, GERRITSEN_OIL],
  ['a binary', mixtureOf('SRK', ['C1', 'C4']), [0.6, 0.4]],
  ['a close-boiling pair', mixtureOf('PR76', ['C2', 'C3']), [0.5, 0.5]],
])('flashes converge at the critical point of %s', (_, fluid, composition) => {
  const { pressure, temperature } = phaseBehaviour(fluid).envelope(composition).criticalPoint;
  const random = seededRandom(7);
  const near = (value) => value * (1 + (random() - 0.5) * 10 ** (-1 - 5 * random()));
  survey(fluid, 3000, () => ({ pressure: near(pressure), temperature: near(temperature), composition }));
});

test.each(FLUIDS)('with %s, old K-values and skipped stability tests change no answer', (_, fluid) => {
  const [cellCount, steps] = [150, 60];
  const random = seededRandom(3);
  const [cells, followers] = [false, true].map((follows) => flashCells(fluid, cellCount, { follows }));
  const { flash } = phaseBehaviour(fluid);
  // Above 330 K these fluids form no third phase, with which two splits could both be local minima.
  const ends = () => ({ ...randomState(fluid, random), temperature: 330 + 200 * random() });
  const paths = Array.from({ length: cellCount }, () => [ends(), ends(), random() ** 3]);
  const stateAt = ([from, to, reach], step) => {
    const between = (a, b) => a + ((b - a) * reach * step) / steps;
    return {
      pressure: between(from.pressure, to.pressure),
      temperature: from.temperature,
      composition: from.composition.map((each, i) => between(each, to.composition[i])),
    };
  };
  let [worst, worstFollower, skipped, crossings] = [0, 0, 0, 0];
  const wasSplit = [];
  for (let step = 0; step < steps; step++) {
    const states = paths.map((path) => stateAt(path, step));
    for (const each of [cells, followers]) {
      for (const [cell, state] of states.entries()) each.set(cell, state);
      each.run();
    }
    for (const [cell, state] of states.entries()) {
      const { values, isSplit } = cells.get(cell);
      const { vapourFraction } = flash(state);
      worst = Math.max(worst, Math.abs(values[0] - vapourFraction));
      worstFollower = Math.max(worstFollower, Math.abs(followers.get(cell).values[0] - vapourFraction));
      const testedAt = cells.records[cell * (fluid.components.length + 4) + 2];
      if (!isSplit && testedAt !== state.pressure) skipped++;
      if (step > 0 && wasSplit[cell] !== isSplit) crossings++;
      wasSplit[cell] = isSplit;
    }
  }
  expect(worst).toBeLessThan(1e-7);
  expect(worstFollower).toBeLessThan(1e-5);
  expect(skipped).toBeGreaterThan(1000);
  expect(crossings).toBeGreaterThan(5);
});

// Ranks lend each other flashes, and a checkpoint holds only the records.
test('a flash from a record gives the same bits whichever was done before it', () => {
  const random = seededRandom(5);
  const states = Array.from({ length: 200 }, () => randomState(GERRITSEN, random));
  const cells = flashCells(GERRITSEN, states.length, { follows: true });
  const [forwards, backwards] = [states, states.toReversed()].map((order) => {
    cells.records.fill(0);
    // The second pressure is too far from the first for most splits to be followed.
    for (const factor of [1, 0.7]) {
      for (const [cell, state] of order.entries()) cells.set(cell, { ...state, pressure: factor * state.pressure });
      cells.run();
    }
    return order.map((_, cell) => cells.get(cell).values);
  });
  expect(forwards.filter(([vapour]) => vapour > 0 && vapour < 1).length).toBeGreaterThan(20);
  expect(backwards.toReversed()).toEqual(forwards);
});

test.each(FLUIDS)('derivatives for %s match finite differences', (_, plain) => {
  const fluid = { ...plain, components: plain.components.map((each, i) => ({ ...each, volumeShift: 0.02 * i - 0.1 })) };
  const count = fluid.components.length;
  const cells = flashCells(fluid, 3, { hasDerivatives: true });
  const random = seededRandom(11);
  const kinds = new Set();
  for (let run = 0; run < 40; run++) {
    const amounts = fluid.components.map(({ molarMass }) => (0.2 + random()) / molarMass);
    if (run % 2 === 1 && count > 2) amounts[1] = 0;
    const state = { pressure: 1e5 * (20 + 350 * random()), temperature: 330 + 100 * random() };
    const composition = normalised(amounts);
    for (let unknown = 0; unknown < count; unknown++) {
      // One-sided, as an absent component can only grow, and of second order.
      const step = 1e-6 * (unknown === 0 ? state.pressure : 1);
      for (const cell of [0, 1, 2]) {
        const moved = [state.pressure, ...composition];
        moved[unknown] += cell * step;
        if (unknown > 0) moved[count] -= cell * step;
        cells.set(cell, { ...state, pressure: moved[0], composition: moved.slice(1) });
      }
      cells.records.fill(0);
      cells.run();
      const [here, next, last] = [0, 1, 2].map(cells.get);
      const errors = here.slopes(unknown).map((slope, i) => {
        const change = 2 * next.values[i] - 1.5 * here.values[i] - 0.5 * last.values[i];
        const scale = Math.abs(slope * step) + 1e-6 * Math.abs(here.values[i]) + 1e-15;
        return Math.abs(slope * step - change) / scale;
      });
      expect(Math.max(...errors)).toBeLessThan(1e-3);
      kinds.add(here.isSplit);
    }
  }
  expect(kinds.size).toBe(2);
});
