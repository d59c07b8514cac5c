import { quote } from '../problems.js';
import type { DeckRecord } from './record.js';

/** Each month in English, then the short forms of Eclipse and of Norwegian and German decks. */
const MONTHS = [
  ['JANUARY'],
  ['FEBRUARY'],
  ['MARCH'],
  ['APRIL'],
  ['MAY', 'MAI'],
  ['JUNE'],
  ['JULY', 'JLY'],
  ['AUGUST'],
  ['SEPTEMBER'],
  ['OCTOBER', 'OKT'],
  ['NOVEMBER'],
  ['DECEMBER', 'DES', 'DEZ'],
];

function readMonth(record: DeckRecord): number {
  const text = record.text(2).toUpperCase();
  if (/^\d+$/.test(text)) return record.integer(2, 1, 12) - 1;
  const month = MONTHS.findIndex((names) => text.length >= 3 && names.some((name) => name.startsWith(text)));
  return month >= 0 ? month : record.reject(2, `${quote(text)} is not a month`);
}

/** Day, month, year and an optional time of day, in UTC. */
export function readDate(record: DeckRecord): Date {
  const month = readMonth(record);
  const year = record.integer(3, 100, 99_999);
  const day = record.integer(1, 1, new Date(Date.UTC(year, month + 1, 0)).getUTCDate());
  const time = /^([01]?\d|2[0-4]):([0-5]?\d)(?::([0-5]?\d(?:\.\d*)?))?$/.exec(record.text(4, '0:0'));
  if (!time) record.reject(4, `expected a time as HH:MM:SS, found ${quote(record.text(4))}`);
  return new Date(Date.UTC(year, month, day, Number(time[1]), Number(time[2])) + 1000 * Number(time[3] ?? 0));
}
