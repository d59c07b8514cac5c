import { FOOT } from '../../common/constants.js';
import { AXES, type Axis, strides } from '../../grid/geometry.js';
import type { Deck } from '../deck.js';
import { arrayToChange } from '../model/array-access.js';
import { quote } from '../problems.js';
import { selectByName } from '../syntax/name-pattern.js';
import type { DeckRecord } from '../syntax/record.js';
import { suggestion } from '../syntax/suggestion.js';
import { flag, type Keyword, type KeywordTable, oneRecord, recordList } from './keyword.js';
import { readDimensions } from './runspec.js';

const GRID_UNITS = { METRES: 1, FEET: FOOT, CM: 0.01 };
const FACES = ['X', 'Y', 'Z', 'I', 'J', 'K'].flatMap((axis) => [axis, `${axis}+`, `${axis}-`]);

function sizeVector(axis: Axis): Keyword {
  return {
    description: `Cell sizes along ${'ijk'[axis]}, one for each index`,
    read(data, deck) {
      const { cells } = deck;
      const name = data.name.slice(0, 2);
      deck.failed.add(name);
      const sizes = data.exactNumbers(new Float64Array(cells.dimensions[axis]).fill(NaN), deck.units.length.toSI);
      const array = arrayToChange(deck, name, data.location);
      // The first repeat of the pattern, and then copies of all that there is so far.
      const stride = strides(cells.dimensions)[axis];
      for (const [index, size] of sizes.entries()) array.fill(size, index * stride, (index + 1) * stride);
      for (let filled = sizes.length * stride; filled < array.length; filled *= 2) array.copyWithin(filled, 0, filled);
      deck.failed.delete(name);
    },
  };
}

function coordinates(
  description: string,
  field: 'pillarPoints' | 'cornerDepths',
  count: (deck: Deck) => number,
): Keyword {
  return {
    description,
    read(data, deck) {
      const values = new Float64Array(count(deck)).fill(NaN);
      const found = data.numbers(values, deck.units.length.toSI);
      // Fracture cells need no corners of their own.
      const needed = field === 'cornerDepths' && deck.gridInput.dual.kind ? values.length / 2 : values.length;
      if (found !== needed && found !== values.length) data.reject(`expected ${values.length} values, found ${found}`);
      if (values.subarray(0, needed).includes(NaN)) data.reject('values cannot be defaulted');
      deck.gridInput[field] = values;
    },
  };
}

const leastPoreVolume = oneRecord('Cells with less pore volume are inactive', 1, (record, deck) => {
  deck.gridInput.leastPoreVolume = record.nonNegative(1, 'reservoirVolume', 1e-6 * deck.units.reservoirVolume.toSI);
});

function readFault(record: DeckRecord, { cells, gridInput }: Deck): void {
  const fault = gridInput.faults.get(record.text(1)) ?? { faces: [], factor: 1 };
  gridInput.faults.set(record.text(1), fault);
  const face = record.choice(8, FACES);
  const axis = AXES['XYZIJK'.indexOf(face[0]) % 3];
  const box = cells.readBox(record, 2, cells.wholeBox);
  if (box[2 * axis] !== box[2 * axis + 1]) record.reject(3 + 2 * axis, `a ${face} face must lie at one ${'ijk'[axis]}`);
  fault.faces.push({ box, axis, side: face.endsWith('-') ? 0 : 1 });
}

function readRegionBoundary(record: DeckRecord, { gridInput }: Deck): void {
  const directions = record.choice(4, ['X', 'Y', 'Z', 'XY', 'XZ', 'YZ', 'XYZ'], 'XYZ');
  const reach = record.choice(5, ['ALL', 'NNC', 'NONNC', 'NOAQUNNC'], 'ALL');
  const region = (item: number) =>
    record.number(item, 'dimensionless', -1) < 0 ? undefined : record.integer(item, 0, 1e9);
  gridInput.boundaries.push({
    first: region(1),
    second: region(2),
    factor: record.nonNegative(3),
    axes: AXES.filter((axis) => directions.includes('XYZ'[axis])),
    appliesToNeighbours: reach !== 'NNC',
    appliesToNonNeighbours: reach !== 'NONNC',
    record,
  });
}

