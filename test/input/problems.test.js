import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readDeck } from '../../dist/src/input/read-deck.js';
import { deckText, problemsOf, WATER_OIL_PROPS } from './deck-text.js';

const WELL = 'WELSPECS\nPROD1 G 1 1 1* OIL /\n/\n';
const HERE = '-- here';
const props = (old, replacement) => ({ props: WATER_OIL_PROPS.replace(old, replacement) });
const markedLines = (text) => text.split('\n').flatMap((line, index) => (line.includes(HERE) ? index + 1 : []));

test.each([
  [{ GRID: `NTG ${HERE}\n11*1 /` }, 'NTG: expected 12 values, found 11'],
  [{ GRID: `NTG ${HERE}\n99999999999*1 /` }, 'expected 12 values, found 99999999999'],
  [{ GRID: `BOX\n1 1 1 1 1 2 /\nNTG ${HERE}\n3*1 /` }, 'expected 2 values for the current BOX, found 3'],
  [{ GRID: `PORO\n6*0.2\n0.2 O.2 4*0.2 / ${HERE}` }, "PORO: expected a number, found 'O.2'"],
  [{ GRID: `PORO\n6*0.2\n0.2 1e999 4*0.2 / ${HERE}` }, "found '1e999'"],
  [
    { GRID: `PORO\n6*0.2\n0.2 -0.1 ${HERE}\n4*0.2 /\nMULTIPLY\nPORO 2 /\n/` },
    'PORO must be from 0 to 1, but is -0.2 in cell (2, 1, 2)',
  ],
  [
    { GRID: `ADD\nPERMX -500 2 2 / ${HERE}\nPERMX 1 /\n/` },
    'PERMX must be zero or positive, but is -399 in cell (2, 1, 1) and 3 more',
  ],
  [{ GRID: `NTG ${HERE}\n12*1\nMULTX\n12*1 /` }, 'NTG: a slash is missing before MULTX'],
  [{ rock: `PORO\n12*0.2 /\nPERMX\n12*1 /\nPERMY\n12*1 /\nPREMZ ${HERE}\n12*1 /` }, 'PREMZ; did you mean PERMZ?'],
  [{ GRID: `EQUALS\nPORO 0.2 1 4 / ${HERE}\n/` }, 'EQUALS item 4: expected a whole number from 1 to 3, found 4'],
  [{ GRID: `MULTFLT\nF1 0 / ${HERE}\n/` }, "unknown fault 'F1'"],
  [{ GRID: `INCLUDE\n'absent.inc' / ${HERE}` }, "cannot find the file 'absent.inc'"],
  [{ GRID: `INCLUDE\n'CASE.DATA' / ${HERE}` }, 'circular include'],
  [{ GRID: `INCLUDE\n'.' / ${HERE}` }, 'it is not a file'],
  [{ GRID: `INCLUDE\n'cut.gz' / ${HERE}` }, 'unexpected end of file'],
  [{ dimens: `100000 100000 100 / ${HERE}` }, 'more than the limit of 100000000'],
  [{ phases: `OIL WATER ${HERE}` }, 'WATER needs a line of its own'],
  [{ RUNSPEC: `SATOPTS\nHYSTER / ${HERE}` }, 'hysteretic relative permeability is not supported'],
  [{ PROPS: `PORO ${HERE}\n12*0.2 /` }, 'PORO belongs in the GRID section, not in PROPS'],
  [props('0.6 0.3 0.2 0.1', `0.1 0.3 0.2 0.1 ${HERE}`), 'SWOF: water saturation is not monotonic'],
  [props('0.2 0 1 0.4', `0.2 0 1 ${HERE}`), 'SWOF: expected 2 or more rows of 4 values, found 11 values'],
  [props('200 5e-5 /', `200 5e-5 /\n100 1e-5 / ${HERE}`), "expected a keyword, found '100'"],
  [{ REGIONS: `SATNUM\n11*1 2 / ${HERE}` }, 'SATNUM must be a whole number from 1 to 1 (TABDIMS item 1)'],
  [{ solution: `PRESSURE\n12*200 /\nSWAT\n12*0.5 /\nSOIL ${HERE}\n12*0.6 /` }, 'add up to 1.1'],
  [{ SCHEDULE: `${WELL}WELOPEN\nPRDO1 SHUT / ${HERE}\n/` }, "unknown well 'PRDO1'; did you mean PROD1?"],
  [{ SCHEDULE: `${WELL}WELOPEN\n'PROD1 SHUT / ${HERE}\n/` }, 'a quote is not closed'],
  [{ SCHEDULE: `${WELL}WCONPROD\nPROD1 OPEN ORAT 1 4* 100 20 / ${HERE}\n/` }, 'item 11: a tubing-head pressure limit'],
  [{ SCHEDULE: `${WELL}WCONINJE\nPROD1 GAS OPEN RATE 1 / ${HERE}\n/` }, 'the run has no gas phase'],
  [{ SCHEDULE: `${WELL}COMPDAT\nPROD1 2* 1 1 OPEN 2* 0.2 1* -9 / ${HERE}\n/` }, 'its skin too negative'],
  [{ SCHEDULE: `WSEGVALV ${HERE}\nPROD1 2 /\n/` }, 'unknown or unsupported keyword WSEGVALV'],
  [{ SCHEDULE: `RPTRST ${HERE}\nBASIC=2\nTSTEP\n5 /` }, 'RPTRST: a slash is missing before TSTEP'],
  [{ SCHEDULE: `GRUPTREE\nA B /\nB A / ${HERE}\n/` }, 'a group cannot be under itself'],
  [{ steps: `DATES\n30 FEB 2020 / ${HERE}\n/` }, 'from 1 to 29, found 30'],
  [{ steps: `DATES\n1 FEB 2019 / ${HERE}\n/` }, 'time must move forwards'],
  [{ steps: `TSTEP\n2000000000*1 / ${HERE}` }, 'longer than the limit of 100000 items'],
  [{ steps: `TSTEP ${HERE}\n10 10` }, 'the file ends before the closing slash'],
])('one problem, at its line: %# %j', (parts, cause) => {
  const text = deckText(parts);
  const problems = problemsOf(text, { 'cut.gz': gzipSync('NTG\n12*1 /').subarray(0, 15) });
  expect(problems).toEqual([
    { file: expect.stringMatching(/CASE.DATA$/), line: markedLines(text)[0], cause: expect.stringContaining(cause) },
  ]);
});

