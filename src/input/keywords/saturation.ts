import { type Column, readColumns, readPerRegion } from '../syntax/table.js';
import { flag, type Keyword, type KeywordTable, oneRecord } from './keyword.js';

const saturation = (phase: string): Column => ({
  name: `${phase} saturation`,
  order: 'increase',
  range: 'from 0 to 1',
});
const permeability = (phase: string, order: Column['order']): Column => ({
  name: `${phase} relative permeability`,
  order,
  range: 'from 0 to 1',
});
const rising = (phase: string) => permeability(phase, 'not decrease');
const falling = (phase: string) => permeability(phase, 'not increase');
const capillary = (order: Column['order']): Column => ({ name: 'capillary pressure', quantity: 'pressure', order });

function table(description: string, ...columns: Column[]): Keyword {
  return {
    description,
    read(data, deck) {
      const tables = readPerRegion(data, deck, deck.regionCounts.saturation, (record) => readColumns(record, columns));
      deck.tables.saturation.set(data.name, tables);
    },
  };
}

export const SATURATION_KEYWORDS: KeywordTable = {
  sections: ['PROPS'],
  keywords: {
    SWOF: table(
      'Water and oil against water saturation',
      saturation('water'),
      rising('water'),
      falling('oil'),
      capillary('not increase'),
    ),
    SGOF: table(
      'Gas and oil against gas saturation',
      saturation('gas'),
      rising('gas'),
      falling('oil'),
      capillary('not decrease'),
    ),
    SLGOF: table(
      'Gas and oil against liquid saturation',
      saturation('liquid'),
      falling('gas'),
      rising('oil'),
      capillary('not increase'),
    ),
    SWFN: table('Water against its saturation', saturation('water'), rising('water'), capillary('not increase')),
    SGFN: table('Gas against its saturation', saturation('gas'), rising('gas'), capillary('not decrease')),
    SOF2: table('Oil against its saturation, for two phases', saturation('oil'), rising('oil')),
    SOF3: table(
      'Oil against its saturation, for three phases',
      saturation('oil'),
      rising('oil-water'),
      rising('oil-gas'),
    ),
    STONE1: flag("Stone's first model of three-phase oil relative permeability"),
    STONE2: flag("Stone's second model"),
    STONE: flag('The same as STONE2'),
    SCALECRS: oneRecord('Three-point scaling of saturations', 1, (record, deck) => {
      deck.tables.isThreePointScaling = record.isYes(1, false);
    }),
    TOLCRIT: oneRecord('The relative permeability that marks a critical saturation', 1, (record, { tables }) => {
      tables.immobilePermeability = record.nonNegative(1, 'dimensionless', tables.immobilePermeability);
    }),
  },
};
