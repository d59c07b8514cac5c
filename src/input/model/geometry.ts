import { BlockCentredGeometry } from '../../grid/block-centred.js';
import { CornerPointGeometry } from '../../grid/corner-point.js';
import { DualGeometry } from '../../grid/dual-porosity.js';
import type { Geometry } from '../../grid/geometry.js';
import type { Deck } from '../deck.js';
import { CELL_ARRAYS } from '../keywords/cell-array-table.js';
import { InputError, reject } from '../problems.js';
import { requiredArray } from './array-access.js';

/** A gap between layers up to this, in metres, is put down to rounding. */
const ROUNDING_GAP = 1e-3;

/** Gives cells without a value that of the cell above, or for TOPS the depth of its bottom, within its continuum. */
export function extendDownwards({ cells, gridInput }: Deck): void {
  const [nx, ny, layers] = gridInput.dual.rockDimensions;
  const layer = nx * ny;
  for (const [name, { extendsDownwards }] of CELL_ARRAYS) {
    const values = cells.values.get(name);
    if (!extendsDownwards || !values) continue;
    const step = name === 'TOPS' ? cells.values.get('DZ') : undefined;
    for (let cell = layer; cell < values.length; cell++) {
      if (!Number.isNaN(values[cell]) || cell % (layer * layers) < layer) continue;
      values[cell] = values[cell - layer] + (step ? step[cell - layer] : 0);
    }
  }
}

function inGridUnit(deck: Deck, lengths: Float64Array): Float64Array {
  const scale = deck.gridInput.geometryScale;
  return scale === 1 ? lengths : lengths.map((length) => length * scale);
}

function cornerPointGeometry(deck: Deck): Geometry {
  const { pillarPoints, cornerDepths, pinch, dual } = deck.gridInput;
  if (deck.given.has('OLDTRAN')) reject(deck.locate('OLDTRAN'), 'OLDTRAN is not supported on a corner-point grid');
  if (cornerDepths) dual.shareShape('ZCORN', cornerDepths);
  return new CornerPointGeometry(
    dual.rockDimensions,
    inGridUnit(deck, pillarPoints ?? deck.missing('COORD', 'GRID')),
    inGridUnit(deck, cornerDepths ?? deck.missing('ZCORN', 'GRID')),
    Math.max(pinch?.widestGap ?? 0, ROUNDING_GAP),
  );
}

function blockCentredGeometry(deck: Deck): Geometry {
  if (deck.given.has('NEWTRAN')) reject(deck.locate('NEWTRAN'), 'NEWTRAN is not supported on a block-centred grid');
  const names = ['DX', 'DY', 'DZ', 'TOPS'];
  if (!names.some((name) => deck.cells.values.has(name)))
    deck.missing('DX, DY, DZ and TOPS, or COORD and ZCORN', 'GRID');
  const [dx, dy, dz, tops] = names.map((name) =>
    deck.log.attempt(() =>
      inGridUnit(
        deck,
        requiredArray(deck, name, () => true),
      ),
    ),
  );
  if (!dx || !dy || !dz || !tops) throw new InputError([]);
  const { dual } = deck.gridInput;
  for (const [index, lengths] of [dx, dy, dz, tops].entries()) dual.shareShape(names[index], lengths);
  return new BlockCentredGeometry(dual.rockDimensions, dx, dy, dz, tops);
}

export function buildGeometry(deck: Deck): Geometry {
  const hasCorners = deck.given.has('COORD') || deck.given.has('ZCORN');
  const rock = hasCorners ? cornerPointGeometry(deck) : blockCentredGeometry(deck);
  return deck.gridInput.dual.kind ? new DualGeometry(rock) : rock;
}
