// When the simulator closes a producer, and when it tries it again.
import type { ClosureReason, EconomicLimits } from '../../reservoir/wells/management.js';
import type { Deck } from '../deck.js';
import type { DeckRecord } from '../syntax/record.js';
import { type KeywordTable, recordList } from './keyword.js';
import { canBind, rateQuantity } from './well-items.js';

const LOWEST_RATES = [
  [2, 'oil'],
  [3, 'gas'],
  [14, 'liquid'],
  [16, 'reservoirVolume'],
] as const;
const HIGHEST_RATIOS = [
  [4, ['water', 'liquid'], 'dimensionless'],
  [5, ['gas', 'oil'], 'gasOilRatio'],
  [6, ['water', 'gas'], 'oilGasRatio'],
  [13, ['gas', 'liquid'], 'gasOilRatio'],
] as const;
const WORKOVERS = { NONE: 'none', CON: 'completion', '+CON': 'completionAndBelow', WELL: 'well' } as const;
const REASONS: Record<string, ClosureReason> = { E: 'economic', P: 'physical' };

function limitEconomically(record: DeckRecord, deck: Deck): void {
  const wells = deck.schedule.selectWells(record, deck);
  const limits: EconomicLimits = {
    lowestRates: LOWEST_RATES.map(([item, control]) => ({
      control,
      limit: record.nonNegative(item, rateQuantity(control), 0),
    })).filter(({ control, limit }) => limit > 0 && canBind(control, deck)),
    highestRatios: HIGHEST_RATIOS.map(([item, ratio, quantity]) => ({
      ratio,
      limit: record.nonNegative(item, quantity, 0),
    })).filter(({ ratio, limit }) => limit > 0 && ratio.every((control) => canBind(control, deck))),
    workover: WORKOVERS[record.choice(7, ['NONE', 'CON', '+CON', 'WELL'], 'NONE')],
    endsRun: record.isYes(8, false),
    usesPotentials: record.choice(10, ['RATE', 'POTN'], 'RATE') === 'POTN',
  };
  record.forbid(9, 'a follow-on well');
  record.forbid(11, 'a secondary water cut limit', 0);
  record.forbid(15, 'a temperature limit');
  for (const well of wells) well.economicLimits = limits;
}

function scheduleTests(record: DeckRecord, deck: Deck): void {
  const wells = deck.schedule.selectWells(record, deck);
  // G and D are for closures by group and design limits, of which there can be none.
  const letters = record.text(3, '').toUpperCase();
  if (!/^[PEGD]*$/.test(letters)) record.reject(3, 'only the reasons P, E, G and D are supported');
  const test = {
    reasons: [...letters].flatMap((letter) => REASONS[letter] ?? []),
    interval: record.nonNegative(2, 'time'),
    count: record.integer(4, 0, 2 ** 31, 0) || Number.MAX_SAFE_INTEGER,
    since: deck.schedule.time,
  };
  record.forbid(5, 'a start-up time', 0);
  for (const well of wells) well.test = test;
}

export const WELL_CLOSURE_KEYWORDS: KeywordTable = {
  sections: ['SCHEDULE'],
  keywords: {
    WECON: recordList("Producers' economic limits", 16, limitEconomically),
    WTEST: recordList('Tests closed producers at intervals, and reopens those that pass', 5, scheduleTests),
  },
};
