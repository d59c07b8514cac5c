// One row of a deck's cells, along x and downwards, as the rock of a polymer flood's section.
import type { FlowProperties } from '../../grid/connect.js';
import { CellShape } from '../../grid/geometry.js';
import type { CaseContext } from '../case-file/context.js';
import type { DeckSource } from '../deck.js';
import { readBlockRock } from '../model/element-rock.js';
import { reject } from '../problems.js';
import type { RockTable } from './amr-rock.js';

export interface SectionRock {
  readonly length: number;
  readonly height: number;
  readonly width: number;
  readonly rock: RockTable;
}

/** Of a cell's size: a difference that is put down to rounding. */
const ROUNDING = 1e-4;

export function readSection(source: DeckSource, row: number, context: CaseContext): SectionRock {
  context.warn('gives only its rock; its fluids, wells and initial state are not used', ['deck']);
  return readBlockRock(source, 'amr-polymer', context, ({ model: { grid } }, deck) => {
    const [nx, ny, nz] = grid.dimensions;
    if (row > ny) context.reject(['row'], `must be at most ${ny}, the deck's rows`);
    const { activeIndex } = deck.gridInput;
    const { geometry, rock: arrays } = deck.gridInput.properties as FlowProperties;
    const [distance, depth, porosity, along, down]: number[][] = [[], [], [], [], []];
    const placeOf = (i: number, k: number): number => i + nx * (row - 1 + ny * k);
    const shape = new CellShape();
    const measure = (i: number, k: number): number[] => {
      geometry.measure(placeOf(i, k), shape);
      return [...shape.extent];
    };
    const [, width, firstHeight] = measure(0, 0);
    let [length, height] = [0, 0];
    for (let k = 0; k < nz; height += measure(0, k++)[2]) {
      length = 0;
      for (let i = 0; i < nx; length += measure(i++, 0)[0]) {
        const [place, cell] = [placeOf(i, k), activeIndex[placeOf(i, k)]];
        const fail = (keyword: string, need: string): never =>
          reject(
            deck.locate(keyword),
            `${keyword}: amr-polymer needs ${need}, unlike cell (${i + 1}, ${row}, ${k + 1})`,
          );
        if (cell < 0) fail(deck.given.has('ACTNUM') ? 'ACTNUM' : 'GRID', 'active cells');
        const expected = [measure(i, 0)[0], width, measure(0, k)[2]];
        const extent = measure(i, k);
        for (const [axis, keyword] of ['DX', 'DY', 'DZ'].entries()) {
          if (Math.abs(extent[axis] / expected[axis] - 1) > ROUNDING) fail(keyword, 'cells that fill a box');
        }
        const top = grid.depth[activeIndex[placeOf(0, 0)]] - firstHeight / 2;
        if (Math.abs((grid.depth[cell] - top - height) / extent[2] - 0.5) > ROUNDING) fail('TOPS', 'level layers');
        distance.push(length);
        depth.push(height);
        porosity.push(grid.poreVolume[cell] / shape.volume);
        along.push(arrays.permeability[0][place] * (arrays.netToGross?.[place] ?? 1));
        down.push(arrays.permeability[2][place]);
        if (along.at(-1) === 0 || down.at(-1) === 0) fail(along.at(-1) ? 'PERMZ' : 'PERMX', 'permeable cells');
      }
    }
    const rock = { distance, depth, porosity, permeability: along, 'vertical permeability': down };
    return { length, height, width, rock };
  });
}
