// Small decks for tests, put together from sections and written to a temporary folder.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '../../dist/src/input/problems.js';
import { readDeck } from '../../dist/src/input/read-deck.js';

export const WATER_OIL_PROPS = `PVTW\n200 1.02 4e-5 0.5 0 /\nPVCDO\n200 1.1 1e-4 2 0 /\nDENSITY\n850 1020 0.9 /
ROCK\n200 5e-5 /\nSWOF\n0.2 0 1 0.4\n0.6 0.3 0.2 0.1\n1 1 0 0 /`;

/** A 3 x 2 x 2 water-oil deck. A lower-case key replaces a part, and an upper-case one adds to its section. */
export function deckText(parts = {}) {
  const {
    dimens = '3 2 2',
    phases = 'OIL\nWATER',
    geometry = 'DXV\n3*100 /\nDYV\n2*50 /\nDZV\n10 20 /\nTOPS\n6*2000 /',
    rock = 'EQUALS\nPORO 0.25 /\nPERMX 100 /\nPERMY 400 /\nPERMZ 10 /\n/',
    props = WATER_OIL_PROPS,
    solution = 'EQUIL\n2000 200 2100 0 2000 0 0 0 0 /',
    steps = 'TSTEP\n10 /',
  } = parts;
  const section = (name, ...texts) => [name, ...texts, parts[name]];
  return [
    section('RUNSPEC', `DIMENS\n${dimens} /`, phases, 'START\n1 JAN 2020 /'),
    section('GRID', geometry, rock),
    section('EDIT'),
    section('PROPS', props),
    section('REGIONS'),
    section('SOLUTION', solution),
    section('SUMMARY'),
    section('SCHEDULE'),
    `${steps}\n`,
  ]
    .flat()
    .filter(Boolean)
    .join('\n');
}

/** Calls `use` with the path of CASE.DATA among the files. */
export function withFiles(files, use) {
  const folder = mkdtempSync(join(tmpdir(), 'permea-deck-'));
  try {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return use(join(folder, 'CASE.DATA'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export const readText = (text, includes = {}) => withFiles({ 'CASE.DATA': text, ...includes }, readDeck);
export const readParts = (parts, includes) => readText(deckText(parts), includes);

/** The problems of a deck, none if it is sound. Any other error is thrown on. */
export function problemsOf(text, includes) {
  try {
    readText(text, includes);
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}
