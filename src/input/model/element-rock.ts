// What methods with meshes of their own need of a deck's rock.
import type { FlowProperties } from '../../grid/connect.js';
import { cellLocation, type Grid } from '../../grid/grid.js';
import { faceTransmissibility } from '../../grid/transmissibility.js';
import type { CaseContext } from '../case-file/context.js';
import type { Deck, DeckSource } from '../deck.js';
import type { DeckCase } from '../deck-case.js';
import { reject } from '../problems.js';
import { readDeck } from '../read-deck.js';
import { refuseFeatures } from './features.js';

const EDITS = 'MULTX MULTY MULTZ MULTX- MULTY- MULTZ- MULTFLT MULTREGT TRANX TRANY TRANZ NNC EDITNNC PINCH'.split(' ');

export const cellName = (grid: Grid, cell: number): string =>
  `(${cellLocation(grid, grid.cartesianIndex[cell]).join(', ')})`;

/** Such a mesh has permeabilities and no transmissibilities, so a deck may not change or add any. */
export function refuseEdits(deck: Deck): void {
  const { activeIndex } = deck.gridInput;
  const [grid, { geometry, rock }] = [deck.gridInput.grid as Grid, deck.gridInput.properties as FlowProperties];
  if (deck.cells.values.has('DEPTH'))
    reject(deck.locate('DEPTH'), 'DEPTH: this method takes its depths from the corners');
  const differences = new Map<number, number>();
  const add = (a: number, b: number, term: number): void => {
    const pair = Math.min(a, b) * grid.cellCount + Math.max(a, b);
    const sum = (differences.get(pair) ?? 0) + term;
    if (Math.abs(sum) > 1e-9 * Math.abs(term)) differences.set(pair, sum);
    else differences.delete(pair);
  };
  geometry.forEachFace(activeIndex, (face) =>
    add(activeIndex[face.first], activeIndex[face.second], faceTransmissibility(rock, face)),
  );
  const { from, to, transmissibility } = grid.connections;
  for (const [n, value] of transmissibility.entries()) add(from[n], to[n], -value);
  for (const pair of differences.keys()) {
    const keyword = EDITS.find((name) => deck.given.has(name)) ?? 'GRID';
    const cells = [Math.floor(pair / grid.cellCount), pair % grid.cellCount].map((cell) => cellName(grid, cell));
    const cause = `this method cannot represent a changed or added transmissibility, as between cells ${cells.join(' and ')}`;
    reject(deck.locate(keyword), `${keyword}: ${cause}`);
  }
}

/** What `describe` makes of a deck whose rock is a block-centred grid of permeabilities alone. */
export function readBlockRock<T>(
  source: DeckSource,
  method: string,
  context: CaseContext,
  describe: (deckCase: DeckCase, deck: Deck) => T,
): T {
  let description!: T;
  const amend = (deckCase: DeckCase, deck: Deck): DeckCase => {
    refuseFeatures(deck, deckCase.model, ['a second continuum'], method);
    refuseEdits(deck);
    if (deck.given.has('ZCORN')) reject(deck.locate('ZCORN'), `ZCORN: ${method} needs a block-centred grid`);
    description = describe(deckCase, deck);
    return deckCase;
  };
  for (const warning of readDeck(source, { amend, onFile: (file) => context.files.add(file) }).warnings)
    context.warn(warning);
  return description;
}
