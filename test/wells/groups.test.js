import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runDeck } from '../../dist/src/index.js';
import { GroupTree } from '../../dist/src/reservoir/wells/group-tree.js';
import { fromRoot } from '../support/paths.js';
import { reportTable, vectorsBeyond } from '../support/tables.js';
import { expectClose, runBox } from './box.js';

const PRODUCERS = "WCONPROD\n'N*' OPEN GRUP 5* 120 /\n'S*' OPEN GRUP 5* 120 /\n/";

test.each([1, 3])(
  'on %d threads, limits of different phases and levels hold together at every step',
  async (threads) => {
    const schedule = `${PRODUCERS}\nGCONPROD\nFIELD ORAT 600 /\nSOUTH NONE 1* 20 2* RATE /\n/\nTSTEP\n3*20 /`;
    const vector = await runBox('FOPR GWPR FMCTP GMCTP WMCTL', schedule, threads);
    expectClose(vector('FOPR'), 600);
    expectClose(vector('GWPR:SOUTH'), 20);
    expect(['FMCTP', 'GMCTP:SOUTH', 'GMCTP:NORTH', 'WMCTL:N1'].map((label) => vector(label).at(-1))).toEqual([
      1, 2, 0, -1,
    ]);
  },
);

test.each([1, 3])('on %d threads, water tops up reinjected gas to replace the voidage', async (threads) => {
  const schedule = `${PRODUCERS}\nWCONINJE\nIW WATER OPEN GRUP /\nIG GAS OPEN GRUP /\n/\nGCONPROD\nFIELD LRAT 3* 700 /\n/
GCONINJE\nINJECT WATER VREP 3* 0.9 4* FIELD /\nINJECT GAS REIN 2* 0.6 4* NORTH /\n/\nTSTEP\n3*30 /`;
  const vector = await runBox('FLPR FVPR FVIR FGIR GGPR GMCTW GMCTG', schedule, threads);
  expectClose(vector('FLPR'), 700);
  expectClose(
    vector('FVIR'),
    vector('FVPR').map((rate) => 0.9 * rate),
  );
  expectClose(
    vector('FGIR'),
    vector('GGPR:NORTH').map((rate) => 0.6 * rate),
  );
  expect([vector('GMCTW:INJECT')[0], vector('GMCTG:INJECT')[0]]).toEqual([4, 3]);
});

test('a target of zero stands the wells down, and a well takes its rates along to a new group', async () => {
  const schedule = `${PRODUCERS}\nGCONPROD\nNORTH ORAT 0 /\nSOUTH ORAT 300 /\n/\nTSTEP\n10 /
WELSPECS\nN1 SOUTH /\n/\nTSTEP\n10 /`;
  const vector = await runBox('FOPR GOPR WOPR', schedule);
  expectClose(vector('FOPR'), 300);
  expectClose(vector('GOPR:SOUTH'), 300);
  expect(vector('WOPR:N1')[0]).toBe(0);
  expect(vector('WOPR:N1').at(-1)).toBeGreaterThan(50);
});

test('any tree meets its target if its wells can, within every limit', () => {
  const rate = fc.integer({ min: 1, max: 100 });
  const well = fc.record({
    capacity: rate,
    spare: rate,
    group: fc.integer({ min: 0, max: 2 }),
    guide: fc.option(rate),
  });
  const subgroup = fc.record({ limit: fc.integer({ min: 0, max: 200 }), guide: fc.option(rate) });
  const oil = (value) => Float64Array.of(0, value, 0, value);
  const guideOf = (value) => (value ? { control: 'oil', rate: value } : undefined);
  const groupOf = (index, { limit, guide }) => ({
    index,
    efficiency: 1,
    controls: { production: { limits: [{ control: 'oil', target: limit }], guide: guideOf(guide) } },
  });
  const property = (wells, subgroups, target) => {
    const settings = wells.map(({ group, guide }) => ({
      status: 'open',
      guide: guideOf(guide),
      groups: [groupOf(0, { limit: target }), groupOf(group + 1, subgroups[group])],
    }));
    const streams = wells.map(() => oil(0));
    const tree = new GroupTree(
      settings,
      wells.map(({ capacity, spare }) => oil(capacity + spare)),
      streams,
    );
    tree.allocate(wells.map(({ capacity }) => oil(capacity)));
    const sumIn = (group, term) => wells.reduce((sum, own, i) => sum + (own.group === group ? term(i) : 0), 0);
    const possible = subgroups.map(({ limit }, group) =>
      Math.min(
        limit,
        sumIn(group, (i) => wells[i].capacity),
      ),
    );
    const rates = subgroups.map((_, group) => sumIn(group, (i) => streams[i][1]));
    for (const [i, { capacity }] of wells.entries()) expect(streams[i][1]).toBeLessThanOrEqual(capacity);
    for (const [group, most] of possible.entries()) expect(rates[group]).toBeLessThan(most + 1e-6);
    const total = (values) => values.reduce((sum, value) => sum + value);
    expect(total(rates)).toBeCloseTo(Math.min(target, total(possible)), 5);
  };
  const inputs = [
    fc.array(well, { minLength: 1 }),
    fc.tuple(subgroup, subgroup, subgroup),
    fc.integer({ min: 0, max: 400 }),
  ];
  fc.assert(fc.property(...inputs, property), { seed: 5, numRuns: 500 });
});

const spe9 = (name) => fromRoot('..', 'shared', 'decks', 'spe9', `${name}.DATA`);
const isAbsent = !fs.existsSync(spe9('SPE9'));
if (isAbsent) console.warn('Skipping the SPE9 variants: ../shared is absent.');

test.skipIf(isAbsent)('SPE9_CP_GROUP makes 1,500 stb/day from day 300 to 360, and runs to its end', async () => {
  const { summary, statistics } = await runDeck(spe9('SPE9_CP_GROUP'), { threads: 2 });
  const days = summary.get('TIME').values;
  expect(statistics.failure).toBeUndefined();
  expect(days.at(-1)).toBe(900);
  expectClose(
    summary.get('FOPR').values.filter((_, step) => days[step] > 300 && days[step] <= 360),
    1500,
  );
});

test.skipIf(isAbsent)('SPE9 as block-centred cells is close to its corner-point form', async () => {
  const blocks = reportTable(await runDeck(spe9('SPE9'), { threads: 2 }));
  const corners = reportTable(await runDeck(spe9('SPE9_CP'), { threads: 2 }));
  const field = new Map([...corners].filter(([label]) => /^(TIME|F[OGW]PR|FGOR)$/.test(label)));
  expect(field.size).toBe(5);
  // The decks' deepest cells lie 18 ft apart, which tells on the water.
  expect(vectorsBeyond(0.1, blocks, field)).toEqual([]);
});
