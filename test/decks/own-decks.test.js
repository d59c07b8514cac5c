import { describe, expect, test } from 'vitest';
import { runDeck } from '../../dist/src/index.js';
import { FLOW_DECKS, flowResults, OWN_DECKS } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';
import { readTable, reportTable, vectorsBeyond } from '../support/tables.js';
import { ordinaryError, withStepsOfADay } from './cases.js';

describe.each(Object.entries(FLOW_DECKS))('%s', (name, deck) => {
  async function expectWithin(limit, file, threads) {
    const result = await runDeck(file, { threads });
    expect(result.statistics.failure).toBeUndefined();
    expect(result.statistics.massBalanceError).toBeLessThan(1e-5);
    expect(vectorsBeyond(limit, reportTable(result), readTable(flowResults(name)))).toEqual([]);
  }

  test("is within 1% of OPM Flow, or 1.5 times the error of Flow's ordinary run", () =>
    expectWithin(Math.max(0.01, 1.5 * ordinaryError(name)), deck, 3));

  // With the same steps, what is left is a difference of physics.
  test("is within 0.3% of OPM Flow on Flow's steps", () =>
    expectWithin(0.003, withStepsOfADay(deck, scratchDirectory()), 1));
});

for (const [name, deck] of Object.entries(OWN_DECKS).filter(([name]) => !FLOW_DECKS[name])) {
  test(`${name}, which has no reference from OPM Flow, conserves mass`, async () => {
    const { statistics } = await runDeck(deck, { threads: 2 });
    expect(statistics.failure).toBeUndefined();
    expect(statistics.massBalanceError).toBeLessThan(1e-5);
  });
}
