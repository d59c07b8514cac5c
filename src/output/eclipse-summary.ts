// The contents of SMSPEC, which names the summary vectors, and of UNSMRY, which holds their values.
import type { DeckCase } from '../input/deck-case.js';
import { BLACK_OIL_SIMULATOR, UNIT_SYSTEM_CODES } from './eclipse-headers.js';
import { integerArray, isOrdinaryWidth, realArray, stringArray } from './eclipse-records.js';
import type { SummaryColumn } from './summary.js';

const NO_NAME = ':+:+:+:+';

export function summarySpecification(deck: DeckCase, columns: readonly SummaryColumn[]): Buffer {
  const { start } = deck;
  const keywords = columns.map(({ request }) => request.keyword);
  const names = columns.map(({ request }) => request.name ?? (request.keyword.startsWith('F') ? 'FIELD' : NO_NAME));
  const numbers = columns.map(({ request }) => request.number ?? 0);
  const units = columns.map(({ unit }) => unit);
  const date = [start.getUTCDate(), start.getUTCMonth() + 1, start.getUTCFullYear()];
  const microseconds = 1e6 * start.getUTCSeconds() + 1e3 * start.getUTCMilliseconds();
  return Buffer.concat([
    integerArray('INTEHEAD', [UNIT_SYSTEM_CODES[deck.units.name], BLACK_OIL_SIMULATOR]),
    stringArray('RESTART', Array(9).fill('')),
    integerArray('DIMENS', [columns.length, ...deck.model.grid.dimensions, 0, 0]),
    stringArray('KEYWORDS', keywords),
    stringArray(isOrdinaryWidth(names) ? 'WGNAMES' : 'NAMES', names),
    integerArray('NUMS', numbers),
    stringArray('UNITS', units),
    integerArray('STARTDAT', [...date, start.getUTCHours(), start.getUTCMinutes(), microseconds]),
  ]);
}

/** One time step, counted from 0. Readers take the last before each header as the end of a report step. */
export function summaryStep(timeStep: number, startedReportStep: number | undefined, row: readonly number[]): Buffer {
  const header = startedReportStep === undefined ? [] : [integerArray('SEQHDR', [startedReportStep + 1])];
  return Buffer.concat([...header, integerArray('MINISTEP', [timeStep]), realArray('PARAMS', row)]);
}
