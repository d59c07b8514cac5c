import { sharedArray } from '../parallel/shared-array.js';
import type { Connections } from './grid.js';

function allocate(capacity: number): Connections {
  return {
    from: sharedArray(Int32Array, capacity),
    to: sharedArray(Int32Array, capacity),
    transmissibility: sharedArray(Float64Array, capacity),
  };
}

/** Gathers connections in shared memory. Spare capacity costs nothing, since its pages are never touched. */
export class ConnectionList {
  private arrays: Connections;
  private count = 0;

  constructor(capacity: number) {
    this.arrays = allocate(capacity + 1);
  }

  /** Leaves out a connection that carries nothing. */
  add(a: number, b: number, transmissibility: number): void {
    if (!(transmissibility > 0)) return;
    if (this.count === this.arrays.from.length) this.grow();
    this.arrays.from[this.count] = Math.min(a, b);
    this.arrays.to[this.count] = Math.max(a, b);
    this.arrays.transmissibility[this.count++] = transmissibility;
  }

  finish(): Connections {
    const { from, to, transmissibility } = this.arrays;
    return {
      from: from.subarray(0, this.count),
      to: to.subarray(0, this.count),
      transmissibility: transmissibility.subarray(0, this.count),
    };
  }

  private grow(): void {
    const { from, to, transmissibility } = this.arrays;
    this.arrays = allocate(2 * this.count);
    this.arrays.from.set(from);
    this.arrays.to.set(to);
    this.arrays.transmissibility.set(transmissibility);
  }
}
