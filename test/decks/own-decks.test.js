import { expect, test } from 'vitest';
import { runDeck } from '../../dist/src/index.js';
import { flowResults, OWN_DECKS } from '../support/paths.js';
import { readTable, reportTable, vectorsBeyond } from '../support/tables.js';

test.each(Object.keys(OWN_DECKS))('%s on 3 threads is within 1 percent of OPM Flow', async (name) => {
  const result = await runDeck(OWN_DECKS[name], { threads: 3 });
  expect(result.statistics.failure).toBeUndefined();
  expect(result.statistics.massBalanceError).toBeLessThan(1e-5);
  expect(vectorsBeyond(0.01, reportTable(result), readTable(flowResults(name)))).toEqual([]);
});
