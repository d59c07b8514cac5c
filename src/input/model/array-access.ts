// Cell arrays as keywords write them and as the model reads them.
import { sharedArray } from '../../parallel/shared-array.js';
import type { Deck } from '../deck.js';
import { CELL_ARRAYS, type CellArray } from '../keywords/cell-array-table.js';
import { InputError, type Location, reject } from '../problems.js';

const definitionOf = (name: string) => CELL_ARRAYS.get(name) as CellArray;

/** The array as it stands, made on first use. */
export function currentArray(deck: Deck, name: string): Float64Array {
  const { values, cellCount } = deck.cells;
  const array =
    values.get(name) ??
    deck.gridInput.computedArray(name) ??
    new Float64Array(cellCount).fill(definitionOf(name).fallback ?? Number.NaN);
  if (!values.has(name) && deck.gridInput.dual.copies(name)) array.fill(Number.NaN, cellCount / 2);
  values.set(name, array);
  return array;
}

export function arrayToChange(deck: Deck, name: string, location: Location): Float64Array {
  deck.cells.origins.set(name, location);
  return currentArray(deck, name);
}

/** On its own, so that the optimiser compiles it once for all arrays. */
function skipSound(values: Float64Array, from: number, lowest: number, highest: number, isWhole: boolean): number {
  let cell = from;
  for (; cell < values.length; cell++) {
    const value = values[cell];
    if (!(value >= lowest && value <= highest) || (!Number.isInteger(value) && isWhole)) break;
  }
  return cell;
}

/** The array, if the deck gives it, once its values are found sound in all cells that `matters` picks. */
export function optionalArray(deck: Deck, name: string, matters: (cell: number) => boolean): Float64Array | undefined {
  const { cells } = deck;
  if (deck.failed.has(name)) throw new InputError([]);
  const values = cells.values.get(name);
  if (!values) return undefined;
  const { rule, quantity } = definitionOf(name);
  const { lowest, highest, isWhole = false, wording } = rule(deck);
  const nextOutside = (from: number): number => skipSound(values, from, lowest, highest, isWhole);
  let first = -1;
  let count = 0;
  for (let cell = nextOutside(0); cell < values.length; cell = nextOutside(cell + 1)) {
    if (matters(cell) && count++ === 0) first = cell;
  }
  if (count === 0) return values;
  const place = `in cell ${cells.describe(first)}${count > 1 ? ` and ${count - 1} more` : ''}`;
  const location = cells.blame(name, first) ?? deck.locate('GRID');
  if (Number.isNaN(values[first])) reject(location, `${name} has no value ${place}`);
  const found = Number((values[first] / deck.units[quantity].toSI).toPrecision(10));
  return reject(location, `${name} must be ${wording}, but is ${found} ${place}`);
}

export function requiredArray(deck: Deck, name: string, matters: (cell: number) => boolean): Float64Array {
  return optionalArray(deck, name, matters) ?? deck.missing(name, definitionOf(name).sections[0]);
}

/** The values of the active cells, plus `offset`, in shared memory. */
export function gatherActive<T extends Float64Array | Int32Array>(
  type: { readonly BYTES_PER_ELEMENT: number; new (buffer: SharedArrayBuffer): T },
  values: Float64Array,
  cartesianIndex: Int32Array,
  offset = 0,
): T {
  const gathered = sharedArray(type, cartesianIndex.length);
  for (let index = 0; index < gathered.length; index++) gathered[index] = values[cartesianIndex[index]] + offset;
  return gathered;
}