test('problems in every section are listed at once', () => {
  const text = deckText({
    GRID: `NTG ${HERE}\n5*1 /\nPORO\n-1 11*0.2 / ${HERE}\nMULTXX ${HERE}\n12*1 /`,
    ...props('1 1 0 0', `1 0.1 0 0 ${HERE}\n`),
    REGIONS: `EQLNUM\n12*3 / ${HERE}`,
    solution: `EQUIL\n2000 high / ${HERE}`,
    SCHEDULE: `${WELL}COMPDAT\nX 2* 1 1 / ${HERE}\nPROD1 2* 1 3 / ${HERE}\n/`,
  });
  expect(problemsOf(text).map(({ line }) => line)).toEqual(markedLines(text));
});

test('a problem in an include names that file, and counts CRLF lines once', () => {
  const problems = problemsOf(deckText({ GRID: 'INCLUDE\nntg.inc /' }), { 'ntg.inc': 'NTG\r\n6*1\r\n5*1 x /\r\n' });
  expect(problems).toMatchObject([{ file: expect.stringMatching(/ntg.inc$/), line: 3 }]);
});

test('what a deck lacks is named', () => {
  const causes = problemsOf(deckText({ rock: 'PORO\n12*0.2 /', props: '', solution: '', steps: '' })).map(
    ({ cause }) => cause,
  );
  for (const keyword of ['PERMX', 'PVTW', 'PVDO', 'SWOF', 'DENSITY', 'EQUIL', 'TSTEP']) {
    expect(causes).toContainEqual(expect.stringMatching(`section needs .*${keyword}`));
  }
});

test('a missing or empty deck is one problem', () => {
  expect(() => readDeck('ABSENT.DATA')).toThrow(/^ABSENT.DATA: cannot read ABSENT.DATA: there is no such file$/);
  expect(problemsOf('-- nothing\n')).toMatchObject([{ cause: 'the file holds no keywords' }]);
});
