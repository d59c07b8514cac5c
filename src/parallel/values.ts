// Any plain data between two ranks, for what is rare enough that copying does not matter.
import { deserialize, serialize } from 'node:v8';
import { exchangeUnsized } from './collectives.js';
import type { Communicator } from './communicator.js';

export function sendValue(communicator: Communicator, peer: number, value: unknown): void {
  const bytes = serialize(value);
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  bytes.copy(new Uint8Array(words.buffer));
  exchangeUnsized(communicator, [{ peer, words }], []);
}

export function receiveValue(communicator: Communicator, peer: number): unknown {
  return deserialize(exchangeUnsized(communicator, [], [peer])[0].words);
}

/** Collective. Gives the first rank every rank's value. */
export function gatherValues<T>(communicator: Communicator, value: T): T[] {
  if (communicator.rank === 0) {
    return Array.from({ length: communicator.size }, (_, peer) =>
      peer ? (receiveValue(communicator, peer) as T) : value,
    );
  }
  sendValue(communicator, 0, value);
  return [];
}
