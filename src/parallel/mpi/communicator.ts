import type { Communicator, Message } from '../communicator.js';
import type { Mpi } from './library.js';

/** MPI only moves words, straight between the ranks' memories. All arithmetic is in `collectives`, as for threads. */
export class MpiCommunicator implements Communicator {
  readonly rank: number;
  readonly size: number;
  /** Waiting includes the transfers themselves, which MPI does not tell apart. */
  readonly traffic = { waitingSeconds: 0, sentBytes: 0 };
  private readonly counts: Int32Array;

  constructor(private readonly mpi: Mpi) {
    this.rank = mpi.rank;
    this.size = mpi.size;
    this.counts = new Int32Array(mpi.size);
  }

  exchange(sends: readonly Message[], receives: readonly Message[]): void {
    const { mpi, traffic } = this;
    for (const { words, peer } of receives) if (words.length > 0) mpi.receive(words, peer);
    for (const { words, peer } of sends) {
      if (words.length > 0) mpi.send(words, peer);
      traffic.sentBytes += words.byteLength;
    }
    const start = performance.now();
    mpi.waitForAll();
    traffic.waitingSeconds += (performance.now() - start) / 1000;
  }

  allGather(words: Int32Array, starts: Int32Array, into: Int32Array): void {
    const { counts, traffic } = this;
    if (starts[this.size] === 0) return;
    for (let rank = 0; rank < this.size; rank++) counts[rank] = starts[rank + 1] - starts[rank];
    into.set(words, starts[this.rank]);
    if (this.size > 1) traffic.sentBytes += words.byteLength;
    const start = performance.now();
    this.mpi.allGather(into, counts, starts);
    traffic.waitingSeconds += (performance.now() - start) / 1000;
  }
}
