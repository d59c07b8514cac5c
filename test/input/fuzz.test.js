import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../dist/src/input/problems.js';
import { GRID_DECKS } from '../grid/grid-decks.js';
import { deckText, readText } from './deck-text.js';
import { WELL_DECK } from './well-deck.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 250);
const LIVE_DECK = deckText({
  phases: 'OIL\nWATER\nGAS\nDISGAS\nVAPOIL\nTABDIMS\n2 1 /',
  props: `PVTW\n200 1.02 4e-5 0.5 0 /\nGRAVITY\n30 1 0.7 /\nPVTO\n20 50 1.1 2 /\n100 200 1.3 1\n300 1.28 1.1 /\n/
PVTG\n50 1e-5 0.02 0.01 /\n300 1e-4 0.004 0.02\n0 0.0039 0.02 /\n/\nSWOF\n0.2 0 1 0\n0.5 3*\n1 1 0 0 /\n/\nSGOF\n0 0 1 0\n0.8 1 0 0 /\n/`,
  REGIONS: 'SATNUM\n6*1 6*2 /\nFIPNUM\n6*1 6*2 /',
  solution: 'EQUALS\nPRESSURE 200 /\nSWAT 0.2 /\nSGAS 0.1 /\nRS 80 /\nRV 0 /\n/',
  SUMMARY: 'ALL\nRPR\n1 2 /\nBPR\n1 1 1 /\n/',
  steps: 'DRSDT\n0 /\nTUNING\n1 5 /\n/\n/\nDATES\n1 FEB 2020 /\n/',
});
const DECKS = {
  WELL_DECK,
  LIVE_DECK,
  EDITS: GRID_DECKS.edits,
  FAULTS: GRID_DECKS['fault multipliers'],
  REGIONS: GRID_DECKS['region multipliers'],
  PINCH: GRID_DECKS['MINPV with PINCH'],
};

const ODD_WORDS = [
  '',
  '/',
  '*',
  '0',
  '-1',
  '2',
  '1*',
  '0*',
  '3*',
  '1e300',
  '1e-300',
  '-1e300',
  '99999999999*1',
  "'",
  "''",
  '--',
  '\n',
  '\0',
  'NaN',
  '\nINCLUDE\n',
  '\nGRID\n',
  '\nEND\n',
  '\nBOX\n',
  'constructor',
  '__proto__',
];
const mutation = fc.record({
  place: fc.noBias(fc.nat()),
  source: fc.noBias(fc.nat()),
  kind: fc.constantFrom('replace', 'replace', 'replace', 'insert', 'borrow', 'drop line', 'copy line', 'cut'),
  word: fc.oneof({ arbitrary: fc.constantFrom(...ODD_WORDS), weight: 5 }, fc.string({ unit: 'binary', maxLength: 4 })),
});

function mutate(text, { place, source, kind, word }) {
  if (kind === 'cut') return text.slice(0, place % (text.length + 1));
  const lines = text.split('\n');
  const row = place % lines.length;
  const other = lines[source % lines.length];
  if (kind === 'drop line') return lines.toSpliced(row, 1).join('\n');
  if (kind === 'copy line') return lines.toSpliced(row, 0, other).join('\n');
  const words = lines[row].split(' ');
  words.splice(source % words.length, kind === 'insert' ? 0 : 1, kind === 'borrow' ? other.split(' ')[0] : word);
  return lines.with(row, words.join(' ')).join('\n');
}

function allFinite(value) {
  if (typeof value === 'number') return Number.isFinite(value);
  return typeof value !== 'object' || Object.values(value).every(allFinite);
}

test.each(Object.keys(DECKS))(
  'a mutation of %s gives a sound model or located problems',
  (name) => {
    const property = fc.property(fc.array(mutation, { minLength: 1, maxLength: 3 }), (mutations) => {
      let model;
      try {
        model = readText(mutations.reduce(mutate, DECKS[name])).model;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        expect(error.problems.length).toBeGreaterThan(0);
        expect(error.message.split('\n')).toHaveLength(error.problems.length);
        return;
      }
      expect(allFinite(model)).toBe(true);
      expect(model.grid.poreVolume.every((volume) => volume > 0)).toBe(true);
    });
    fc.assert(property, { seed: 3, numRuns: RUNS });
  },
  RUNS * 100,
);
