import { expect, test } from 'vitest';
import { runDeck } from '../../dist/src/index.js';
import { readTable, reportTable, vectorsBeyond } from '../support/tables.js';
import { PUBLIC_CASES } from './cases.js';

if (PUBLIC_CASES.length === 0) {
  console.warn('Skipping the public decks: ../shared is absent.');
  test.skip('the public decks, which need ../shared');
}

test.each(PUBLIC_CASES)('$name is within its limit of the reference', async ({ deck, reference, limit }) => {
  const result = await runDeck(deck, { threads: 2 });
  expect(result.statistics.failure).toBeUndefined();
  expect(result.statistics.massBalanceError).toBeLessThan(1e-5);
  expect(vectorsBeyond(limit, reportTable(result), readTable(reference))).toEqual([]);
});
