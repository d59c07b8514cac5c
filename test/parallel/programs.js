// What the ranks run in these tests. The input names a program and gives its data.
import { exchangeUnsized, gatherWords, Reduction, sumOverRanks } from '../../dist/src/parallel/collectives.js';
import { Halo } from '../../dist/src/parallel/halo.js';

const message = (from, to, length) => Int32Array.from({ length }, (_, i) => Math.imul(i + 1, 1000 * from + to + 1));
const others = ({ rank, size }) => Array.from({ length: size }, (_, peer) => peer).filter((peer) => peer !== rank);

const FAULTS = {
  throw: () => {
    throw new Error('the table is empty');
  },
  exit: () => process.exit(7),
  memory: ({ arena }) => arena.reserve(Float64Array, 2 ** 30),
};

const PROGRAMS = {
  /** All send to all. `lengths` is by round, sender and receiver; returns a checksum of each message received. */
  messages({ communicator }, { lengths }) {
    const [{ rank }, peers] = [communicator, others(communicator)];
    return lengths.map((round) => {
      const sends = peers.map((peer) => ({ peer, words: message(rank, peer, round[rank][peer]) }));
      return exchangeUnsized(communicator, sends, peers).map(({ words }) => checksum(words));
    });
  },

  gathers: ({ communicator }, { lengths }) =>
    lengths.map((round) =>
      checksum(gatherWords(communicator, message(communicator.rank, 0, round[communicator.rank]))),
    ),

  reductions({ communicator }, { terms }) {
    const reduction = new Reduction(communicator, 2);
    return terms.map((round) => {
      reduction.values.fill(round[communicator.rank]);
      return [...reduction.reduce(1)];
    });
  },

  halo(rank, { starts, ghosts, offsetBytes = 0 }) {
    const { arena, communicator } = rank;
    arena.reserve(Float64Array, offsetBytes / 8);
    const halo = new Halo(rank, arena, Int32Array.from(starts), Int32Array.from(ghosts[communicator.rank]));
    const updated = [Int32Array, Float32Array, Float64Array].map((type, index) => {
      const width = index + 1;
      const array = arena.zeros(type, halo.length * width);
      // The second update reuses what the first set up.
      for (const sign of [-1, 1]) {
        for (let i = 0; i < halo.owned * width; i++) array[i] = sign * (halo.first * width + i);
        halo.update(array, width);
      }
      return [...array];
    });
    const sums = arena.zeros(Float32Array, halo.length).fill(communicator.rank + 1, halo.owned);
    halo.addToOwners(sums);
    return { updated, sums: [...sums.subarray(0, halo.owned)] };
  },

  /** The last rank fails while the others wait for it, or compute without end. */
  failure(rank, { fault, meanwhile }, emit) {
    const { communicator } = rank;
    const last = communicator.size - 1;
    sumOverRanks(communicator, [1]);
    if (communicator.rank === last) (FAULTS[fault] ?? (() => emit('step')))(rank);
    for (;;) {
      if (meanwhile === 'reduce') sumOverRanks(communicator, [1]);
      if (meanwhile === 'receive') communicator.exchange([], [{ peer: last, words: new Int32Array(1) }]);
    }
  },
};

/** Depends on every word and on their order. */
const checksum = (words) => words.reduce((sum, word) => (Math.imul(sum, 31) + word) | 0, words.length);

/** Of the messages `[from, to, length]`, one after another. */
export const expectedChecksum = (...parts) => checksum(parts.flatMap((part) => Array.from(message(...part))));

/** Runs several programs in turn, since starting threads takes longer than any of them. */
export const run = (rank, jobs, emit) => jobs.map(({ name, ...data }) => PROGRAMS[name](rank, data, emit));
