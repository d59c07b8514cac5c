import { expect, test } from 'vitest';
import { list, produced, run, well } from './decks.js';

/** Wells through every layer, one of which is stopped for a while. */
const field = (dimensions) => {
  const [nx, ny, nz] = dimensions;
  return {
    dimensions,
    grid: { PERMX: Array.from({ length: nx * ny * nz }, (_, cell) => 100 * 4 ** Math.sin(cell)) },
    solution: { EQUIL: '2010 200 2030 0 2010 0 1 1 0', RSVD: '2000 120 2100 120' },
    schedule: [
      well('P', nx, ny, 1, nz) + list('WCONPROD', 'P OPEN ORAT 100 4* 150'),
      well('I', 1, 1, 1, nz) + list('WCONINJE', 'I WATER OPEN RATE 200 1* 260'),
      `TSTEP\n8*2 /\n${list('WELOPEN', 'P STOP')}TSTEP\n2*2 /\n${list('WELOPEN', 'P OPEN')}TSTEP\n4*2 /`,
    ].join(''),
  };
};

function largestDifference(first, second) {
  const figures = ({ steps, reports, last }) => [
    ...['water', 'oil', 'gas'].map((phase) => produced(steps, 0, phase)),
    produced(steps, 1, 'water'),
    ...reports.flatMap(({ wells }) => wells.map((well) => well.bottomHolePressure)),
    ...last.cells.flatMap(({ pressure, saturation }) => [pressure, saturation.water]),
  ];
  const expected = figures(second);
  return Math.max(...figures(first).map((value, i) => Math.abs(value / expected[i] - 1)));
}

test.each([
  ['layers', (cell) => Math.floor(cell / 9)],
  ['scattered cells', (cell) => cell % 4],
])('wells that cross a partition into %s give the answer of one rank, and the same bits twice', async (_, partOf) => {
  const deck = field([3, 3, 4]);
  const partition = Int32Array.from({ length: 36 }, (_, cell) => partOf(cell));
  const split = await run(deck, { partition });
  expect(split.ranks.map(({ cells }) => cells)).toEqual([9, 9, 9, 9]);
  expect(largestDifference(split, await run(deck))).toBeLessThan(3e-3);
  expect((await run(deck, { partition })).steps).toEqual(split.steps);
});

test.each([
  ['columns', 3, 3],
  ['cells', 50, 6],
])('more threads than %s give the answer of one', async (_, threads, used) => {
  const deck = field([2, 1, 3]);
  const split = await run(deck, { threads });
  expect(split.ranks).toHaveLength(used);
  expect(largestDifference(split, await run(deck))).toBeLessThan(3e-3);
});
