import { expect, test } from 'vitest';
import { deckText, problemsOf, readParts } from '../input/deck-text.js';

const WELLS = 'WELSPECS\nP G 1 1 1* OIL /\n/\nCOMPDAT\nP 2* 1 2 OPEN 2* 0.2 /\n/';
const settingsOf = (...changes) =>
  readParts({
    SCHEDULE: WELLS,
    steps: changes.map((change) => `${change}\nTSTEP\n10 /`).join('\n'),
  }).model.schedule.reportSteps.map(({ wells }) => wells[0]);
const HISTORY = 'WCONHIST\nP OPEN ORAT 864 /\n/';

test('records that change nothing leave the settings the same object', () => {
  const records = `${HISTORY}\nGCONPROD\nG ORAT 100 /\n/`;
  const [first, second, third] = settingsOf(records, records, 'GCONPROD\nG ORAT 90 /\n/');
  expect(second).toBe(first);
  expect(third).not.toBe(first);
});

test("a history well drops a prediction's pressure limit, and keeps that of WELTARG", () => {
  const steps = settingsOf('WCONPROD\nP OPEN BHP 5* 150 /\n/', HISTORY, 'WELTARG\nP BHP 80 /\n/', HISTORY);
  expect(steps.map(({ pressureLimit }) => pressureLimit)).toEqual([150e5, 101325, 80e5, 80e5]);
});

const table = (axes, rows) => `VFPINJ\n1 2000 WAT /\n${axes}\n${rows}`;

test.each([
  ['GCONPROD\nH ORAT 100 /\n/', /GCONPROD item 1: unknown group 'H'/],
  ['GCONPROD\nG ORAT 100 3* WELL /\n/', /item 7: 'WELL' is not supported/],
  ['GCONPROD\nG ORAT 100 5* 10 FORM /\n/', /item 10: 'FORM' is not supported/],
  ['GCONPROD\nG ORAT /\n/', /item 3: a value is needed/],
  ['GCONINJE\nG GAS RATE 100 /\n/', /no gas phase/],
  ['GRUPTREE\nG H /\nH G /\n/', /under itself/],
  ['GEFAC\nG 1.2 /\n/', /at most 1/],
  ['WCONPROD\nP OPEN THP 6* 20 /\n/', /needs a lift table/],
  ['WCONPROD\nP OPEN THP 6* 20 3 /\n/', /no VFPPROD table 3/],
  [table('10 5 /\n20 /', '1 200 190 /'), /must increase/],
  [table('5 10 /\n20 30 /', '1 200 190 /'), /expected 2 records of pressures, found 1/],
  [table('5 10 /\n20 30 /', '1 200 190 /\n1 200 190 /'), /already filled/],
  [table('5 10 /\n20 /', '1 200 /'), /item 3: a value is needed/],
  ['WECON\nP 2* 0.9 2* PLUG /\n/', /'PLUG' is not supported/],
  ['WECON\nP 10 6* Q /\n/', /follow-on well is not supported/],
  ['WTEST\nP 10 C /\n/', /only the reasons/],
  ['WHISTCTL\nORAT YES /', /not supported/],
  ['WCONHIST\nP OPEN BHP 100 /\n/', /item 10: a value is needed/],
])('%j is refused', (text, cause) => {
  const problems = problemsOf(deckText({ SCHEDULE: `${WELLS}\n${text}` }));
  expect(problems.map((problem) => problem.cause)).toEqual([expect.stringMatching(cause)]);
});
