// test/decks runs these decks on several ranks too.
import { expect, test } from 'vitest';
import { runDeck } from '../../dist/src/index.js';
import { flowResults, OWN_DECKS } from '../support/paths.js';
import { readTable, reportTable, vectorsBeyond } from '../support/tables.js';

const DECKS = 'TWO_POINT THREE_POINT SWATINIT STONE_FIRST STONE_SECOND COMPACTION AQUIFER CARTER_TRACY'.split(' ');

test.each(DECKS)('%s on one rank is within 0.2 percent of OPM Flow', async (name) => {
  const result = await runDeck(OWN_DECKS[name], { threads: 1 });
  expect(result.statistics.massBalanceError).toBeLessThan(1e-5);
  expect(vectorsBeyond(0.002, reportTable(result), readTable(flowResults(name)))).toEqual([]);
});
