import { activeCellCount, type CellGrid, forEachConnection, type Goal } from './cells.js';
import { checkConnections, checkGoal, checkGrid, checkPartition } from './checks.js';

/** The measures of Liu, Wang, Yang and Chen, "Development of a scalable platform...", equations 9 to 13, and the cuts. */
export interface PartitionQuality {
  readonly parts: number;
  /** The largest load over the mean load. */
  readonly imbalance: number;
  /** The number of connections between parts. */
  readonly edgeCut: number;
  /** Their share of all transmissibility, or null for a grid that has none. */
  readonly weightedCut: number | null;
  /** The share of a part's faces that another part has too; `global` is all shared faces over all the others. */
  readonly surfaceIndex: { readonly maximum: number; readonly average: number; readonly global: number };
  /** The number of parts that a part touches. */
  readonly connectivity: { readonly maximum: number; readonly average: number };
}

export function measurePartition(
  grid: CellGrid,
  partOf: ArrayLike<number>,
  { cellWeights }: Pick<Goal, 'cellWeights'> = {},
): PartitionQuality {
  checkGrid(grid);
  checkConnections(grid);
  checkGoal(grid, { cellWeights });
  const cellCount = activeCellCount(grid);
  const parts = checkPartition(partOf, cellCount);
  const transmissibility = grid.connections?.transmissibility;
  const [loads, faces, shared, neighbours] = Array.from({ length: 4 }, () => new Float64Array(parts));
  const degree = new Uint32Array(cellCount);
  const touching = new Set<number>();
  let cutTransmissibility = 0;
  forEachConnection(grid, (from, to, index) => {
    degree[from]++;
    degree[to]++;
    const low = Math.min(partOf[from], partOf[to]);
    const high = Math.max(partOf[from], partOf[to]);
    if (low === high) {
      // Both cells will count this face, and the part has it once.
      faces[low]--;
      return;
    }
    shared[low]++;
    shared[high]++;
    if (transmissibility) cutTransmissibility += transmissibility[index];
    if (touching.has(low * parts + high)) return;
    touching.add(low * parts + high);
    neighbours[low]++;
    neighbours[high]++;
  });
  for (let cell = 0; cell < cellCount; cell++) {
    loads[partOf[cell]] += cellWeights ? cellWeights[cell] : 1;
    faces[partOf[cell]] += Math.max(6, degree[cell]);
  }
  const surface = shared.map((count, part) => count / faces[part]);
  return {
    parts,
    imbalance: (largest(loads) * parts) / sum(loads),
    edgeCut: sum(shared) / 2,
    weightedCut: transmissibility ? cutTransmissibility / (sum(transmissibility) || 1) : null,
    surfaceIndex: {
      maximum: largest(surface),
      average: sum(surface) / parts,
      global: sum(shared) / (sum(faces) - sum(shared)),
    },
    connectivity: { maximum: largest(neighbours), average: sum(neighbours) / parts },
  };
}

const sum = (values: Float64Array) => values.reduce((total, value) => total + value, 0);
const largest = (values: Float64Array) => values.reduce((most, value) => Math.max(most, value), 0);
