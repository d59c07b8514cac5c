import { CellShape, Face, type Geometry } from './geometry.js';
import type { FaceMultipliers } from './multipliers.js';
import { faceTransmissibility, type RockArrays } from './transmissibility.js';

/** When two active cells of a column connect across the inactive cells between them. */
export interface PinchRules {
  /** Inactive cells up to this thickness are crossed. */
  readonly thickness: number;
  /** Whether cells that are inactive only for their small pore volume are crossed whatever their thickness. */
  readonly bridgesSmallCells: boolean;
  /** The greatest distance between the two cells. */
  readonly widestGap: number;
  /** Whether the cells that are crossed add their resistance to that of the two. */
  readonly sumsAllCells: boolean;
  /** Whether the least multiplier on the way counts, or that of the upper cell. */
  readonly takesLeastMultiplier: boolean;
}

/** Visits each pair of cells that the rules connect. */
export function forEachPinchOut(
  geometry: Geometry,
  activeIndex: Int32Array,
  rules: PinchRules,
  isSmall: (cell: number) => boolean,
  visit: (upper: number, lower: number) => void,
): void {
  const layer = geometry.dimensions[0] * geometry.dimensions[1];
  const shape = new CellShape();
  const isCrossed = (cell: number): boolean => {
    geometry.measure(cell, shape);
    return shape.extent[2] <= rules.thickness || (rules.bridgesSmallCells && isSmall(cell));
  };
  const faceDepth = (cell: number, direction: 1 | -1): number => {
    geometry.measure(cell, shape);
    return shape.depth + (direction * shape.extent[2]) / 2;
  };
  for (let upper = 0; upper + 2 * layer < activeIndex.length; upper++) {
    if (activeIndex[upper] < 0 || activeIndex[upper + layer] >= 0) continue;
    let lower = upper + layer;
    while (lower < activeIndex.length && activeIndex[lower] < 0 && isCrossed(lower)) lower += layer;
    if (lower >= activeIndex.length || activeIndex[lower] < 0) continue;
    if (faceDepth(lower, -1) - faceDepth(upper, 1) <= rules.widestGap) visit(upper, lower);
  }
}

export function pinchOutTransmissibility(
  geometry: Geometry,
  rock: RockArrays,
  rules: PinchRules,
  upper: number,
  lower: number,
): number {
  const layer = geometry.dimensions[0] * geometry.dimensions[1];
  const face = new Face().set(upper, lower, 2, geometry.verticalWeight(upper, 1), geometry.verticalWeight(lower, 0));
  let resistance = 1 / faceTransmissibility(rock, face);
  for (let cell = upper + layer; rules.sumsAllCells && cell < lower; cell += layer) {
    const [top, bottom] = [geometry.verticalWeight(cell, 0), geometry.verticalWeight(cell, 1)];
    // A cell without thickness has no finite weight, and no resistance.
    if (Number.isFinite(top + bottom))
      resistance += 1 / faceTransmissibility(rock, face.set(cell, cell, 2, top, bottom));
  }
  return 1 / resistance;
}

export function pinchOutMultiplier(
  multipliers: FaceMultipliers,
  rules: PinchRules,
  layer: number,
  upper: number,
  lower: number,
): number {
  let least = multipliers.between(upper, lower, 2);
  for (let cell = upper + layer; rules.takesLeastMultiplier && cell < lower; cell += layer) {
    least = Math.min(least, multipliers.between(cell, lower, 2));
  }
  return least;
}
