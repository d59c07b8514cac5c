import fs from 'node:fs';
import { expect, test } from 'vitest';
import { checkDeck, PartitionError, runDeck } from '../../dist/src/index.js';
import { copyOfExample, permea } from '../cli/permea.js';
import { OWN_DECKS } from '../support/paths.js';

const DECK = OWN_DECKS.WATERFLOOD;

test("a user's partition sets the ranks' cells, and leaves the answer alone", async () => {
  const partition = (grid, parts) => grid.cartesianIndex.map((_, cell) => (cell < 50 ? 0 : parts - 1));
  const [own, serial] = [await runDeck(DECK, { threads: 2, partition }), await runDeck(DECK, { threads: 1 })];
  expect(own.statistics.rankStatistics.map(({ cells }) => cells)).toEqual([50, own.statistics.cells - 50]);
  const oil = ({ summary }) => summary.get('FOPT').values.at(-1);
  expect(Math.abs(oil(own) / oil(serial) - 1)).toBeLessThan(0.003);
  await expect(runDeck(DECK, { threads: 3, partition })).rejects.toThrow(PartitionError);
});

test('a method, its part file and --run all make the same run', () => {
  const { deck, base } = copyOfExample('WATERFLOOD');
  const method = ['--parts', '3', '--method', 'graph', '--write', `${base}.part`];
  const [{ run }] = JSON.parse(permea('partition', deck, ...method, '--run', '--json').stdout).results;
  for (const flags of [['graph', '--threads', '3'], [`${base}.part`]]) {
    expect(permea('run', deck, '--partition', ...flags).status).toBe(0);
    const { ranks, linearIterations } = JSON.parse(fs.readFileSync(`${base}.run.json`, 'utf8'));
    expect([ranks, linearIterations]).toEqual([3, run.linearIterations]);
  }
});

test('run refuses an unknown method, and a part file at odds with --threads', () => {
  const { deck, base } = copyOfExample('WATERFLOOD');
  fs.writeFileSync(`${base}.part`, `1\n${'0\n'.repeat(checkDeck(deck).cells - 1)}`);
  for (const [choice, message] of [
    ['metis', /neither a file nor one of hilbert-columns/],
    [`${base}.part`, /WATERFLOOD.part: 3 parts were asked for, but the file has 2/],
  ]) {
    const { status, stderr } = permea('run', deck, '--partition', choice, '--threads', '3');
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  }
  expect(fs.existsSync(`${base}.csv`)).toBe(false);
});
