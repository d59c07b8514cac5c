import { activeCellCount, type CellGrid, forEachConnection, type Goal, PartitionError } from '../cells.js';
import { checkConnections } from '../checks.js';
import { accumulate } from '../equal-loads.js';

/** Compressed rows: vertex v's edges are offsets[v] to offsets[v + 1], and each edge occurs from both ends. */
export interface Graph {
  readonly size: number;
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
  /** Whole numbers, so that gains add up exactly; their sum fits in 32 bits, as METIS needs. */
  readonly edgeWeights: Int32Array;
  readonly vertexWeights: Float64Array;
}

const MOST_EDGES = 2 ** 28;

export function buildGraph(grid: CellGrid, goal: Pick<Goal, 'cellWeights' | 'edgeWeights'>): Graph {
  checkConnections(grid);
  const size = activeCellCount(grid);
  const offsets = new Int32Array(size + 1);
  let edges = 0;
  forEachConnection(grid, (from, to) => {
    offsets[from + 1]++;
    offsets[to + 1]++;
    edges++;
  });
  if (edges > MOST_EDGES) throw new PartitionError(`a graph may have ${MOST_EDGES} edges at most, not ${edges}`);
  accumulate(offsets);

  const transmissibility = goal.edgeWeights === 'transmissibility' ? grid.connections?.transmissibility : undefined;
  const weights = transmissibility && wholeWeights(transmissibility);
  const neighbours = new Int32Array(2 * edges);
  const edgeWeights = new Int32Array(2 * edges);
  const next = offsets.slice();
  forEachConnection(grid, (from, to, index) => {
    edgeWeights[next[from]] = edgeWeights[next[to]] = weights ? weights[index] : 1;
    neighbours[next[from]++] = to;
    neighbours[next[to]++] = from;
  });
  const vertexWeights = goal.cellWeights ? Float64Array.from(goal.cellWeights) : new Float64Array(size).fill(1);
  return { size, offsets, neighbours, edgeWeights, vertexWeights };
}

/** Whole numbers from 1, in proportion to the values, with a mean of 1,000 or as near as 32-bit sums allow. */
export function wholeWeights(values: Float64Array): Int32Array {
  const scale = Math.min(1000 * values.length, 2 ** 29) / (values.reduce((sum, value) => sum + value, 0) || 1);
  const weights = new Int32Array(values.length);
  for (let index = 0; index < values.length; index++) weights[index] = Math.max(1, Math.round(values[index] * scale));
  return weights;
}

/** The graph of `size` groups of vertices. Edges inside a group vanish, and so do vertices of group -1. */
export function contract(graph: Graph, groupOf: Int32Array, size: number): Graph {
  const firstMember = new Int32Array(size).fill(-1);
  const nextMember = new Int32Array(graph.size);
  for (let vertex = graph.size - 1; vertex >= 0; vertex--) {
    if (groupOf[vertex] < 0) continue;
    nextMember[vertex] = firstMember[groupOf[vertex]];
    firstMember[groupOf[vertex]] = vertex;
  }
  const offsets = new Int32Array(size + 1);
  const neighbours = new Int32Array(graph.neighbours.length);
  const edgeWeights = new Int32Array(graph.neighbours.length);
  const vertexWeights = new Float64Array(size);
  const lastEdgeTo = new Int32Array(size).fill(-1);
  let count = 0;
  for (let group = 0; group < size; group++) {
    for (let vertex = firstMember[group]; vertex >= 0; vertex = nextMember[vertex]) {
      vertexWeights[group] += graph.vertexWeights[vertex];
      for (let edge = graph.offsets[vertex]; edge < graph.offsets[vertex + 1]; edge++) {
        const other = groupOf[graph.neighbours[edge]];
        if (other < 0 || other === group) continue;
        if (lastEdgeTo[other] < offsets[group]) {
          neighbours[count] = other;
          lastEdgeTo[other] = count++;
        }
        edgeWeights[lastEdgeTo[other]] += graph.edgeWeights[edge];
      }
    }
    offsets[group + 1] = count;
  }
  // Views rather than copies: the system gives no memory to the unwritten ends.
  return {
    size,
    offsets,
    neighbours: neighbours.subarray(0, count),
    edgeWeights: edgeWeights.subarray(0, count),
    vertexWeights,
  };
}
