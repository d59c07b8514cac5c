import { expect, test } from 'vitest';
import { deckText, problemsOf, readParts } from '../input/deck-text.js';

// From 1 January 2020, report steps 1 to 7.
const DATES = ['15 JAN 2020', '1 FEB 2020', '20 FEB 2020', '5 MAR 2020', '1 APR 2020', '2 JAN 2021', '1 JUN 2021'];
const dates = (list) => `DATES\n${list.map((date) => `${date} /\n`).join('')}/\n`;
const outputOf = (parts) => readParts({ steps: dates(DATES), ...parts }).cellOutput;

test.each([
  ['SOLUTION', 'RPTRST\nBASIC=2 /', [0, 1, 2, 3, 4, 5, 6, 7]],
  ['SCHEDULE', "RPTRST\n'BASIC=3' 'FREQ=3' /", [3, 6]],
  ['SCHEDULE', 'RPTRST\nbasic = 3 freq = 3 /', [3, 6]],
  ['SCHEDULE', 'RPTRST\n3 4* 2 /', [2, 4, 6]],
  ['SCHEDULE', 'RPTRST\nBASIC=4 /', [6]],
  ['SCHEDULE', 'RPTRST\nBASIC=5 /', [2, 4, 5, 6, 7]],
  ['SCHEDULE', 'RPTRST\nBASIC=5 FREQ=2 /', [4, 6, 7]],
  ['SCHEDULE', 'RPTRST\nBASIC=4 /\nRPTSCHED\nRESTART=2 /', [6]],
  ['SCHEDULE', 'RPTSCHED\n6*0 2 /', [1, 2, 3, 4, 5, 6, 7]],
  ['SCHEDULE', 'RPTSCHED\nPRES WELLS /', []],
  ['SOLUTION', 'RPTSOL\nRESTART=2 /', [0]],
  ['SOLUTION', 'RPTSOL\nRESTART=1 /', []],
])('%s with %j writes restarts %j', (section, text, restarts) => {
  expect(outputOf({ [section]: text })).toMatchObject({ restarts, writesGrid: restarts.length > 0 });
});

test('a request holds from where it stands until the next', () => {
  const [on, off] = ['RPTSCHED\nRESTART=2 /\n', 'RPTRST\nBASIC=0 /\n'];
  const steps = dates(DATES.slice(0, 2)) + on + dates(DATES.slice(2, 4)) + off + dates(DATES.slice(4));
  expect(outputOf({ steps }).restarts).toEqual([3, 4]);
});

test.each([
  ['', false],
  ['GRIDFILE\n0 1 /', true],
  ['GRIDFILE\n0 0 /', false],
  ['GRIDFILE\n0 1 /\nNOGGF', false],
  ['INIT\nNOGGF', true],
])('with %j, the grid is kept and written: %s', (GRID, expected) => {
  const { writesGrid, description } = outputOf({ GRID });
  expect([writesGrid, description !== undefined]).toEqual([expected, expected]);
});

test('only mnemonics that are not honoured get a warning', () => {
  expect(readParts({ SCHEDULE: 'RPTRST\nBASIC=2 PRES /' }).warnings).toEqual([]);
  expect(readParts({ SCHEDULE: 'RPTRST\nBASIC=2 FLOWS /' }).warnings).toEqual([expect.stringMatching(/RPTRST/)]);
});

test.each([
  ['BASIC=7', /BASIC must be from 0 to 6/],
  ['BASIC=3 FREQ=often', /FREQ needs a whole number/],
])('RPTRST with %s is refused', (mnemonics, cause) => {
  const problems = problemsOf(deckText({ SCHEDULE: `RPTRST\n${mnemonics} /` }));
  expect(problems).toMatchObject([{ cause: expect.stringMatching(cause), line: expect.any(Number) }]);
});
