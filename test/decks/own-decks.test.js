import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { runDeck } from '../../dist/src/index.js';
import { flowResults, fromRoot, OWN_DECKS } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';
import { readTable, reportTable, vectorsBeyond } from '../support/tables.js';

function withStepsOfADay(deck) {
  const directory = scratchDirectory();
  const copy = path.join(directory, path.basename(deck));
  fs.cpSync(fromRoot('test/decks/include'), path.join(directory, 'include'), { recursive: true });
  fs.writeFileSync(copy, fs.readFileSync(deck, 'utf8').replace(/^SCHEDULE$/m, 'SCHEDULE\nTUNING\n1 1 /\n/\n/'));
  return copy;
}

describe.each(Object.entries(OWN_DECKS))('%s', (name, deck) => {
  async function expectWithin(limit, file, threads) {
    const result = await runDeck(file, { threads });
    expect(result.statistics.failure).toBeUndefined();
    expect(result.statistics.massBalanceError).toBeLessThan(1e-5);
    expect(vectorsBeyond(limit, reportTable(result), readTable(flowResults(name)))).toEqual([]);
  }

  test('is within 1% of OPM Flow', () => expectWithin(0.01, deck, 3));

  // With the same steps, what is left is a difference of physics.
  test("is within 0.3% of OPM Flow on Flow's steps", () => expectWithin(0.003, withStepsOfADay(deck), 2));
});
