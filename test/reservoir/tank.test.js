import { expect, test } from 'vitest';
import { BAR, DAY, list, produced, run, well } from './decks.js';

const PORE_VOLUME = 100 * 100 * 10 * 0.2;
const tank = (control) => ({
  dimensions: [1, 1, 1],
  schedule: `${well('P', 1, 1, 1, 1)}${list('WCONPROD', `P OPEN ${control}`)}TSTEP\n10*10 /`,
});

test("an ideal gas's pressure falls in proportion to what is produced", async () => {
  const { reports } = await run({
    ...tank('GRAT 2* 3E4'),
    phases: 'GAS',
    tables: { PVDG: '1 1 0.02  400 0.0025 0.02', ROCK: '200 0' },
    solution: { PRESSURE: '200' },
  });
  expect(reports).toHaveLength(10);
  for (const { time, cells } of reports) {
    expect(cells[0].pressure / BAR).toBeCloseTo(200 - (3e4 * time) / DAY / PORE_VOLUME, 2);
  }
});

test("a liquid is driven by its own and the rock's compressibility", async () => {
  const { last } = await run({
    ...tank('WRAT 1* 1'),
    phases: 'WATER',
    tables: { PVTW: '200 1.02 4E-5 0.5 0', ROCK: '200 5E-5' },
    solution: { PRESSURE: '200' },
  });
  expect(last.cells[0].pressure / BAR).toBeCloseTo(200 + Math.log(1 - (100 * 1.02) / PORE_VOLUME) / 9e-5, 1);
});

test("depletion through the bubble point obeys Schilthuis's material balance", async () => {
  const { steps, last } = await run({
    ...tank('ORAT 15'),
    tables: {
      PVTO: '20 50 1.1 1.5 /\n100 150 1.3 1  300 1.27 1.2 /\n',
      PVDG: '1 1 0.02  400 0.0025 0.02',
      PVTW: '200 1 0 0.5 0',
      ROCK: '200 0',
    },
    solution: { PRESSURE: '300', SWAT: '0.2', SGAS: '0', RS: '100' },
  });
  const pressure = last.cells[0].pressure / BAR;
  const share = (pressure - 50) / 100;
  const [ratio, oilFactor, gasFactor] = [20 + 80 * share, 1 / ((1 - share) / 1.1 + share / 1.3), 1 / pressure];
  const [oil, gas] = [produced(steps, 0, 'oil'), produced(steps, 0, 'gas')];
  const withdrawal = oil * oilFactor + (gas - oil * ratio) * gasFactor;
  const expansion = oilFactor - 1.27 + (100 - ratio) * gasFactor;
  expect(last.cells[0].saturation.gas).toBeGreaterThan(0.05);
  expect(oil).toBeCloseTo(1500, 3);
  expect(withdrawal / expansion / ((0.8 * PORE_VOLUME) / 1.27)).toBeCloseTo(1, 3);
});
