import type { Curve } from '../../fluid/description.js';
import type { Aquifer } from '../../reservoir/aquifers/description.js';
import type { Deck } from '../deck.js';
import { LIMITS } from '../limits.js';
import { reject } from '../problems.js';
import type { DeckRecord } from '../syntax/record.js';
import { type Column, readColumns, readPerRegion } from '../syntax/table.js';
import { type Keyword, type KeywordTable, oneRecord, recordList } from './keyword.js';

const FACES = ['I-', 'I+', 'J-', 'J+', 'K-', 'K+', 'X-', 'X+', 'Y-', 'Y+', 'Z-', 'Z+'] as const;
const INFLUENCE: Column[] = [
  { name: 'dimensionless time', order: 'increase', range: 'zero or positive' },
  { name: 'dimensionless pressure', order: 'not decrease', range: 'zero or positive' },
];

/** Items 1 to 3 are the same for both models. */
function aquiferKeyword(
  description: string,
  itemCount: number,
  pvtItem: number,
  readModel: (record: DeckRecord, deck: Deck) => Aquifer['model'],
): Keyword {
  return recordList(description, itemCount, (record, deck) => {
    const { definitions } = deck.aquifers;
    const number = record.integer(1, 1, LIMITS.regions);
    if (definitions.has(number)) record.reject(1, `aquifer ${number} is already defined`);
    definitions.set(number, { location: record.location });
    if (!deck.given.has('WATER')) reject(record.location, `${record.keyword}: the RUNSPEC section needs WATER`);
    const aquifer = {
      datumDepth: record.number(2, 'length'),
      initialPressure: record.has(3) ? record.positive(3, 'pressure') : undefined,
      model: readModel(record, deck),
      pvtRegion: record.integer(pvtItem, 1, deck.regionCounts.pvt, 1) - 1,
    };
    definitions.set(number, { location: record.location, aquifer });
  });
}

function influenceTable(record: DeckRecord): Curve {
  const [x, y] = readColumns(record, INFLUENCE);
  // Where the line through two rows passes below the origin, the model's conductance turns negative.
  const row = x.findIndex((time, i) => i > 0 && (y[i] === 0 || y[i] * x[i - 1] > y[i - 1] * time * (1 + 1e-12)));
  if (row < 0) return { x, y };
  return reject(
    record.locate(2 * row + 1),
    'AQUTAB: the pressure must be positive, and grow no faster than in proportion to time',
  );
}

function carterTracy(record: DeckRecord, deck: Deck): Aquifer['model'] {
  const porosity = record.positive(5, 'dimensionless', 1);
  if (porosity > 1) record.reject(5, `the porosity must not be above 1, found ${porosity}`);
  const angle = record.positive(9, 'dimensionless', 360);
  if (angle > 360) record.reject(9, `the angle must not be above 360 degrees, found ${angle}`);
  const storage = porosity * record.positive(6, 'compressibility') * record.positive(7, 'length') ** 2;
  const table = record.integer(11, 1, deck.aquifers.influenceCount, 1);
  return {
    kind: 'carter-tracy',
    capacity: ((angle * Math.PI) / 180) * record.positive(8, 'length') * storage,
    timeOverViscosity: storage / record.positive(4, 'permeability'),
    influence: table === 1 ? undefined : (deck.aquifers.influences[table - 2] ?? deck.missing('AQUTAB', 'PROPS')),
  };
}

export const AQUIFER_KEYWORDS: readonly KeywordTable[] = [
  {
    sections: ['RUNSPEC'],
    keywords: {
      AQUDIMS: oneRecord('Item 3 is the number of influence tables, with the built-in one', 8, (record, deck) => {
        deck.aquifers.influenceCount = record.optionalIndex(3, LIMITS.regions) ?? 1;
      }),
    },
  },
  {
    sections: ['PROPS'],
    keywords: {
      AQUTAB: {
        description: 'Influence tables of Carter-Tracy aquifers, numbered from 2',
        read(data, deck) {
          const count = deck.aquifers.influenceCount - 1;
          if (count === 0) data.reject('item 3 of AQUDIMS must be 2 or more, as table 1 is built in');
          deck.aquifers.influences = readPerRegion(data, deck, count, influenceTable);
        },
      },
    },
  },
  {
    sections: ['SOLUTION'],
    keywords: {
      AQUFETP: aquiferKeyword('Fetkovich aquifers', 9, 7, (record, { units }) => ({
        kind: 'fetkovich',
        capacity: record.positive(4, 'liquidSurfaceVolume') * record.positive(5, 'compressibility'),
        productivityIndex: record.nonNegative(6, 'liquidSurfaceRate') / units.pressure.toSI,
      })),
      AQUCT: aquiferKeyword('Carter-Tracy aquifers', 13, 10, carterTracy),
      AQUANCON: recordList('Connects aquifers to faces of cells', 11, (record, { aquifers, cells, units }) => {
        const face = FACES.indexOf(record.choice(8, FACES)) % 6;
        aquifers.boxes.push({
          location: record.location,
          number: record.integer(1, 1, LIMITS.regions),
          box: cells.readBox(record, 2, cells.wholeBox),
          face,
          area: record.has(9) ? record.nonNegative(9) * units.length.toSI ** 2 : undefined,
          multiplier: record.nonNegative(10, 'dimensionless', 1),
          includesInnerFaces: record.isYes(11, false),
        });
      }),
    },
  },
];
