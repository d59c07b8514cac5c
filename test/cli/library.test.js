import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CapacityError, InputError, OutputError, runDeck } from '../../dist/src/index.js';
import { readTable } from '../support/tables.js';
import { copyOfExample } from './permea.js';

test('without an output directory nothing is written, and every step is announced', async () => {
  const { deck } = copyOfExample('WAG');
  const progress = [];
  const { summary, reportSteps } = await runDeck(deck, { onStep: (step) => progress.push(step) });
  const days = summary.get('TIME').values;
  expect(progress).toEqual(days.map((day, step) => ({ days: day, totalDays: 960, steps: step + 1 })));
  expect(reportSteps.map((step) => days[step])).toEqual(Array.from({ length: 96 }, (_, step) => 10 * (step + 1)));
  expect(summary.get('FGIT').unit).toBe('MSCF');
  expect(fs.readdirSync(path.dirname(deck))).toEqual(['WAG.DATA']);
});

test('an exception in onStep ends the run and keeps the steps so far', async () => {
  const { deck, base } = copyOfExample('WAG');
  const enough = new Error('enough');
  const onStep = ({ steps }) => {
    if (steps === 3) throw enough;
  };
  await expect(runDeck(deck, { threads: 2, outputDirectory: path.dirname(deck), onStep })).rejects.toBe(enough);
  expect(readTable(`${base}.csv`).get('TIME')).toHaveLength(3);
});

test('each kind of error has its class', async () => {
  const { deck } = copyOfExample('WAG');
  await expect(runDeck(`${deck}.missing`)).rejects.toBeInstanceOf(InputError);
  await expect(runDeck(deck, { threads: 0 })).rejects.toBeInstanceOf(CapacityError);
  await expect(runDeck(deck, { outputDirectory: deck })).rejects.toBeInstanceOf(OutputError);
});
