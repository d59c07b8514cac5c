// What the ranks run in the tests of gathering and emitting.
import { OrderedGather } from '../../dist/src/parallel/ordered-gather.js';

const PROGRAMS = {
  /** Each rank holds the listed keys, and for each the pair (key + 0.5, rank). */
  gather({ communicator }, { cases }) {
    return cases.map((keysByRank) => {
      const keys = keysByRank[communicator.rank];
      const gather = new OrderedGather(communicator, Int32Array.from(keys));
      const pairs = gather.collect(Float64Array.from(keys.flatMap((key) => [key + 0.5, communicator.rank])), 2);
      return pairs && { pairs: [...pairs], owners: [...gather.owners()] };
    });
  },

  /** The second rank sends far ahead of the first, and so keeps filling the buffer between them. */
  stream({ communicator }, { rounds, length }) {
    const message = [{ peer: 1 - communicator.rank, words: new Int32Array(length) }];
    let sum = 0;
    for (let round = 0; round < rounds; round++) {
      if (communicator.rank === 1) {
        message[0].words[length - 1] = round;
        communicator.exchange(message, []);
      } else {
        communicator.exchange([], message);
        sum += message[0].words[length - 1];
      }
    }
    return sum;
  },

  flood(_, { events, bytes, sent }, emit) {
    for (let event = 0; event < events; event++) {
      emit(event, bytes);
      Atomics.add(sent, 0, 1);
    }
  },
};

export const run = (rank, input, emit) => PROGRAMS[input.name](rank, input, emit);
