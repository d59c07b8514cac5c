// Runs schedules on the reservoir of test/decks/include/BOX.INC.
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { runDeck } from '../../dist/src/index.js';
import { fromRoot } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';

/** Four producers in two groups, and an injector each of water and gas; all are shut. */
const WELLS = `WELSPECS
N1 NORTH 2 2 2104 OIL /\nN2 NORTH 9 2 2104 OIL /\nS1 SOUTH 2 9 2104 OIL /\nS2 SOUTH 9 9 2104 OIL /
IW INJECT 5 6 2120 WATER /\nIG INJECT 6 4 2104 GAS /\n/
COMPDAT
N1 2* 1 4 OPEN 2* 0.2 /\nN2 2* 1 2 OPEN 2* 0.2 /\nS1 2* 2 4 OPEN 2* 0.2 /\nS2 2* 1 3 OPEN 2* 0.2 /
IW 2* 3 4 OPEN 2* 0.2 /\nIG 2* 1 1 OPEN 2* 0.2 /\n/`;

/** Gives a function from a vector's label to its values at every time step. */
export async function runBox(vectors, schedule, threads = 1) {
  const directory = scratchDirectory();
  fs.cpSync(fromRoot('test/decks/include'), path.join(directory, 'include'), { recursive: true });
  const summary = vectors.split(' ').map((keyword) => (keyword.startsWith('F') ? keyword : `${keyword}\n/`));
  const deck = path.join(directory, 'CASE.DATA');
  const parts = ["RUNSPEC\nINCLUDE\n'include/BOX.INC' /", 'SUMMARY', ...summary, 'SCHEDULE', WELLS, schedule];
  fs.writeFileSync(deck, parts.join('\n'));
  const result = await runDeck(deck, { threads });
  expect(result.statistics.failure).toBeUndefined();
  expect(result.statistics.massBalanceError).toBeLessThan(1e-5);
  return (label) => result.summary.get(label).values;
}

/** Matches a list of numbers, or a list that is all one number, to a share of each. */
export function expectClose(values, expected, share = 1e-5) {
  const errors = values.map((value, step) => Math.abs(value / (expected[step] ?? expected) - 1));
  expect(values.length).toBeGreaterThan(0);
  expect(Math.max(...errors)).toBeLessThan(share);
}
