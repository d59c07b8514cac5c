import type { RateControl } from '../../reservoir/schedule.js';
import type { Deck } from '../deck.js';
import type { Well } from '../model/well.js';
import type { DeckRecord } from '../syntax/record.js';
import { ATMOSPHERIC_PRESSURE } from '../units.js';
import { picksWholeWell, selectCompletions } from './completions.js';
import { type KeywordTable, recordList } from './keyword.js';
import {
  canBind,
  DEFAULT_INJECTION_PRESSURE,
  RATE_CONTROLS,
  RATE_MODES,
  readEfficiency,
  readInjectedPhase,
  readRate,
  readStatus,
} from './well-items.js';

function controlProducer(record: DeckRecord, deck: Deck): void {
  const wells = deck.schedule.selectWells(record, deck);
  const status = readStatus(record, 2);
  const mode = record.has(3) ? record.choice(3, [...RATE_MODES, 'BHP']) : undefined;
  const rateLimits: Partial<Record<RateControl, number>> = {};
  RATE_CONTROLS.forEach((control, index) => {
    if (!record.has(4 + index) && mode !== RATE_MODES[index]) return;
    const rate = readRate(record, 4 + index, control);
    if (canBind(control, deck)) rateLimits[control] = rate;
  });
  const pressureLimit = record.nonNegative(9, 'pressure', ATMOSPHERIC_PRESSURE);
  record.forbid(10, 'a tubing-head pressure limit', 0);
  record.forbid(11, 'a lift table', 0);
  for (let item = 13; item <= 20; item++) record.forbid(item, 'a compositional or thermal rate limit');
  const controls = {
    status,
    hasControls: true,
    injectedPhase: undefined,
    rateLimits,
    pressureLimit,
    history: undefined,
  };
  for (const well of wells) Object.assign(well, controls satisfies Partial<Well>);
}

function controlInjector(record: DeckRecord, deck: Deck): void {
  const wells = deck.schedule.selectWells(record, deck);
  const injectedPhase = readInjectedPhase(record, deck);
  const status = readStatus(record, 3);
  const mode = record.has(4) ? record.choice(4, ['RATE', 'RESV', 'BHP']) : undefined;
  const rateLimits: Partial<Record<RateControl, number>> = {};
  if (record.has(5) || mode === 'RATE') rateLimits[injectedPhase] = readRate(record, 5, injectedPhase);
  if (record.has(6) || mode === 'RESV') rateLimits.reservoirVolume = readRate(record, 6, 'reservoirVolume');
  const pressureLimit = record.positive(7, 'pressure', DEFAULT_INJECTION_PRESSURE);
  record.forbid(8, 'a tubing-head pressure limit', 0);
  record.forbid(9, 'a lift table', 0);
  for (let item = 10; item <= 15; item++) record.forbid(item, 'injecting a mixture', 0);
  const controls = { status, hasControls: true, injectedPhase, rateLimits, pressureLimit, history: undefined };
  for (const well of wells) Object.assign(well, controls satisfies Partial<Well>);
}

function changeTarget(record: DeckRecord, deck: Deck): void {
  const wells = deck.schedule.selectWells(record, deck);
  const mode = record.choice(2, [...RATE_MODES, 'BHP']);
  for (const well of wells) {
    if (!well.hasControls) {
      if (deck.hasGaps || deck.log.errorCount > 0) continue;
      record.reject(1, `well ${well.name} needs WCONPROD or WCONINJE first`);
    }
    if (mode === 'BHP') {
      well.pressureLimit = record.positive(3, 'pressure');
      continue;
    }
    const control = RATE_CONTROLS[RATE_MODES.indexOf(mode)];
    if (well.injectedPhase && control !== well.injectedPhase && control !== 'reservoirVolume') {
      record.reject(2, `${mode} does not apply to ${well.name}, which injects ${well.injectedPhase}`);
    }
    const rate = readRate(record, 3, control);
    if (canBind(control, deck)) well.rateLimits = { ...well.rateLimits, [control]: rate };
  }
}

function openOrShut(record: DeckRecord, deck: Deck): void {
  const wells = deck.schedule.selectWells(record, deck);
  const status = readStatus(record, 2);
  const isWholeWell = picksWholeWell(record);
  for (const well of wells) {
    if (!isWholeWell) for (const completion of selectCompletions(record, well)) completion.isOpen = status === 'open';
    else if (well.hasControls) well.status = status;
    else if (status !== 'shut')
      deck.log.warn(record.location, `WELOPEN: ${well.name} has no controls yet, so stays shut`);
  }
}

export const WELL_CONTROL_KEYWORDS: KeywordTable = {
  sections: ['SCHEDULE'],
  keywords: {
    WCONPROD: recordList("Producers' rate and bottom-hole pressure limits (items 1 to 9)", 20, controlProducer),
    WCONINJE: recordList("Injectors' rate and bottom-hole pressure limits (items 1 to 7)", 15, controlInjector),
    WELTARG: recordList('Changes one limit of a well', 3, changeTarget),
    WELOPEN: recordList('Opens, stops or shuts wells or their connections', 7, openOrShut),
    WEFAC: recordList('Share of the time that wells are on stream', 3, (record, deck) => {
      const efficiency = readEfficiency(record);
      for (const well of deck.schedule.selectWells(record, deck)) well.efficiency = efficiency;
    }),
  },
};
