import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { deckText } from '../input/deck-text.js';
import { readArrays, readRestarts } from '../support/eclipse.js';
import { OWN_DECKS } from '../support/paths.js';
import { runText, wells } from './run-text.js';

const SMALL = deckText({
  GRID: 'INIT\nACTNUM\n4*1 0 7*1 /\nNNC\n1 1 1 3 2 2 0.5 /\n/\nMAPAXES\n10 30 10 20 20 20 /',
  SOLUTION: 'RPTRST\nBASIC=2 /',
  SUMMARY: 'BPR\n3 2 1 /\n/\nBSWAT\n1 1 2 /\n/\nWBHP\n/',
  SCHEDULE: wells(),
  steps: 'TSTEP\n10.25 30 /',
});
const pick = (items, places) => places.map((place) => items[place]);
const near = (values, digits = 2) => values.map((value) => expect.closeTo(value, digits));

test('a deck that asks for nothing gets no cell files', async () => {
  const { extensions } = await runText(deckText(), { report: false });
  expect(extensions.sort()).toEqual(['.DATA', '.SMSPEC', '.UNSMRY', '.csv', '.run.json']);
});

test('the files of a small deck hold what can be worked out on paper', async () => {
  const { base, summary } = await runText(SMALL, { threads: 3 });
  const grid = readArrays(`${base}.EGRID`);
  expect(grid).toMatchObject({ GRIDUNIT: ['METRES', ''], MAPAXES: [10, 30, 10, 20, 20, 20], NNC1: [1], NNC2: [12] });
  expect(grid.COORD.slice(-6)).toEqual([300, 100, 2000, 300, 100, 2030]);
  expect(grid.ZCORN).toEqual([2000, 2010, 2010, 2030].flatMap((depth) => Array(24).fill(depth)));

  const init = readArrays(`${base}.INIT`);
  expect(init.PORV).toEqual([12500, 12500, 12500, 12500, 0, 12500, ...Array(6).fill(25000)]);
  expect(init).toMatchObject({ TRANNNC: [0.5], PERMY: Array(11).fill(400), SATNUM: Array(11).fill(1) });
  // Darcy's constant in metric units, times permeability and area over distance.
  expect(init.TRANX.slice(0, 5)).toEqual(near([1, 1, 0, 0, 0].map((open) => (open * 0.008527 * 100 * 500) / 100)));

  const [first, second, last] = readRestarts(base);
  expect([first, second, last].map(({ SEQNUM, DOUBHEAD }) => [SEQNUM[0], DOUBHEAD[0]])).toEqual([
    [0, 0],
    [1, 10.25],
    [2, 40.25],
  ]);
  expect(pick(last.INTEHEAD, [64, 65, 66, 206])).toEqual([10, 2, 2020, 6]);
  // 15 m of oil at 850 / 1.1 kg/m³ lie between the layers' centres.
  expect(first.PRESSURE[5] - first.PRESSURE[0]).toBeCloseTo((15 * 9.80665 * 850) / 1.1e5, 2);
  const final = (label) => summary.get(label).values.at(-1);
  expect([last.PRESSURE[4], last.SWAT[5]]).toEqual(near([final('BPR:3,2,1'), final('BSWAT:1,1,2')], 4));
  expect(pick(last.XWEL, [0, 6, 131])).toEqual(near([40, final('WBHP:P'), -30]));
});

test("OPM's convertECL reads every file", async ({ skip }) => {
  const { base } = await runText(SMALL);
  for (const [extension, last] of Object.entries({ EGRID: 'NNC2', INIT: 'TRANNNC', UNRST: 'ENDSOL' })) {
    const { error, status } = spawnSync('convertECL', [`${base}.${extension}`], { cwd: path.dirname(base) });
    skip(error?.code === 'ENOENT', "OPM's convertECL is not installed");
    expect(status).toBe(0);
    expect(fs.readFileSync(`${base}.F${extension}`, 'utf8')).toContain(`'${last}`);
  }
});

/** The mean absolute difference, as a share of the largest expected value. */
function errorOf(values, expected) {
  expect(values).toHaveLength(expected.length);
  const difference = expected.reduce((sum, value, index) => sum + Math.abs(values[index] - value), 0);
  return difference && difference / expected.length / expected.reduce((peak, value) => Math.max(peak, Math.abs(value)));
}

/** Each well's name, head, type and connected cells. */
const wellsOf = ({ INTEHEAD: header, ZWEL, IWEL, ICON }) =>
  Array.from({ length: header[16] }, (_, well) => {
    const items = IWEL.slice(well * header[24]);
    const connection = (_, index) => pick(ICON.slice((well * header[17] + index) * header[32]), [1, 2, 3, 5]);
    return [
      ZWEL[well * header[27]],
      pick(items, [0, 1, 6]),
      items[10] > 0,
      Array.from({ length: items[4] }, connection),
    ];
  });

test.for(['DIPPING', 'REPRESSURE', 'CONDENSATE'])("%s's files agree with OPM Flow's", async (name, { skip }) => {
  const daily = 'TUNING\n1 10 /\n/\n/';
  const text = fs
    .readFileSync(OWN_DECKS[name], 'utf8')
    .replace(/^GRID$/m, 'GRID\nINIT')
    .replace(/^SUMMARY$/m, 'RPTRST\nBASIC=5 FREQ=3 /\nSUMMARY')
    .replace(/^SCHEDULE$/m, `SCHEDULE\n${daily}`)
    .replace(/^INCLUDE\s+'?include/gm, (line) => line.replace('include', path.join(OWN_DECKS[name], '../include')));
  const { base } = await runText(text, { threads: 2, report: false });
  const theirs = path.join(path.dirname(base), 'flow', 'CASE');
  const flags = [`--output-dir=${path.dirname(theirs)}`, '--enable-tuning=true', '--threads-per-process=1'];
  const { error } = spawnSync('flow', [`${base}.DATA`, ...flags]);
  skip(error?.code === 'ENOENT', 'OPM Flow is not installed');

  const header = [2, 8, 9, 10, 11, 14, 16, 64, 65, 66, 94, 206];
  const compare = (own, flow, names, limit) => {
    for (const array of names) expect(errorOf(own[array], flow[array]), array).toBeLessThan(limit);
    if (flow.INTEHEAD) expect(pick(own.INTEHEAD, header)).toEqual(pick(flow.INTEHEAD, header));
  };
  const both = (extension) => [base, theirs].map((start) => readArrays(`${start}.${extension}`));
  compare(...both('EGRID'), ['FILEHEAD', 'GRIDHEAD', 'COORD', 'ZCORN', 'ACTNUM'], 1e-6);
  compare(...both('INIT'), 'PORV DEPTH DX DY DZ TRANX TRANY TRANZ PORO NTG PERMX PERMZ FIPNUM'.split(' '), 1e-5);
  const [own, flow] = [readRestarts(base), readRestarts(theirs)];
  expect(own.map(({ SEQNUM }) => SEQNUM)).toEqual(flow.map(({ SEQNUM }) => SEQNUM));
  for (const [index, record] of flow.entries()) {
    const fields = ['PRESSURE', 'SWAT', 'SGAS', 'RS', 'RV'].filter((field) => field in record);
    compare(own[index], record, fields, 0.005);
    expect(wellsOf(own[index])).toEqual(wellsOf(record));
  }
});
