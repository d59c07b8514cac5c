// The tree of groups, and their targets.
import type { GroupControl, GroupLimit, GuideRate, RateControl, Role } from '../../reservoir/wells/management.js';
import type { Deck } from '../deck.js';
import type { Group } from '../model/groups.js';
import { quote } from '../problems.js';
import { selectByName } from '../syntax/name-pattern.js';
import type { DeckRecord } from '../syntax/record.js';
import { suggestion } from '../syntax/suggestion.js';
import { type KeywordTable, recordList } from './keyword.js';
import {
  canBind,
  NAMED_RATES,
  RATE_CONTROLS,
  RATE_MODES,
  rateQuantity,
  readEfficiency,
  readInjectedPhase,
  readRate,
} from './well-items.js';

/** GCONPROD's items, in the order of `RATE_MODES`: each limit, and what is done when it is passed. */
const LIMIT_ITEMS = [3, 4, 5, 6, 14];
const ACTION_ITEMS = [7, 11, 12, 13];

function selectGroups(record: DeckRecord, item: number, deck: Deck): Group[] {
  const { byName } = deck.schedule.groups;
  const name = record.text(item);
  const groups = selectByName(byName, name).filter(({ parent }) => parent || name.toUpperCase() === 'FIELD');
  if (groups.length === 0 && !deck.hasGaps && !deck.failed.has('WELSPECS')) {
    const advice = suggestion(name, byName.keys()) || '; WELSPECS or GRUPTREE must name it first';
    record.reject(item, `unknown group ${quote(name)}${advice}`);
  }
  deck.schedule.markAllChanged();
  return groups;
}

function setControl(group: Group, role: Role, control: GroupControl): void {
  group.controls = { ...group.controls, [role]: control };
}

function readGuide(record: DeckRecord, item: number, control: RateControl | undefined): GuideRate | undefined {
  if (!(record.number(item, 'dimensionless', 0) > 0)) return undefined;
  if (!control) record.reject(item + 1, 'a guide rate needs the phase that it is for');
  return { control, rate: record.number(item, rateQuantity(control)) };
}

function controlProduction(record: DeckRecord, deck: Deck): void {
  const groups = selectGroups(record, 1, deck);
  const mode = record.choice(2, [...RATE_MODES, 'FLD', 'NONE'], 'NONE');
  const usualAction = record.choice(7, ['NONE', 'RATE'], 'NONE');
  const limits = RATE_CONTROLS.flatMap((control, index) => {
    const action =
      index < ACTION_ITEMS.length ? record.choice(ACTION_ITEMS[index], ['NONE', 'RATE'], usualAction) : 'RATE';
    const applies = mode === RATE_MODES[index] || (action === 'RATE' && record.has(LIMIT_ITEMS[index]));
    return applies && canBind(control, deck) ? { control, target: readRate(record, LIMIT_ITEMS[index], control) } : [];
  });
  const phase = record.has(10) ? NAMED_RATES[record.choice(10, ['OIL', 'WAT', 'GAS', 'LIQ', 'RES'])] : undefined;
  const control = {
    limits,
    guide: readGuide(record, 9, phase),
    isIndependent: !record.isYes(8, true) && mode !== 'FLD',
  };
  for (let item = 15; item <= 21; item++) record.forbid(item, 'a balancing, wet gas or calorific target');
  for (const group of groups) setControl(group, 'production', control);
}

function controlInjection(record: DeckRecord, deck: Deck): void {
  const groups = selectGroups(record, 1, deck);
  const phase = readInjectedPhase(record, deck);
  const mode = record.choice(3, ['RATE', 'RESV', 'REIN', 'VREP', 'FLD', 'NONE'], 'NONE');
  const guided = record.has(10)
    ? ({ RATE: phase, RESV: 'reservoirVolume' } as const)[record.choice(10, ['RATE', 'RESV'])]
    : undefined;
  const guide = readGuide(record, 9, guided);
  const isIndependent = !record.isYes(8, true) && mode !== 'FLD';
  for (let item = 13; item <= 14; item++) record.forbid(item, 'a wet gas target');
  for (const group of groups) {
    const limits: GroupLimit[] = [];
    for (const [offset, control] of ([phase, 'reservoirVolume'] as const).entries()) {
      if (record.has(4 + offset) || mode === ['RATE', 'RESV'][offset])
        limits.push({ control, target: readRate(record, 4 + offset, control) });
      if (record.has(6 + offset) || mode === ['REIN', 'VREP'][offset]) {
        const [source = group] = record.has(11 + offset) ? selectGroups(record, 11 + offset, deck) : [];
        limits.push({ control, target: record.nonNegative(6 + offset), source: { group: source.index, control } });
      }
    }
    setControl(group, phase, { limits, guide, isIndependent });
  }
}

function guideWell(record: DeckRecord, deck: Deck): void {
  const isAvailable = record.isYes(2, true);
  const phase = record.has(4) ? record.choice(4, ['OIL', 'WAT', 'GAS', 'LIQ', 'RES', 'RAT']) : undefined;
  record.forbid(5, 'scaling a guide rate', 1);
  for (const well of deck.schedule.selectWells(record, deck)) {
    well.isAvailableToGroups = isAvailable;
    const injected = well.injectedPhase ?? well.preferredPhase;
    well.guide = readGuide(record, 3, phase === 'RAT' ? injected : phase && NAMED_RATES[phase]);
  }
}

export const GROUP_KEYWORDS: KeywordTable = {
  sections: ['SCHEDULE'],
  keywords: {
    GRUPTREE: recordList('Puts groups under others', 2, (record, { schedule }) => {
      const parentName = record.text(2, 'FIELD');
      const [parent, child] = [parentName, record.text(1)].map((name) => schedule.groups.add(name));
      if (schedule.groups.lineage(parentName).some(({ index }) => index === child.index)) {
        record.reject(2, 'a group cannot be under itself');
      }
      child.parent = parent;
      schedule.markAllChanged();
    }),
    GCONPROD: recordList("Groups' production targets and limits (items 1 to 14)", 21, controlProduction),
    GCONINJE: recordList("Groups' injection targets and limits (items 1 to 12)", 14, controlInjection),
    WGRUPCON: recordList("Wells' guide rates, and whether groups control them", 5, guideWell),
    GEFAC: recordList('Share of the time that groups are on stream', 3, (record, deck) => {
      const efficiency = readEfficiency(record);
      for (const group of selectGroups(record, 1, deck)) {
        if (!group.parent) record.reject(1, 'the field has no efficiency of its own');
        group.efficiency = efficiency;
      }
    }),
  },
};
