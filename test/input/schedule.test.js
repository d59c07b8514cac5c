import { expect, test } from 'vitest';
import { readParts, readText } from './deck-text.js';
import { WELL_DECK } from './well-deck.js';

const DAY = 86400;
const WELLS = `WELSPECS\nP G 1 1 1* OIL /\nI G 3 2 1990 WATER 3* NO /\n/\nCOMPDAT\n'*' 2* 1 2 OPEN 2* 0.2 /\n/
WCONPROD\nP OPEN ORAT 864 2* 1728 1* 150 /\n/\nWCONINJE\nI WATER OPEN RESV 1* 432 300 /\n/`;
const stepsOf = (...changes) =>
  readParts({ SCHEDULE: WELLS, steps: ['', ...changes].map((change) => `${change}\nTSTEP\n10 /`).join('\n') }).model
    .schedule.reportSteps;
const cellsOf = (well) => well.connections.map(({ cell }) => cell);

test("connection factors agree with OPM Flow's CTFAC", () => {
  const { model, units } = readText(WELL_DECK);
  const factors = model.schedule.reportSteps[0].wells.flatMap(({ connections }) =>
    connections.map(({ wellIndex }) => wellIndex / units.transmissibility.toSI),
  );
  const flow = [16.29826, 20.372824, 52.713268, 26.014269, 22.146971, 12.5, 55.186375, 33.511726, 13.24473];
  expect(factors).toEqual(flow.map((factor) => expect.closeTo(factor, 4)));
});

test('controls become limits in SI units', () => {
  expect(stepsOf()[0].wells).toMatchObject([
    { status: 'open', referenceDepth: 2005, pressureLimit: 1.5e7, rateLimits: { oil: 0.01, liquid: 0.02 } },
    { injectedPhase: 'water', allowsCrossFlow: false, referenceDepth: 1990, rateLimits: { reservoirVolume: 0.005 } },
  ]);
});

test('a change makes new settings for its well alone, and leaves earlier steps as they were', () => {
  const [first, second] = stepsOf('WELTARG\nP ORAT 432 /\nP BHP 100 /\n/\nWEFAC\nP 0.9 /\n/');
  expect(second.wells[1]).toBe(first.wells[1]);
  expect(first.wells[0].rateLimits.oil).toBe(0.01);
  expect(second.wells[0]).toMatchObject({
    efficiency: 0.9,
    pressureLimit: 1e7,
    rateLimits: { oil: 0.005, liquid: 0.02 },
  });
});

test('WELOPEN acts on wells or on connections', () => {
  const changes = ['P STOP', 'P SHUT 0 0 1', 'P SHUT 3* 2 2', 'P OPEN 0 0 0', 'P OPEN'];
  const states = stepsOf(...changes.map((change) => `WELOPEN\n${change} /\n/`)).map(({ wells: [well] }) => [
    well.status,
    ...cellsOf(well),
  ]);
  expect(states).toEqual([['open', 0, 6], ['stopped', 0, 6], ['stopped', 6], ['shut'], ['shut', 0, 6], ['open', 0, 6]]);
});

test('a producer can turn injector, and a well is absent until it is drilled', () => {
  const [first, second] = stepsOf('WCONINJE\nP WATER OPEN RATE 864 /\n/\nWELSPECS\nNEW G 2 2 1* OIL /\n/');
  expect(second.wells[0].injectedPhase).toBe('water');
  expect(second.wells[0].rateLimits).toEqual({ water: 0.01 });
  expect([first.wells.length, first.wells[2], second.wells[2].status]).toEqual([3, undefined, 'shut']);
});

test.each([
  ['TRACK', [0, 6, 7, 2]],
  ['DEPTH', [2, 0, 7, 6]],
  ['INPUT', [7, 2, 6, 0]],
])('connections in %s order', (order, cells) => {
  const SCHEDULE = `WELSPECS\nP G 1 1 1* OIL /\n/\nCOMPORD\nP ${order} /\n/
COMPDAT\nP 2 1 2 2 /\nP 3 1 1 1 /\nP 1 1 2 2 /\nP 1 1 1 1 /\n/`;
  expect(cellsOf(readParts({ SCHEDULE }).model.schedule.reportSteps[0].wells[0])).toEqual(cells);
});

test('a connection to an inactive cell is left out with a warning', () => {
  const { model, warnings } = readParts({ GRID: 'ACTNUM\n0 11*1 /', SCHEDULE: WELLS });
  expect(model.schedule.reportSteps[0].wells[0]).toMatchObject({ referenceDepth: 2020, connections: [{ cell: 5 }] });
  expect(warnings).toEqual([expect.stringMatching(/CASE.DATA:\d+: COMPDAT: well P .* \(1, 1, 1\)/)]);
});

test('dates and steps add up, and the first time step is capped once', () => {
  const steps =
    "TUNING\n0.5 20 /\n/\n/\nDRSDT\n0 FREE /\nDATES\n1 JAN 2020 /\n1 'MAR' 2020 12:00:00 /\n/\nTSTEP\n2*5 /";
  const { reportSteps } = readParts({ steps }).model.schedule;
  expect(reportSteps.map(({ endTime }) => endTime / DAY)).toEqual([60.5, 65.5, 70.5]);
  expect(reportSteps.map(({ firstTimeStep }) => firstTimeStep)).toEqual([DAY / 2, undefined, undefined]);
  expect(reportSteps[2]).toMatchObject({
    longestTimeStep: 20 * DAY,
    ratioLimits: { dissolvedGas: 0, onlyWithFreeGas: true },
  });
});
