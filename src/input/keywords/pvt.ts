import type { ByPhase, LivePvt, PhasePvt, PvtBranch } from '../../fluid/description.js';
import { reject } from '../problems.js';
import type { KeywordData } from '../syntax/keyword-data.js';
import type { DeckRecord } from '../syntax/record.js';
import { type Column, readColumns, readPerRegion } from '../syntax/table.js';
import type { Quantity } from '../units.js';
import type { Keyword, KeywordTable } from './keyword.js';

const WATER_DENSITY = 1000;
const AIR_DENSITY = 1.22;

const PRESSURE: Column = { name: 'pressure', quantity: 'pressure', order: 'increase', range: 'zero or positive' };
const VISCOSITY: Column = { name: 'viscosity', quantity: 'viscosity', range: 'positive' };
const volumeFactor = (quantity: Quantity, order?: Column['order']): Column => ({
  name: 'formation volume factor',
  quantity,
  order,
  range: 'positive',
});

function pvtKeyword(description: string, parse: (record: DeckRecord, data: KeywordData) => PhasePvt): Keyword {
  return {
    description,
    read(data, deck) {
      const tables = readPerRegion(data, deck, deck.regionCounts.pvt, (record) => parse(record, data));
      deck.tables.pvt.set(data.name, tables);
    },
  };
}

const constantCompressibility =
  (fallbacks: { compressibility?: number; viscosity?: number }) =>
  (record: DeckRecord): PhasePvt => {
    record.limitTo(5);
    return {
      kind: 'constant-compressibility',
      referencePressure: record.nonNegative(1, 'pressure'),
      volumeFactor: record.positive(2, 'liquidVolumeFactor', 1),
      compressibility: record.nonNegative(3, 'compressibility', fallbacks.compressibility),
      viscosity: record.positive(4, 'viscosity', fallbacks.viscosity),
      viscosibility: record.number(5, 'compressibility', 0),
    };
  };

const tabulated =
  (quantity: Quantity) =>
  (record: DeckRecord): PhasePvt => {
    const [pressure, factor, viscosity] = readColumns(record, [
      PRESSURE,
      volumeFactor(quantity, 'not increase'),
      VISCOSITY,
    ]);
    return { kind: 'tabulated', pressure, volumeFactor: factor, viscosity };
  };

function oilBranch(record: DeckRecord): PvtBranch {
  const ratio = record.nonNegative(1, 'gasOilRatio');
  const columns = [PRESSURE, volumeFactor('liquidVolumeFactor', 'not increase'), VISCOSITY];
  const [pressure, factor, viscosity] = readColumns(record, columns, 1, 2);
  return { pressure, ratio: pressure.map(() => ratio), volumeFactor: factor, viscosity };
}

function gasBranch(record: DeckRecord): PvtBranch {
  const pressure = record.nonNegative(1, 'pressure');
  const ratioColumn: Column = {
    name: 'oil-gas ratio',
    quantity: 'oilGasRatio',
    order: 'decrease',
    range: 'zero or positive',
  };
  const [ratio, factor, viscosity] = readColumns(
    record,
    [ratioColumn, volumeFactor('gasVolumeFactor'), VISCOSITY],
    1,
    2,
  );
  return { pressure: ratio.map(() => pressure), ratio, volumeFactor: factor, viscosity };
}

const live =
  (readBranch: (record: DeckRecord) => PvtBranch, ascending: readonly ('pressure' | 'ratio')[]) =>
  (first: DeckRecord, data: KeywordData): LivePvt => {
    const records: DeckRecord[] = [];
    for (let record = first; record.items.length > 0; record = data.record()) records.push(record);
    if (records.length < 2) reject(first.location, `${data.name}: a table needs at least two saturated states`);
    const branches = records.map(readBranch);
    for (let index = 1; index < branches.length; index++) {
      const column = ascending.find((name) => branches[index][name][0] <= branches[index - 1][name][0]);
      const cause = `${data.name}: the saturated ${column} is not monotonic: it must increase down the table`;
      if (column) reject(records[index].location, cause);
    }
    if (branches[branches.length - 1].pressure.length < 2) {
      reject(records[records.length - 1].location, `${data.name}: the last record needs undersaturated rows`);
    }
    return { kind: 'live', branches };
  };

function densityKeyword(description: string, parse: (record: DeckRecord) => ByPhase<number>): Keyword {
  return {
    description,
    read(data, deck) {
      deck.tables.densities = readPerRegion(data, deck, deck.regionCounts.pvt, (record) => {
        record.limitTo(3);
        const densities = parse(record);
        const phase = deck.phases.find((present) => !(densities[present] > 0 && Number.isFinite(densities[present])));
        return phase ? reject(record.location, `${data.name}: the density of ${phase} must be positive`) : densities;
      });
    },
  };
}

export const PVT_KEYWORDS: KeywordTable = {
  sections: ['PROPS'],
  keywords: {
    PVTW: pvtKeyword('Water properties', constantCompressibility({ compressibility: 4e-10, viscosity: 5e-4 })),
    PVCDO: pvtKeyword('Dead oil of constant compressibility', constantCompressibility({})),
    PVDO: pvtKeyword('Dead oil table', tabulated('liquidVolumeFactor')),
    PVDG: pvtKeyword('Dry gas table', tabulated('gasVolumeFactor')),
    PVTO: pvtKeyword('Live oil table', live(oilBranch, ['ratio', 'pressure'])),
    PVTG: pvtKeyword('Wet gas table', live(gasBranch, ['pressure'])),
    DENSITY: densityKeyword('Surface densities', (record) => ({
      oil: record.number(1, 'density', 600),
      water: record.number(2, 'density', 999.014),
      gas: record.number(3, 'density', 1),
    })),
    GRAVITY: densityKeyword('Surface densities as API and specific gravities', (record) => ({
      oil: (WATER_DENSITY * 141.5) / (131.5 + record.number(1, 'dimensionless', 45.5)),
      water: WATER_DENSITY * record.number(2, 'dimensionless', 1),
      gas: AIR_DENSITY * record.number(3, 'dimensionless', 0.7773),
    })),
  },
};
