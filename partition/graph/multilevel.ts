import type { CellGrid, Goal } from '../cells.js';
import { fillEmptyParts } from './balance.js';
import { coarsen } from './coarsen.js';
import { buildGraph, contract, type Graph } from './graph.js';
import { equalShares, Parts } from './parts.js';
import { type Random, repeatableRandom } from './random.js';
import { refineBoundaries } from './refine.js';

/** Coarsening stops at this many vertices for each part. */
const VERTICES_PER_PART = 30;
/** The shape of the parts is settled by bisections of a graph no coarser than this, where trials are cheap. */
const BISECTED_SIZE = 5000;
const BISECTION_TRIALS = 6;
const GROWING_TRIALS = 4;

interface Task {
  /** Of the load, for each part. */
  readonly shares: Float64Array;
  readonly imbalance: number;
  readonly random: Random;
}

interface Result {
  readonly partOf: Int32Array;
  readonly cut: number;
}

/** Shrinks the graph, splits it by recursive bisection, and refines the parts at each level on the way back. */
export function multilevelGraph(grid: CellGrid, parts: number, goal: Goal): Int32Array {
  const task = { shares: equalShares(parts), imbalance: goal.imbalance, random: repeatableRandom() };
  const split = (graph: Graph) => {
    // The bisections' imbalances multiply, so each has a share of what is allowed.
    const partOf = bisectRecursively(graph, parts, task.imbalance ** (1 / Math.log2(parts)), task.random);
    fillEmptyParts(new Parts(graph, partOf, task.shares, task.imbalance));
    return partOf;
  };
  const smallEnough = Math.max(VERTICES_PER_PART * parts, BISECTED_SIZE);
  return throughLevels(buildGraph(grid, goal), task, smallEnough, split, true).partOf;
}

function throughLevels(
  graph: Graph,
  task: Task,
  smallEnough: number,
  split: (coarsest: Graph) => Int32Array,
  finest = false,
): Result {
  if (graph.size > smallEnough) {
    const total = graph.vertexWeights.reduce((sum, weight) => sum + weight, 0);
    const { coarse, groupOf } = coarsen(graph, (2 * total) / smallEnough, task.random);
    if (coarse.size < 0.95 * graph.size) {
      const { partOf } = throughLevels(coarse, task, smallEnough, split);
      return refine(
        graph,
        groupOf.map((group) => partOf[group]),
        task,
        finest,
      );
    }
  }
  return refine(graph, split(graph), task, finest);
}

/** Above the finest level a part may be over by a vertex, or heavy vertices could not move at all. */
function refine(graph: Graph, partOf: Int32Array, { shares, imbalance, random }: Task, finest = false): Result {
  const margin = finest ? 0 : graph.vertexWeights.reduce((sum, weight) => sum + weight, 0) / graph.size;
  return { partOf, cut: refineBoundaries(new Parts(graph, partOf, shares, imbalance, margin), random) };
}

function bisectRecursively(graph: Graph, parts: number, imbalance: number, random: Random): Int32Array {
  if (parts === 1 || graph.size < 2) return new Int32Array(graph.size);
  const counts = [parts >> 1, parts - (parts >> 1)];
  const task = { shares: Float64Array.from(counts, (count) => count / parts), imbalance, random };
  const grow = (coarsest: Graph) => bestOf(GROWING_TRIALS, () => growFromOneVertex(coarsest, task));
  const sideOf = bestOf(BISECTION_TRIALS, () => throughLevels(graph, task, 2 * VERTICES_PER_PART, grow));
  const partOf = new Int32Array(graph.size);
  for (const side of [0, 1]) {
    let size = 0;
    const vertexInSide = sideOf.map((its) => (its === side ? size++ : -1));
    const inner = bisectRecursively(contract(graph, vertexInSide, size), counts[side], imbalance, random);
    for (let vertex = 0; vertex < graph.size; vertex++) {
      if (sideOf[vertex] === side) partOf[vertex] = side * counts[0] + inner[vertexInSide[vertex]];
    }
  }
  return partOf;
}

/** The second side starts as one vertex, and balancing grows it along the cheapest moves. */
function growFromOneVertex(graph: Graph, task: Task): Result {
  const sideOf = new Int32Array(graph.size);
  sideOf[task.random(graph.size)] = 1;
  return refine(graph, sideOf, task);
}

function bestOf(trials: number, attempt: () => Result): Int32Array {
  let best = attempt();
  for (let trial = 1; trial < trials; trial++) {
    const result = attempt();
    if (result.cut < best.cut) best = result;
  }
  return best.partOf;
}
