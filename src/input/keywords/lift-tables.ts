import type { LiftTable, RateRatio } from '../../reservoir/wells/management.js';
import type { Deck } from '../deck.js';
import { reject } from '../problems.js';
import type { KeywordData } from '../syntax/keyword-data.js';
import type { DeckRecord } from '../syntax/record.js';
import type { Quantity } from '../units.js';
import type { KeywordTable } from './keyword.js';
import { NAMED_RATES, rateQuantity } from './well-items.js';

const MOST_PRESSURES = 1e7;

const RATIOS: Record<string, [RateRatio, Quantity]> = {
  WOR: [['water', 'oil'], 'dimensionless'],
  WCT: [['water', 'liquid'], 'dimensionless'],
  WGR: [['water', 'gas'], 'oilGasRatio'],
  GOR: [['gas', 'oil'], 'gasOilRatio'],
  GLR: [['gas', 'liquid'], 'gasOilRatio'],
  OGR: [['oil', 'gas'], 'oilGasRatio'],
};

function readAxis(record: DeckRecord, quantity: Quantity): number[] {
  if (record.items.length === 0) record.reject(1, 'an axis needs at least one value');
  const values = record.items.map((_, index) => record.number(index + 1, quantity));
  const fault = values.findIndex((value, index) => value <= values[index - 1]);
  return fault < 0 ? values : record.reject(fault + 1, "an axis's values must increase");
}

/** Each record gives its place on every axis but the first, and then the pressures along that. */
function readPressures(data: KeywordData, axes: readonly number[][]): Float64Array {
  const [{ length }, ...others] = axes;
  const count = others.reduce((product, axis) => product * axis.length, 1);
  if (count * length > MOST_PRESSURES) data.reject(`the table has more pressures than the limit of ${MOST_PRESSURES}`);
  const pressures = new Float64Array(count * length);
  const rows = new Set<number>();
  while (rows.size < count) {
    if (data.isAtEnd) data.reject(`expected ${count} records of pressures, found ${rows.size}`);
    const record = data.record();
    const row = others.reduceRight(
      (at, axis, item) => at * axis.length + record.integer(item + 1, 1, axis.length) - 1,
      0,
    );
    if (rows.has(row)) reject(record.location, `${data.name}: this record's place in the table is already filled`);
    rows.add(row);
    for (let i = 0; i < length; i++) pressures[row * length + i] = record.number(others.length + i + 1, 'pressure');
    record.limitTo(others.length + length);
  }
  return pressures;
}

function readLiftTable(data: KeywordData, deck: Deck, injects: boolean): void {
  const header = data.record();
  const number = header.integer(1, 1, 2 ** 31);
  const flow = NAMED_RATES[header.choice(3, injects ? ['OIL', 'WAT', 'WATER', 'GAS'] : ['OIL', 'LIQ', 'GAS'])];
  const ratios = injects ? [] : [header.choice(4, ['WOR', 'WCT', 'WGR']), header.choice(5, ['GOR', 'GLR', 'OGR'])];
  const [fixedItem, unitsItem] = injects ? [4, 5] : [6, 8];
  header.choice(fixedItem, ['THP'], 'THP');
  header.forbid(unitsItem, "a unit system other than the deck's", deck.units.name);
  header.choice(unitsItem + 1, ['BHP'], 'BHP');
  header.limitTo(unitsItem + 1);
  const datumDepth = header.number(2, 'length');
  const quantities: Quantity[] = [rateQuantity(flow), 'pressure', ...ratios.map((name) => RATIOS[name][1])];
  if (!injects) quantities.push('dimensionless');
  const axes = quantities.map((quantity) => readAxis(data.record(), quantity));
  const pressures = readPressures(data, axes);
  const table: LiftTable = { datumDepth, flow, ratios: ratios.map((name) => RATIOS[name][0]), axes, pressures };
  deck.schedule.liftTables[injects ? 'injection' : 'production'].set(number, table);
  deck.schedule.markAllChanged();
}

export const LIFT_TABLE_KEYWORDS: KeywordTable = {
  sections: ['SCHEDULE'],
  keywords: {
    VFPPROD: {
      description: "A table of producers' bottom-hole pressures",
      read: (data, deck) => readLiftTable(data, deck, false),
    },
    VFPINJ: {
      description: "A table of injectors' bottom-hole pressures",
      read: (data, deck) => readLiftTable(data, deck, true),
    },
  },
};
