import { expect, test } from 'vitest';
import { BAR, run } from './decks.js';

/** Six columns that step down by 7 m, so that both contacts cut across the layers. */
const DIPPING = {
  dimensions: [6, 1, 10],
  cell: [100, 100, 4],
  grid: { TOPS: '2000 2007 2014 2021 2028 2035' },
  schedule: 'TSTEP\n0.001 10*365 /',
};
const SHARP = {
  SWOF: '0.2 0 1 0  0.5 0.12 0.25 0  0.8 0.5 0 0  1 1 0 0',
  SGOF: '0 0 1 0  0.3 0.15 0.2 0  0.65 0.7 0 0  0.8 0.9 0 0',
};
const contacts = (datum, water, gas) => ({ EQUIL: `${datum} 200 ${water} 0 ${gas} 0 1 1 0` });
// Ratios above saturation are lowered to it.
const [SATURATED, GRADED] = [{ RSVD: '2000 190 2100 190' }, { RSVD: '2000 100 2100 70' }];
const WET = { RVVD: '2000 8E-4 2100 8E-4' };

test.each([
  ['water', 'WATER', contacts(2030, 1900, 1900)],
  ['oil over water', 'OIL WATER', contacts(2070, 2060.5, 1900)],
  ['gas over water', 'GAS WATER', contacts(2010, 2060.5, 2060.5)],
  ['oil with a gradient of dissolved gas', 'OIL WATER GAS DISGAS', { ...contacts(2030, 2060.5, 1900), ...GRADED }],
  ['a gas cap with transition zones', 'OIL WATER GAS DISGAS', { ...contacts(2010, 2060.5, 2020.5), ...SATURATED }],
  ['a gas cap with sharp contacts', 'OIL WATER GAS', contacts(2030, 2060.5, 2020.5), SHARP],
  ['a thin oil rim', 'OIL WATER GAS', contacts(2030, 2041.5, 2040.5)],
  ['a wet gas cap', 'OIL WATER GAS DISGAS VAPOIL', { ...contacts(2020.5, 2060.5, 2020.5), ...SATURATED, ...WET }],
])('%s in dipping layers stays at rest for ten years', async (_, phases, solution, tables) => {
  const { steps, last } = await run({ ...DIPPING, phases, solution, tables });
  const drift = (value) => Math.max(...last.cells.map((cell, i) => Math.abs(value(cell) - value(steps[0].cells[i]))));
  expect(drift((cell) => cell.pressure)).toBeLessThan(1e-3 * BAR);
  expect(drift((cell) => cell.saturation.water)).toBeLessThan(1e-4);
  expect(drift((cell) => cell.saturation.gas)).toBeLessThan(1e-4);
});

test('a transition zone has the saturations at which capillary pressure bears the buoyancy', async () => {
  const { last } = await run({
    phases: 'OIL WATER',
    dimensions: [1, 1, 20],
    cell: [100, 100, 2],
    tables: { SWOF: '0.2 0 1 0.4  1 1 0 0', PVTW: '200 1 0 0.5 0', PVDO: undefined, PVCDO: '200 1 0 2 0' },
    solution: contacts(2032, 2032, 1900),
    schedule: 'TSTEP\n365 /',
  });
  for (const [layer, { pressure, saturation }] of last.cells.entries()) {
    const head = 9.80665 * (2032 - (2001 + 2 * layer));
    const water = 1 - (0.8 * (1020 - 850) * head) / (0.4 * BAR);
    expect(saturation.water).toBeCloseTo(Math.min(Math.max(water, 0.2), 1), 5);
    expect(pressure / BAR).toBeCloseTo(200 - ((head > 0 ? 850 : 1020) * head) / BAR, 4);
  }
});
