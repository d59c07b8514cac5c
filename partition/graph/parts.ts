import type { Graph } from './graph.js';

export const equalShares = (parts: number): Float64Array => new Float64Array(parts).fill(1 / parts);

/** A partition of a graph that is being improved, in place, one vertex at a time. */
export class Parts {
  /** The load that each part can still take; negative where it has too much. */
  readonly room: Float64Array;
  readonly sizes: Int32Array;
  /** By how much the move that `bestTarget` last chose would lower the cut. */
  gain = 0;
  private readonly pull: Int32Array;
  private readonly pulling: Int32Array;

  /** A part may hold `imbalance` times its share of the load, or its share and `margin` if that is more. */
  constructor(
    readonly graph: Graph,
    readonly partOf: Int32Array,
    shares: Float64Array,
    imbalance: number,
    margin = 0,
  ) {
    const total = graph.vertexWeights.reduce((sum, weight) => sum + weight, 0);
    this.room = shares.map((share) => Math.max(imbalance * share * total, share * total + margin));
    this.sizes = new Int32Array(shares.length);
    this.pull = new Int32Array(shares.length);
    this.pulling = new Int32Array(shares.length);
    for (let vertex = 0; vertex < graph.size; vertex++) {
      this.room[partOf[vertex]] -= graph.vertexWeights[vertex];
      this.sizes[partOf[vertex]]++;
    }
  }

  move(vertex: number, target: number): void {
    const source = this.partOf[vertex];
    this.room[source] += this.graph.vertexWeights[vertex];
    this.room[target] -= this.graph.vertexWeights[vertex];
    this.sizes[source]--;
    this.sizes[target]++;
    this.partOf[vertex] = target;
  }

  /** Whether a move leaves no part empty, and its target within its limit or less overloaded than its source was. */
  allows(vertex: number, target: number): boolean {
    const source = this.partOf[vertex];
    const left = this.room[target] - this.graph.vertexWeights[vertex];
    return this.sizes[source] > 1 && (left >= 0 || left > this.room[source] + 1e-6 * this.graph.vertexWeights[vertex]);
  }

  /** The neighbouring part to which an allowed move gains most, or -1. */
  bestTarget(vertex: number): number {
    const { offsets, neighbours, edgeWeights } = this.graph;
    const { partOf, pull, pulling, room } = this;
    const source = partOf[vertex];
    let held = 0;
    let count = 0;
    for (let edge = offsets[vertex], end = offsets[vertex + 1]; edge < end; edge++) {
      const part = partOf[neighbours[edge]];
      if (part === source) held += edgeWeights[edge];
      else {
        if (pull[part] === 0) pulling[count++] = part;
        pull[part] += edgeWeights[edge];
      }
    }
    let best = -1;
    let strongest = 0;
    for (let index = 0; index < count; index++) {
      const part = pulling[index];
      const better = pull[part] > strongest || (pull[part] === strongest && room[part] > room[best]);
      if (better && this.allows(vertex, part)) {
        best = part;
        strongest = pull[part];
      }
      pull[part] = 0;
    }
    this.gain = strongest - held;
    return best;
  }

  cut(): number {
    const { size, offsets, neighbours, edgeWeights } = this.graph;
    let cut = 0;
    for (let vertex = 0; vertex < size; vertex++) {
      for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
        if (this.partOf[neighbours[edge]] > this.partOf[vertex]) cut += edgeWeights[edge];
      }
    }
    return cut;
  }
}
