import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readText } from '../input/deck-text.js';
import { differences, modelFigures } from './flow-grid.js';
import { GRID_DECKS } from './grid-decks.js';

const lines = readFileSync(new URL('flow-figures.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n');
const FLOW = Object.assign({}, ...lines.map((line) => JSON.parse(line)));
const TOLERANCE = 2e-5;
const figuresOf = (name) => modelFigures(readText(GRID_DECKS[name]));

/** Flow's figures for a deck, with only the connections that pass a test. */
const keeping = ({ poreVolume, transmissibility }, keep) => ({
  poreVolume,
  transmissibility: Object.fromEntries(Object.entries(transmissibility).filter(([key]) => keep(...key.split('-')))),
});

// Where Flow 2022.10 departs from the keywords' meaning, its figures for another deck stand in.
const STAND_INS = {
  'MINPV without PINCH': FLOW['MINPV with NOGAP'],
  'PINCH with a widest gap': FLOW['MINPV with NOGAP'],
  'fault multipliers in EDIT': FLOW['one fault multiplier'],
  'gap with PINCH': FLOW['gap closed'],
  'thin inactive layer': FLOW['thin layer below MINPV'],
};

describe('pore volumes and transmissibilities agree with OPM Flow', () => {
  test.each(Object.keys(GRID_DECKS).filter((name) => !(name in STAND_INS)))('%s', (name) => {
    expect(differences(figuresOf(name), FLOW[name], TOLERANCE)).toEqual([]);
  });

  test.each(Object.keys(STAND_INS))('%s, on an equivalent deck', (name) => {
    const isCompared = (a, b) => name !== 'gap with PINCH' || b - a === 12;
    const [ours, theirs] = [figuresOf(name), STAND_INS[name]].map((figures) => keeping(figures, isCompared));
    expect(differences(ours, theirs, TOLERANCE)).toEqual([]);
  });
});
