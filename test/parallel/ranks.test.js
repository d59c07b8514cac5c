import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CapacityError } from '../../dist/src/parallel/capacity.js';
import { runRanks } from '../../dist/src/parallel/run-ranks.js';
import { createFabric } from '../../dist/src/parallel/thread-communicator.js';
import { expectedChecksum } from './programs.js';

const PROGRAMS = new URL('./programs.js', import.meta.url);
const range = (start, end) => Array.from({ length: end - start }, (_, i) => start + i);
const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 5, numRuns });
const forEachRank = (size, arbitrary) => fc.array(arbitrary, { minLength: size, maxLength: size });

// A job is a program's input, with what each rank should return.
function messages(size, length, rounds) {
  const lengths = sample(forEachRank(size, forEachRank(size, length)), rounds);
  const senders = (rank) => range(0, size).filter((peer) => peer !== rank);
  const expected = (rank) =>
    lengths.map((round) => senders(rank).map((peer) => expectedChecksum([peer, rank, round[peer][rank]])));
  return [{ name: 'messages', lengths }, expected];
}

function gathers(size, length, rounds) {
  const lengths = sample(forEachRank(size, length), rounds);
  const expected = lengths.map((round) => expectedChecksum(...round.map((words, rank) => [rank, 0, words])));
  return [{ name: 'gathers', lengths }, () => expected];
}

/** The terms differ so much in size that another order of adding gives other bits. */
function reductions(size, rounds) {
  const term = fc.nat(1e6).map((seed) => Math.sin(seed) * 10 ** (seed % 9));
  const terms = sample(forEachRank(size, term), rounds);
  const expected = terms.map((round) => [round.reduce((sum, value) => sum + value), Math.max(...round)]);
  return [{ name: 'reductions', terms }, () => expected];
}

/** Some ranks own nothing, and a rank need not want anything from those that want its items. */
function halo(size, offsetBytes) {
  const starts = [0];
  for (const rank of range(0, size)) starts.push(starts[rank] + (rank % 4 === 1 ? 0 : 5 + rank));
  const ghosts = sample(fc.uniqueArray(fc.nat(starts[size] - 1), { maxLength: 30, size: 'max' }), size).map(
    (wanted, rank) => wanted.filter((item) => item < starts[rank] || item >= starts[rank + 1]).sort((a, b) => a - b),
  );
  const expected = (rank) => {
    const owned = range(starts[rank], starts[rank + 1]);
    const items = [...owned, ...ghosts[rank]];
    return {
      updated: [1, 2, 3].map((width) => items.flatMap((item) => range(item * width, (item + 1) * width))),
      sums: owned.map((item) => ghosts.reduce((sum, held, peer) => sum + (held.includes(item) ? peer + 1 : 0), 0)),
    };
  };
  return [{ name: 'halo', starts, ghosts, offsetBytes }, expected];
}

async function check(size, ...jobs) {
  const inputs = jobs.map(([input]) => input);
  const expected = range(0, size).map((rank) => jobs.map(([, resultOf]) => resultOf(rank)));
  expect(await runRanks(PROGRAMS, size, inputs)).toEqual(expected);
}

test.each([1, 2, 5])('%d ranks exchange, gather, add in rank order and update halos, above 2 GiB too', (size) =>
  check(
    size,
    messages(size, fc.nat(300), 50),
    gathers(size, fc.nat(300), 50),
    reductions(size, 2000),
    halo(size),
    halo(size, 2 ** 31),
  ),
);

test.each([2, 3])('%d ranks pass messages longer than a ring and gathers longer than the board', (size) => {
  const { ringWords, board } = createFabric(size);
  const around = (words) => fc.constantFrom(0, 7, words - 1, words, words + 1, 2 * words + 3);
  return check(size, messages(size, around(ringWords), 6), gathers(size, around(board.length / 2), 6));
});

test('64 ranks run on however few cores there are', () =>
  check(64, messages(64, fc.nat(20), 2), gathers(64, fc.nat(20), 5), reductions(64, 100), halo(64)));

const fail = (fault, meanwhile, onEvent) => runRanks(PROGRAMS, 3, [{ name: 'failure', fault, meanwhile }], onEvent);

test.each(['reduce', 'receive', 'compute'])(
  'a rank that throws or exits ends the run while others %s',
  async (task) => {
    await expect(fail('throw', task)).rejects.toThrow('the table is empty');
    await expect(fail('exit', task)).rejects.toThrow(/exitCode: `7`/);
  },
);

test('a rank that runs out of memory gives a capacity error', () =>
  expect(fail('memory', 'reduce')).rejects.toThrow(CapacityError));

test("an exception in the caller's listener ends the run", async () => {
  const listener = () => {
    throw new Error('the disk is full');
  };
  await expect(fail('none', 'reduce', listener)).rejects.toThrow('the disk is full');
});

test.each([0, 1.5, Number.NaN, 1025])('%d threads are refused', (threads) =>
  expect(runRanks(PROGRAMS, threads, [])).rejects.toThrow(CapacityError),
);
