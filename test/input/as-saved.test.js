import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deckText, readParts, readText } from './deck-text.js';

const PORO = 'PORO\n0.1 0.15 0.2 0.25 0.3 0.35\n6*0.2 /\n';
const CLEAN = deckText({
  RUNSPEC: 'TITLE\nSmørbukk test',
  GRID: PORO,
  SUMMARY: 'FOPR\nFWPR\nWBHP\nP1 /',
  SCHEDULE: 'WELSPECS\nP1 G 1 1 1* OIL /\n/\nCOMPDAT\nP1 2* 1 2 OPEN /\n/\nWCONPROD\nP1 OPEN ORAT 100 4* 150 /\n/',
  steps: 'DATES\n1 JUL 2020 /\n/',
});
const essence = ({ model, summary, start, title }) => ({ model, summary, start, title });
const expected = essence(readText(CLEAN));
const utf16 = (text) => Buffer.from(text, 'utf16le');
const exceptTitle = (change) => CLEAN.replace(/^(?!Smør).+$/gm, change);

test.each([
  ['CRLF', CLEAN.replaceAll('\n', '\r\n')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['a byte-order mark', `\ufeff${CLEAN}`],
  ['UTF-16', utf16(`\ufeff${CLEAN}`)],
  ['big-endian UTF-16', utf16(`\ufeff${CLEAN}`).swap16()],
  ['UTF-16 without a mark', utf16(CLEAN)],
  ['Latin-1', Buffer.from(`-- 20 °C, Åsgard\n${CLEAN}`, 'latin1')],
  ['gzip', gzipSync(CLEAN)],
  ['tabs', exceptTitle((line) => `\t${line.replaceAll(' ', '\t')}\t`)],
  ['no-break spaces', exceptTitle((line) => line.replaceAll(' ', '\u00a0'))],
  ['commas', CLEAN.replace(/(\d) (?=\d)/g, '$1, ')],
  ['lower case', exceptTitle((line) => line.toLowerCase().replace('p1', 'P1'))],
  ['Fortran exponents', CLEAN.replace('4e-5', '4.0D-5').replace('0.15', '1.5d-1').replace('0.25 0.3', '+.25 3.E-01')],
  ['remarks after slashes', CLEAN.replace(/\/$/gm, "/ the well's 2/3")],
  ['remarks after keywords', CLEAN.replace('GRID', 'GRID ======').replace('\nPORO\n', '\nPORO  from logs\n')],
  ['comments', exceptTitle((line) => `${line}-- it's 1/2\n--\n`)],
  ['slashes against values', CLEAN.replaceAll(' /', '/')],
  ['spare slashes', CLEAN.replace('OIL\n', 'OIL\n/\n')],
  ['quoted and padded names', CLEAN.replace('P1 G', '\'P1      \' "G"').replaceAll('OPEN', "' OPEN'")],
  ["data on the keyword's line", CLEAN.replace('DIMENS\n', 'DIMENS ').replace('FOPR\n', 'FOPR ')],
  ...['JLY', "'July'", 'jul', '07'].map((month) => [`the month as ${month}`, CLEAN.replace('JUL', month)]),
  ['no final newline', CLEAN.trimEnd()],
  ['notes after END', `${CLEAN}END\nsee the report's page 3`],
  ['a skipped block', CLEAN.replace('PROPS', 'SKIP\nPORO\n12*0.9 /\nENDSKIP\nPROPS')],
])('%s', (_, text) => {
  expect(essence(readText(text))).toEqual(expected);
});

test.each([
  ["'include/poro.inc'", 'include/poro.inc', PORO],
  ['include/poro.inc', 'include/poro.inc', PORO.trimEnd()],
  ["'.\\include\\poro.inc'", 'include/poro.inc', PORO],
  ["'INCLUDE/Poro.INC'", 'include/poro.inc', utf16(`\ufeff${PORO}`)],
  ["'my maps/poro.inc.gz'", 'my maps/poro.inc.gz', gzipSync(PORO)],
  ['poro.inc', 'poro.inc.gz', gzipSync(PORO)],
  ["'$MAPS/poro.inc'", 'a/b/poro.inc', PORO],
])('an include named %s finds %s', (path, file, content) => {
  const text = CLEAN.replace(PORO, `INCLUDE\n${path} /\n`).replace('DIMENS', "PATHS\nMAPS 'a/b' /\n/\nDIMENS");
  expect(essence(readText(text, { [file]: content }))).toEqual(expected);
});

test('numbers in any notation and layout read as JavaScript reads them, across chunks of the file', () => {
  const number = fc
    .tuple(fc.double({ min: 1e-30, max: 1e6, noNaN: true }), fc.boolean(), fc.integer({ min: 0, max: 19 }), fc.nat(3))
    .map(([size, isNegative, digits, style]) => {
      const value = isNegative ? -size : size;
      return [
        `${value}`,
        value.toFixed(digits),
        value.toExponential(digits),
        value.toExponential(digits).replace('e', 'D'),
      ][style];
    });
  const separator = fc.constantFrom(' ', '\n', '\r\n', ',', '\t', '   ', ' -- 1 2 /\n', '--\n');
  const entries = fc.array(fc.tuple(fc.integer({ min: 1, max: 3 }), number, separator), {
    minLength: 20,
    maxLength: 40,
  });
  const COPIES = 400;
  const property = fc.property(entries, (run) => {
    const text = run.map(([count, value, gap]) => `${count > 1 ? `${count}*` : ''}${value}${gap}`).join('');
    const values = run.flatMap(([count, value]) => Array(count).fill(Number(value.replace('D', 'e'))));
    const size = COPIES * values.length;
    const geometry = `DX\n${size}*1 /\nDY\n${size}*1 /\nDZ\n${size}*1 /\nTOPS\n${size}*0 /`;
    const { depth } = readParts({ dimens: `${size} 1 1`, geometry, EDIT: `DEPTH\n${text.repeat(COPIES)}/` }).model.grid;
    const isOff = (read, cell) => !(Math.abs(read - values[cell % values.length]) <= 1e-15 * Math.abs(read));
    expect(depth.findIndex(isOff)).toBe(-1);
  });
  fc.assert(property, { seed: 2, numRuns: 25 });
});

test.each([
  ['a keyword with its data after one of no fixed shape', CLEAN.replace('DATES\n', 'SAVE\nDATES ')],
  ['a ruled section after an unsupported vector', CLEAN.replace('SCHEDULE', 'TCPU\nSCHEDULE =======')],
  [
    "a record and a remark on a keyword's line",
    CLEAN.replace('COMPDAT\nP1 2* 1 2 OPEN /', 'COMPDAT P1 2* 1 2 OPEN / top'),
  ],
  ['an unsupported vector between others on a line', CLEAN.replace('FOPR\nFWPR', 'FOPR FXYZ FWPR')],
])('nothing is lost from %s', (_, text) => {
  expect(text).not.toBe(CLEAN);
  expect(essence(readText(text))).toEqual(expected);
});

test.each(['', 'TCPU'])("a deck that asks for nothing it can have ('%s') gets the usual vectors", (SUMMARY) => {
  expect(readParts({ SUMMARY }).summary.map(({ keyword }) => keyword)).toEqual(expect.arrayContaining(['FOPR', 'FPR']));
});
