import { rankStarts } from './collectives.js';
import { type Communicator, wordsOf } from './communicator.js';

type Items = Int32Array | Float32Array | Float64Array;

/** The case of every cell field, which is worth a loop of its own. */
function scatter(from: Int32Array, positions: Int32Array, to: Int32Array): void {
  for (let item = 0; item < positions.length; item++) to[positions[item]] = from[item];
}

function scatterWide(from: Int32Array, positions: Int32Array, width: number, to: Int32Array): void {
  for (let item = 0; item < positions.length; item++) {
    for (let word = 0; word < width; word++) to[positions[item] * width + word] = from[item * width + word];
  }
}

/** Brings items that are spread over the ranks to the first, in an order that does not depend on the partition. */
export class OrderedGather {
  /** Over all ranks. */
  readonly count: number;
  private readonly starts: Int32Array;
  /** On the first rank: where each item goes, with the ranks' items in turn. */
  private readonly positions: Int32Array;
  /** On the first rank: the ranks' words in turn, kept from call to call. */
  private arrivals = new Int32Array(0);

  /** Collective. Items are put in the order of their `keys`, which are distinct, from 0, and not very sparse. */
  constructor(
    private readonly communicator: Communicator,
    keys: Int32Array,
  ) {
    this.starts = rankStarts(communicator, keys.length);
    this.count = this.starts[communicator.size];
    const positions = this.concatenate(keys, 1)?.slice() ?? new Int32Array(0);
    let highest = -1;
    for (let item = 0; item < positions.length; item++) highest = Math.max(highest, positions[item]);
    const itemAfterKey = new Int32Array(highest + 1);
    for (let item = 0; item < positions.length; item++) itemAfterKey[positions[item]] = item + 1;
    for (let key = 0, next = 0; key <= highest; key++) if (itemAfterKey[key]) positions[itemAfterKey[key] - 1] = next++;
    this.positions = positions;
  }

  /**
   * Collective. `items` starts with `width` numbers for each of this rank's keys. The first rank gets a new array of
   * everyone's, and the others nothing.
   */
  collect<T extends Items>(items: T, width = 1): T | undefined {
    const { positions } = this;
    const words = (width * items.BYTES_PER_ELEMENT) / 4;
    const arrived = this.concatenate(wordsOf(items), words);
    if (!arrived) return undefined;
    const ordered = new Int32Array(arrived.length);
    if (words === 1) scatter(arrived, positions, ordered);
    else scatterWide(arrived, positions, words, ordered);
    return new (items.constructor as new (buffer: ArrayBufferLike) => T)(ordered.buffer);
  }

  /** On the first rank: the rank that holds each item. */
  owners(): Int32Array {
    const { positions, starts } = this;
    const owners = new Int32Array(positions.length);
    for (let item = 0, rank = 0; item < positions.length; item++) {
      while (item >= starts[rank + 1]) rank++;
      owners[positions[item]] = rank;
    }
    return owners;
  }

  private concatenate(words: Int32Array, width: number): Int32Array | undefined {
    const { communicator, starts } = this;
    const { rank, size } = communicator;
    const own = words.subarray(0, (starts[rank + 1] - starts[rank]) * width);
    if (rank > 0) {
      if (own.length > 0) communicator.exchange([{ peer: 0, words: own }], []);
      return undefined;
    }
    if (this.arrivals.length !== this.count * width) this.arrivals = new Int32Array(this.count * width);
    const all = this.arrivals;
    all.set(own);
    const receives = Array.from({ length: size }, (_, peer) => ({
      peer,
      words: all.subarray(starts[peer] * width, starts[peer + 1] * width),
    })).filter(({ peer, words }) => peer > 0 && words.length > 0);
    communicator.exchange([], receives);
    return all;
  }
}
