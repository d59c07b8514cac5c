import fs from 'node:fs';
import { expect, test } from 'vitest';
import { runDeck } from '../../dist/src/index.js';
import { fromRoot } from '../support/paths.js';
import { readTable, reportTable, vectorsBeyond } from '../support/tables.js';

const QUICK_CASES = 'SPE1CASE1 SPE1CASE2 SPE1CASE2_2P SPE1CASE2_ACTNUM SPE1CASE2_FAMII SPE3CASE1 SPE9_CP EGG'.split(
  ' ',
);

const shared = (...parts) => fromRoot('..', 'shared', ...parts);
const isAbsent = !fs.existsSync(shared('reference', 'cases.json'));
if (isAbsent) console.warn('Skipping the public decks: ../shared is absent.');

test.skipIf(isAbsent).each(QUICK_CASES)('%s is within its limit of the reference', async (name) => {
  const { deck, limit } = JSON.parse(fs.readFileSync(shared('reference', 'cases.json'), 'utf8'))[name];
  const result = await runDeck(shared('decks', deck), { threads: 2 });
  expect(result.statistics.failure).toBeUndefined();
  expect(result.statistics.massBalanceError).toBeLessThan(1e-5);
  expect(vectorsBeyond(limit, reportTable(result), readTable(shared('reference', `${name}.csv`)))).toEqual([]);
});
