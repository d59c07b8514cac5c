import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runRanks } from '../../dist/src/parallel/run-ranks.js';
import { sharedArray } from '../../dist/src/parallel/shared-array.js';

const PROGRAMS = new URL('./programs.js', import.meta.url);

test('items reach the first rank in the order of their keys, however they are spread', async () => {
  const item = fc.record({ key: fc.nat(200), rank: fc.nat(2) });
  const samples = fc.sample(fc.uniqueArray(item, { selector: ({ key }) => key }), { seed: 5, numRuns: 50 });
  const cases = samples.map((items) =>
    [0, 1, 2].map((owner) => items.filter(({ rank }) => rank === owner).map(({ key }) => key)),
  );
  const [first, second] = await runRanks(PROGRAMS, 3, { name: 'gather', cases });
  const sorted = samples.map((items) => items.toSorted((a, b) => a.key - b.key));
  expect(first).toEqual(
    sorted.map((items) => ({
      pairs: items.flatMap(({ key, rank }) => [key + 0.5, rank]),
      owners: items.map(({ rank }) => rank),
    })),
  );
  expect(second.filter(Boolean)).toEqual([]);
});

test('a rank that sends ahead of its receiver is always woken', async () => {
  const [sum] = await runRanks(PROGRAMS, 2, { name: 'stream', rounds: 10_000, length: 17_900 });
  expect(sum).toBe((10_000 * 9_999) / 2);
});

test('a rank gets at most two large events ahead of a slow caller', async () => {
  const sent = sharedArray(Int32Array, 1);
  const leads = [];
  await runRanks(PROGRAMS, 1, { name: 'flood', events: 10, bytes: 1e8, sent }, (event) => {
    Atomics.wait(sharedArray(Int32Array, 1), 0, 0, 10);
    leads.push(Atomics.load(sent, 0) - event);
  });
  expect(leads).toHaveLength(10);
  expect(Math.max(...leads)).toBeLessThanOrEqual(2);
});
