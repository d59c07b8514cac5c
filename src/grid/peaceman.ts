import type { Axis } from './geometry.js';

/** A cell as a well along `axis` sees it (Peaceman, 1983). The vertical extent is the net thickness. */
export function wellCellProperties(
  extent: readonly number[],
  permeability: readonly number[],
  axis: Axis,
): { permeabilityThickness: number; equivalentRadius: number } {
  const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
  const anisotropy = Math.sqrt(permeability[b] / permeability[a]);
  const diagonal = Math.sqrt(anisotropy * extent[a] ** 2 + extent[b] ** 2 / anisotropy);
  return {
    permeabilityThickness: Math.sqrt(permeability[a] * permeability[b]) * extent[axis],
    equivalentRadius: (0.28 * diagonal) / (Math.sqrt(anisotropy) + 1 / Math.sqrt(anisotropy)),
  };
}
