// Decks that are legal but unusual, each with an outcome that needs no simulator to foresee.
import { expect, test } from 'vitest';
import { BAR, DAY, list, MILLIDARCY, produced, run, well } from './decks.js';

const producer = (control, top = 1, bottom = 3) => well('P', 3, 1, top, bottom) + list('WCONPROD', `P OPEN ${control}`);
const injector = (control, bottom = 3) => well('I', 1, 1, 1, bottom) + list('WCONINJE', `I WATER OPEN ${control}`);
const field = (schedule, waterContact = 2100, gasContact = 1900) => ({
  dimensions: [3, 1, 3],
  solution: { EQUIL: `2010 200 ${waterContact} 0 ${gasContact} 0 1 1 0`, RSVD: '1900 80 2100 80' },
  schedule,
});

async function runBalanced(description) {
  const result = await run(description);
  expect(result.massBalanceError).toBeLessThan(1e-5);
  return result;
}

test("incompressible flow between wells on pressure obeys Darcy's law", async () => {
  const { last } = await runBalanced({
    phases: 'WATER',
    dimensions: [3, 1, 1],
    tables: { PVTW: '200 1 0 1 0', ROCK: '200 0' },
    solution: { PRESSURE: '3*200' },
    schedule: `${producer('BHP 5* 150', 1, 1)}${injector('BHP 2* 250', 1)}TSTEP\n30 /`,
  });
  // Two faces of square cells, and two wells with Peaceman's radius.
  const resistance = 2 + (2 * Math.log((0.14 * Math.hypot(100, 100)) / 0.1)) / (2 * Math.PI);
  const rate = (100 * MILLIDARCY * 10 * 100 * BAR) / 1e-3 / resistance;
  expect(last.wells[0].surfaceRates.water / rate).toBeCloseTo(1, 3);
});

test('incompressible fluids with no wells segregate, and keep their level of pressure', async () => {
  const { last } = await runBalanced({
    phases: 'OIL WATER',
    dimensions: [4, 1, 10],
    cell: [10, 10, 1],
    tables: { SWOF: '0 0 1 0  1 1 0 0', PVTW: '200 1 0 1 0', PVDO: undefined, PVCDO: '200 1 0 1 0', ROCK: '200 0' },
    solution: { PRESSURE: '40*200', SWAT: '20*1 20*0' },
    schedule: 'TSTEP\n20*500 /',
  });
  for (const [cell, { pressure, saturation }] of last.cells.entries()) {
    expect(Math.abs(pressure / (200 * BAR) - 1)).toBeLessThan(0.02);
    expect(saturation.water).toBeCloseTo(cell < 20 ? 0 : 1, 1);
  }
});

test.each([
  ['the aquifer', producer('ORAT 100 4* 100', 3, 3), 2015, 1900],
  ['the gas cap', producer('ORAT 100 4* 100', 1, 1), 2100, 2020],
])('a well in %s that cannot meet its oil target runs at its pressure limit', async (_, schedule, ...contacts) => {
  const { steps } = await runBalanced(field(`${schedule}TSTEP\n30 /`, ...contacts));
  expect(steps[0].wells[0]).toMatchObject({ control: 'bottomHolePressure', bottomHolePressure: 100 * BAR });
});

test("a producer whose limit is above the reservoir's pressure waits until injection has raised it", async () => {
  const schedule = `${producer('ORAT 500 4* 250')}${injector('RATE 20 1* 400')}TSTEP\n10 10*30 /`;
  const { reports, last } = await runBalanced(field(schedule));
  expect(reports[0].wells[0]).toMatchObject({ status: 'stopped', surfaceRates: { oil: 0, water: 0, gas: 0 } });
  expect(last.wells[0]).toMatchObject({ status: 'open', bottomHolePressure: 250 * BAR });
  expect(last.wells[0].reservoirVolumeRate / last.wells[1].reservoirVolumeRate).toBeCloseTo(-1, 1);
});

test('a field with no connate water is depleted to the atmosphere over a thousand years', async () => {
  const curves = '0 0 1 0  0.5 0.2 0.2 0  1 1 0 0';
  const schedule = `${producer('ORAT 2000')}TSTEP\n365 3650 365000 /`;
  const { last } = await runBalanced({ ...field(schedule), tables: { SWOF: curves, SGOF: curves } });
  // The deeper connections can draw the top cell a little below the pressure in the well.
  expect(last.cells[2].pressure / BAR).toBeCloseTo(1.013, 0);
});

test('a compartment without wells keeps its pressure', async () => {
  const grid = { ACTNUM: '1 0 1  1 0 1  1 0 1' };
  const { steps, last } = await runBalanced({ ...field(`${producer('BHP 5* 150')}TSTEP\n300 /`), grid });
  expect(last.cells[0].pressure / BAR).toBeCloseTo(steps[0].cells[0].pressure / BAR, 3);
  expect(last.cells[1].pressure / BAR).toBeCloseTo(150, 0);
});

test('a cell with next to no pore volume passes a waterflood', async () => {
  const schedule = `${producer('BHP 5* 190')}${injector('RATE 100 1* 900')}TSTEP\n600 /`;
  const { solution, ...rest } = field(schedule);
  const grid = { PORO: '4*0.2 1E-7 4*0.2' };
  const { steps } = await runBalanced({ ...rest, phases: 'OIL WATER', solution: { EQUIL: solution.EQUIL }, grid });
  expect(produced(steps, 1, 'water')).toBeCloseTo(-60_000, 2);
});

test('report steps of a millisecond may lie between long ones', async () => {
  const { reports, steps } = await runBalanced(field(`${producer('ORAT 5')}TSTEP\n2*1E-8 100 2*1E-8 100 /`));
  expect(reports.map(({ time }) => Math.round(time / DAY))).toEqual([0, 0, 100, 100, 100, 200]);
  expect(produced(steps, 0, 'oil')).toBeCloseTo(1000, 3);
});
