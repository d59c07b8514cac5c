import { contract, type Graph } from './graph.js';
import { type Random, shuffleLocally } from './random.js';

/** A larger graph is matched in its own order, which suits the cache and merges a regular grid into bricks. */
const LARGEST_SHUFFLED = 5000;
/** A vertex stays single rather than take a partner rated below this share of its best: weak edges are where to cut. */
const CHOOSINESS = 0.5;

/** Merges pairs of vertices, up to a weight of `heaviest`, preferring heavy edges and light partners. */
export function coarsen(graph: Graph, heaviest: number, random: Random): { coarse: Graph; groupOf: Int32Array } {
  const partner = new Int32Array(graph.size).fill(-1);
  const order = partner.map((_, vertex) => vertex);
  if (graph.size <= LARGEST_SHUFFLED) shuffleLocally(order, random);
  if (match(graph, order, partner, heaviest, CHOOSINESS) < graph.size / 8) match(graph, order, partner, heaviest, 0);
  const groupOf = new Int32Array(graph.size);
  let groups = 0;
  for (let vertex = 0; vertex < graph.size; vertex++) {
    groupOf[vertex] = partner[vertex] >= 0 && partner[vertex] < vertex ? groupOf[partner[vertex]] : groups++;
  }
  return { coarse: contract(graph, groupOf, groups), groupOf };
}

/** Finds partners for vertices that have none, and returns the number of new pairs. */
function match(graph: Graph, order: Int32Array, partner: Int32Array, heaviest: number, choosiness: number): number {
  const { size, offsets, neighbours, edgeWeights, vertexWeights } = graph;
  let pairs = 0;
  let unconnected = -1;
  for (let index = 0; index < size; index++) {
    const vertex = order[index];
    if (partner[vertex] >= 0) continue;
    let chosen = -1;
    let chosenRating = 0;
    let bestRating = 0;
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      const other = neighbours[edge];
      if (vertexWeights[vertex] + vertexWeights[other] > heaviest) continue;
      const rating = (edgeWeights[edge] * edgeWeights[edge]) / vertexWeights[other];
      if (rating > bestRating) bestRating = rating;
      if (partner[other] < 0 && rating > chosenRating) {
        chosen = other;
        chosenRating = rating;
      }
    }
    // Unconnected vertices pair with each other, or a graph with many would never shrink.
    if (offsets[vertex] === offsets[vertex + 1] && 2 * vertexWeights[vertex] <= heaviest) {
      chosen = unconnected;
      unconnected = chosen >= 0 ? -1 : vertex;
    }
    if (chosen < 0 || chosenRating < choosiness * bestRating) continue;
    partner[vertex] = chosen;
    partner[chosen] = vertex;
    pairs++;
  }
  return pairs;
}
