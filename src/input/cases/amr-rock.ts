// A table of rock, as layers or as a raster, laid on the cells of a section.
import type { Section } from '../../methods/adaptive/polymer/description.js';
import { lowerBound } from '../../parallel/halo.js';

export type RockTable = Record<
  'depth' | 'porosity' | 'permeability' | 'distance' | 'vertical permeability',
  readonly number[]
>;

/** Each cell takes the row that holds at its centre. Gives the cause if the rows do not describe the section. */
export function rockOfCells(
  rock: RockTable,
  [nx, ny]: readonly number[],
  [dx, dz]: readonly number[],
): Pick<Section, 'porosity' | 'permeability'> | string {
  const distances = rock.distance.length > 0 ? rock.distance : rock.depth.map(() => 0);
  const [alongs, downs] = [distances, rock.depth].map((values) => [...new Set(values)].sort((a, b) => a - b));
  if (alongs[0] > 0 || downs[0] > 0) return 'must start at a depth, and a distance, of 0';
  const rowAt = new Map(
    rock.depth.map((depth, row) => [
      lowerBound(alongs, distances[row]) + lowerBound(downs, depth) * alongs.length,
      row,
    ]),
  );
  if (rowAt.size !== rock.depth.length || rowAt.size !== alongs.length * downs.length) {
    return `must have one row for each depth${alongs.length > 1 ? ' at each distance' : ''}`;
  }
  const placesOf = (starts: number[], count: number, size: number): number[] =>
    Array.from({ length: count }, (_, k) => lowerBound(starts, (k + 0.5) * size) - 1);
  const [columns, layers] = [placesOf(alongs, nx, dx), placesOf(downs, ny, dz)];
  for (const [name, starts, places] of [
    ['depth', downs, layers],
    ['distance', alongs, columns],
  ] as const) {
    const taken = new Set(places);
    const lost = starts.find((_, place) => !taken.has(place));
    if (lost !== undefined)
      return `has rock at a ${name} of ${Number(lost.toPrecision(6))} m that holds the centre of no cell; use more cells, or a larger section`;
  }
  const vertical = rock['vertical permeability'].length > 0 ? rock['vertical permeability'] : rock.permeability;
  const [porosity, along, down] = [rock.porosity, rock.permeability, vertical].map((values) => {
    const raster = Array.from(values, (_, place) => values[rowAt.get(place) as number]);
    const cells = new Float64Array(nx * ny);
    for (let j = 0; j < ny; j++)
      for (let i = 0; i < nx; i++) cells[i + j * nx] = raster[columns[i] + layers[j] * alongs.length];
    return cells;
  });
  return { porosity, permeability: [along, down] };
}
