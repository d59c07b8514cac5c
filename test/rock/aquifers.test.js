import { expect, test } from 'vitest';
import { influenceAt } from '../../dist/src/reservoir/aquifers/influx.js';
import { BAR, DAY, MILLIDARCY, run } from '../reservoir/decks.js';

/** Three cells of water at 200 bar, with an aquifer on the side of each. */
const tank = (aquifer, compressibility, step, count) => ({
  phases: 'WATER',
  dimensions: [3, 1, 1],
  tables: { PVTW: '200 1 0 0.5 0', ROCK: `200 ${compressibility}` },
  solution: { PRESSURE: '3*200', ...aquifer, AQUANCON: '1 1 3 1 1 1 1 J+ /\n' },
  schedule: `TSTEP\n${count}*${step} /`,
});
const influx = (steps) => steps.reduce((sum, step) => sum + step.aquifers[0].rate * step.timeStep, 0);

test.each([1, 3])('a Fetkovich aquifer and a tank even out exponentially on %i ranks', async (threads) => {
  // In m³/bar: the aquifer holds 200 and the tank's 60,000 m³ of pores 6.
  const { steps, last, massBalanceError } = await run(tank({ AQUFETP: '1 2005 210 2E6 1E-4 3 /\n' }, 1e-4, 0.02, 100), {
    threads,
  });
  const joint = 1 / (1 / 200 + 1 / 6);
  const expected = 10 * joint * (1 - Math.exp((-3 * 2) / joint));
  expect(influx(steps) / expected).toBeCloseTo(1, 2);
  expect(last.aquifers[0].pressure / BAR).toBeCloseTo(210 - expected / 200, 2);
  expect(massBalanceError).toBeLessThan(1e-5);
});

test('a Carter-Tracy aquifer at a constant pressure drop follows van Everdingen and Hurst', async () => {
  // Pores that swell this easily hold the pressure.
  const timeConstant = (0.5e-3 * 0.2 * (1e-4 / BAR) * 100 ** 2) / (10 * MILLIDARCY) / DAY;
  const aquifer = { AQUCT: '1 2005 201 10 0.2 1E-4 100 10 90 /\n' };
  const { steps } = await run(tank(aquifer, 10, timeConstant / 2, 200));
  const capacity = (Math.PI / 2) * 10 * 0.2 * 1e-4 * 100 ** 2;
  // Their dimensionless influx at a dimensionless time of 100; Carter and Tracy's method is an approximation of it.
  expect(Math.abs(influx(steps) / capacity / 43.01 - 1)).toBeLessThan(0.03);
});

test("the built-in influence function is within 0.5 percent of Edwardson's fit and the line source", () => {
  for (let time = 1; time < 1e7; time *= 1.7) {
    const root = Math.sqrt(time);
    const fit =
      (370.529 * root + 137.582 * time + 5.69549 * time * root) /
      (328.834 + 265.488 * root + 45.2157 * time + time * root);
    const expected = time < 500 ? fit : 0.5 * (Math.log(time) + 0.80907);
    expect(Math.abs(influenceAt(time)[0] / expected - 1)).toBeLessThan(0.005);
  }
});

test('an aquifer without a pressure starts in balance, wherever its datum is', async () => {
  const { steps } = await run({
    phases: 'OIL WATER',
    dimensions: [2, 1, 6],
    solution: {
      EQUIL: '2000 200 2020 0 4* 0',
      AQUFETP: '1 1900 1* 1E9 1E-4 100 /\n',
      AQUANCON: '1 1 2 1 1 6 6 K+ /\n',
    },
    schedule: 'TSTEP\n1000 /',
  });
  expect(Math.abs(influx(steps))).toBeLessThan(0.01);
});
