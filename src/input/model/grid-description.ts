import type { Geometry } from '../../grid/geometry.js';
import type { Deck } from '../deck.js';
import { CELL_ARRAYS } from '../keywords/cell-array-table.js';
import type { Quantity } from '../units.js';

/** An array of the deck, in SI units, over the whole box. Without values, it is 1 everywhere. */
export interface CellProperty {
  readonly name: string;
  readonly quantity: Quantity;
  readonly isWhole: boolean;
  readonly values?: Float64Array;
}

/** What viewers need of a grid and the simulation does not. These are the reader's own arrays, not copies. */
export interface GridDescription {
  readonly geometry: Geometry;
  /** COORD and ZCORN, which times `scale` are in metres; absent for a block-centred grid. */
  readonly corners?: { readonly pillars: Float64Array; readonly depths: Float64Array; readonly scale: number };
  readonly mapAxes?: readonly number[];
  readonly mapUnit?: string;
  readonly properties: readonly CellProperty[];
}

const ALWAYS_LISTED = ['NTG', 'SATNUM', 'PVTNUM', 'EQLNUM', 'FIPNUM'];
/** The grid and the initial state hold the final values of these. */
const SUPERSEDED = /^(D[XYZ]|TOPS|DEPTH|PORV|TRAN[XYZ]|ACTNUM|MULTPV|MINPVV)$/;

function listProperties(deck: Deck): CellProperty[] {
  return [...CELL_ARRAYS].flatMap(([name, { sections, quantity, rule }]) => {
    const values = deck.cells.values.get(name);
    const isListed = values ? !SUPERSEDED.test(name) && !sections.includes('SOLUTION') : ALWAYS_LISTED.includes(name);
    return isListed ? { name, quantity, isWhole: Boolean(rule(deck).isWhole), values } : [];
  });
}

export function describeGrid(deck: Deck, withProperties: boolean): GridDescription | undefined {
  const { properties, pillarPoints: pillars, cornerDepths: depths, geometryScale: scale } = deck.gridInput;
  if (!properties) return undefined;
  return {
    geometry: properties.geometry,
    corners: pillars && depths && { pillars, depths, scale },
    mapAxes: deck.output.mapAxes,
    mapUnit: deck.output.mapUnit,
    properties: withProperties ? listProperties(deck) : [],
  };
}
