import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { ResultFiles } from '../../dist/src/output/result-files.js';
import { summaryColumns } from '../../dist/src/output/summary.js';
import { readSpecification, readSummary } from '../support/eclipse.js';
import { scratchDirectory } from '../support/scratch.js';
import { readTable } from '../support/tables.js';
import { deckCase, stepReport } from './small-field.js';

const requests = (well) => [
  { keyword: 'FOPT' },
  { keyword: 'WOPR', name: well, index: 0 },
  { keyword: 'GOPR', name: 'NORTH', group: 2 },
  { keyword: 'RPR', number: 2, index: 1 },
  { keyword: 'BPR', number: 23, index: 0 },
];

/** Days 4 and 10 in one report step and day 30 in the next, with no finish, as when a run is killed. */
function writeThreeSteps(directory, well = 'P1') {
  const deck = deckCase(requests(well));
  const columns = summaryColumns(deck);
  const files = new ResultFiles(directory, deck, columns);
  try {
    [stepReport(4, 4), stepReport(10, 6), stepReport(30, 20)].forEach((step, index) => {
      const row = columns.map((column) => column.record(step));
      files.addStep(index < 2 ? 0 : 1, row);
    });
  } finally {
    files.close();
  }
  return path.join(directory, 'CASE');
}

test('the steps so far are readable, in a directory that is created for them', () => {
  const base = writeThreeSteps(path.join(scratchDirectory(), 'new', 'folder'));
  expect(Object.fromEntries(readSummary(base))).toMatchObject({
    TIME: [10, 30],
    FOPT: [500, 1500],
    'BPR:3,3,2': [210, 210],
  });
  expect(readSpecification(base)).toMatchObject({
    UNITS: ['DAYS', 'YEARS', 'SM3', 'SM3/DAY', 'SM3/DAY', 'BARSA', 'BARSA'],
    STARTDAT: [3, 2, 2031, 4, 5, 6_000_000],
  });
  expect(Object.fromEntries(readTable(`${base}.csv`))).toMatchObject({
    TIME: [4, 10, 30],
    FOPT: [200, 500, 1500],
    'BPR:3,3,2': [210, 210, 210],
  });
});

test.for(['P1', 'A_LONG_WELL_NAME'])("OPM's summary program reads a run with well %s", (well, { skip }) => {
  const base = writeThreeSteps(scratchDirectory(), well);
  const labels = ['TIME', 'FOPT', `WOPR:${well}`, 'GOPR:NORTH', 'RPR:2', 'BPR:3,3,2'];
  const { error, stdout } = spawnSync('summary', ['-r', base, ...labels], { encoding: 'utf8' });
  skip(error?.code === 'ENOENT', "OPM's summary program is not installed");
  const rows = stdout.trim().split('\n').slice(1);
  expect(rows.map((row) => row.trim().split(/\s+/).map(Number))).toEqual([
    [10, 500, 80, 10, 240, 210],
    [30, 1500, 80, 10, 240, 210],
  ]);
});

test("an earlier run's files stay until the first step, and its statistics go then", () => {
  const directory = scratchDirectory();
  const base = writeThreeSteps(directory);
  fs.writeFileSync(`${base}.run.json`, '{}');
  new ResultFiles(directory, deckCase([]), []).close();
  expect(readSummary(base).get('TIME')).toEqual([10, 30]);
  expect(fs.existsSync(`${base}.run.json`)).toBe(true);
  writeThreeSteps(directory);
  expect(fs.existsSync(`${base}.run.json`)).toBe(false);
});

test('a directory that cannot be made is named, with the cause', () => {
  const file = path.join(scratchDirectory(), 'file');
  fs.writeFileSync(file, '');
  const directory = path.join(file, 'results');
  expect(() => writeThreeSteps(directory)).toThrow(`cannot write ${directory}: a part of the path is not a directory`);
});

test('a full disk is named as the cause', ({ skip }) => {
  skip(!fs.existsSync('/dev/full'), 'this system has no /dev/full');
  const directory = scratchDirectory();
  fs.symlinkSync('/dev/full', path.join(directory, 'CASE.UNSMRY'));
  expect(() => writeThreeSteps(directory)).toThrow(/CASE\.UNSMRY: the disk is full/);
});