const cellPair = (record: DeckRecord, { cells }: Deck) => ({
  first: cells.readCell(record, 1),
  second: cells.readCell(record, 4),
  location: record.location,
});

export const GRID_KEYWORDS: KeywordTable = {
  sections: ['GRID'],
  keywords: {
    SPECGRID: oneRecord('Dimensions of a corner-point grid', 5, (record, deck) => {
      readDimensions(record, deck);
      record.forbid(4, 'more than one reservoir', 1);
      record.forbid(5, 'a radial grid', 'F');
    }),
    DXV: sizeVector(0),
    DYV: sizeVector(1),
    DZV: sizeVector(2),
    COORD: coordinates('Pillars of a corner-point grid', 'pillarPoints', ({ cells }) => {
      return 6 * (cells.dimensions[0] + 1) * (cells.dimensions[1] + 1);
    }),
    ZCORN: coordinates('Depths of the corners of each cell', 'cornerDepths', ({ cells }) => 8 * cells.cellCount),
    GRIDUNIT: oneRecord("Length unit of the grid's geometry", 2, (record, deck) => {
      const unit = record.choice(1, ['METRES', 'FEET', 'CM'], 'METRES');
      deck.gridInput.geometryScale = GRID_UNITS[unit] / deck.units.length.toSI;
    }),
    NEWTRAN: flag('Accepted for corner-point grids, where it is the default'),
    OLDTRAN: flag('Accepted for block-centred grids, where it is the default'),
    MINPV: leastPoreVolume,
    MINPORV: leastPoreVolume,
    PINCH: oneRecord('Connects cells across pinched-out layers', 5, (record, deck) => {
      deck.gridInput.pinch = {
        thickness: record.nonNegative(1, 'length', 0.001 * deck.units.length.toSI),
        bridgesSmallCells: record.choice(2, ['GAP', 'NOGAP'], 'GAP') === 'GAP',
        widestGap: record.nonNegative(3, 'length', Number.POSITIVE_INFINITY),
        sumsAllCells: record.choice(4, ['TOPBOT', 'ALL'], 'TOPBOT') === 'ALL',
        takesLeastMultiplier: record.choice(5, ['TOP', 'ALL'], 'TOP') === 'ALL',
      };
    }),
    FAULTS: recordList('Names the cell faces that make up faults', 8, readFault),
    NNC: recordList('Connections between any two cells (items 1 to 7)', 17, (record, deck) => {
      for (let item = 8; item <= 11; item++) record.forbid(item, 'a table of its own for a connection', 0);
      const pair = cellPair(record, deck);
      if (pair.first === pair.second) record.reject(4, 'a cell cannot connect to itself');
      deck.gridInput.addedConnections.push({ ...pair, value: record.nonNegative(7, 'transmissibility', 0) });
    }),
  },
};

export const MULTIPLIER_KEYWORDS: KeywordTable = {
  sections: ['GRID', 'EDIT'],
  keywords: {
    MULTFLT: recordList('Multiplies the transmissibility across faults', 3, (record, deck) => {
      const { faults } = deck.gridInput;
      const name = record.text(1);
      const selected = selectByName(faults, name);
      if (selected.length === 0 && !deck.hasGaps) {
        record.reject(1, `unknown fault ${quote(name)}${suggestion(name, faults.keys())}`);
      }
      for (const fault of selected) fault.factor = record.nonNegative(2, 'dimensionless', 1);
    }),
    MULTREGT: recordList('Multiplies the transmissibility between regions', 6, readRegionBoundary),
  },
};

export const EDIT_KEYWORDS: KeywordTable = {
  sections: ['EDIT'],
  keywords: {
    EDITNNC: recordList('Multiplies non-neighbour connections (items 1 to 7)', 14, (record, deck) => {
      for (let item = 8; item <= 11; item++) record.forbid(item, 'a table of its own for a connection', 0);
      const value = record.nonNegative(7, 'dimensionless', 1);
      deck.gridInput.connectionFactors.push({ ...cellPair(record, deck), value });
    }),
  },
};
