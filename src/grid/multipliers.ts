import type { Axis } from './geometry.js';

/** A factor on the connections between two regions; an undefined region is any but the other. */
export interface RegionBoundary {
  readonly regions: Float64Array;
  readonly first?: number;
  readonly second?: number;
  readonly factor: number;
  readonly axes: readonly Axis[];
  readonly appliesToNeighbours: boolean;
  readonly appliesToNonNeighbours: boolean;
}

/** Factors on transmissibility, by the face of a cell. An absent array is all ones. */
export class FaceMultipliers {
  /** Two for each axis: the face towards lower indices, then that towards higher. */
  private readonly faces: (Float64Array | undefined)[] = Array(6).fill(undefined);

  constructor(private readonly cellCount: number) {}

  face(axis: Axis, side: 0 | 1): Float64Array {
    const factors = this.faces[2 * axis + side] ?? new Float64Array(this.cellCount).fill(1);
    this.faces[2 * axis + side] = factors;
    return factors;
  }

  between(first: number, second: number, axis: Axis): number {
    const upper = this.faces[2 * axis + 1];
    const lower = this.faces[2 * axis];
    return (upper ? upper[first] : 1) * (lower ? lower[second] : 1);
  }
}

/** Of the boundaries that a connection crosses, the last in the list counts. Only a face has an axis. */
export function boundaryFactor(
  boundaries: readonly RegionBoundary[],
  a: number,
  b: number,
  axis: Axis | undefined,
  areNeighbours: boolean,
): number {
  for (let index = boundaries.length - 1; index >= 0; index--) {
    const boundary = boundaries[index];
    const { regions, first, second } = boundary;
    const joins = (one: number, other: number) => (first ?? one) === one && (second ?? other) === other;
    if (regions[a] === regions[b] && (first === undefined || second === undefined)) continue;
    if (!joins(regions[a], regions[b]) && !joins(regions[b], regions[a])) continue;
    if (axis !== undefined && !boundary.axes.includes(axis)) continue;
    if (areNeighbours ? boundary.appliesToNeighbours : boundary.appliesToNonNeighbours) return boundary.factor;
  }
  return 1;
}
