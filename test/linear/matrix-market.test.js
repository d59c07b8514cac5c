import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../dist/src/index.js';
import { readMatrix, readVector } from '../../dist/src/linear-library.js';
import { writeVector } from '../../dist/src/output/vector-file.js';
import { scratchDirectory } from '../support/scratch.js';
import { dense } from './reference.js';
import { randomVector } from './systems.js';

const banner = (kind = 'coordinate real general') => `%%MatrixMarket matrix ${kind}\n`;

function fileOf(contents, file = path.join(scratchDirectory(), 'A.mtx')) {
  fs.writeFileSync(file, contents);
  return file;
}

test.each([
  [`${banner()}% note\n\n2 2 4\n1 1 1.5\r\n\t2  1 -2D1\n% note\n2 2 +.25e1\n1 1 1`, [2.5, 0, -20, 2.5]],
  [`${banner('coordinate integer symmetric')}2 2 2\n1 1 4\n2 1 3\n`, [4, 3, 3, 0]],
  [`${banner('Coordinate Real Skew-Symmetric')}2 2 1\n2 1 3\n`, [0, -3, 3, 0]],
  [`${banner('array real general')}2 2\n1\n2\n3\n4\n`, [1, 3, 2, 4]],
  [`${banner('array real symmetric')}2 2\n1\n2\n3\n`, [1, 2, 2, 3]],
  [`${banner('array real skew-symmetric')}3 3\n1\n2\n3\n`, [0, -1, -2, 1, 0, -3, 2, 3, 0]],
])('reads %j, plain or gzipped', (text, expected) => {
  for (const contents of [text, gzipSync(text)]) expect(dense(readMatrix(fileOf(contents))).flat()).toEqual(expected);
});

test.each([
  ['', /A\.mtx: a Matrix Market file starts with/],
  ['1 1 1\n', /:1: a Matrix Market file starts with/],
  [banner('coordinate complex general'), /:1: the values must be real or integer, not 'complex'/],
  [`${banner()}% only\n`, /:2: the file ends before/],
  [`${banner()}2 3 3\n`, /:2: the matrix must be square/],
  [`${banner()}2 2\n`, /:2: the number of entries is missing/],
  [`${banner()}9 9 1\n1 1 1\n`, /:2: .* rows empty/],
  [`${banner('array real general')}900000 900000\n`, /:2: .* do not fit/],
  [`${banner()}2 2 2\n1 1 1\n0 1 1\n`, /:4: the row must be a whole number from 1 to 2, not 0/],
  [`${banner()}2 2 2\n1 1.5 1\n`, /:3: the column must be a whole number/],
  [`${banner()}1 1 1\n1 1 NaN\n`, /:3: the value must be a finite number, not 'NaN'/],
  [`${banner()}1 1 1\n1 1 1e999\n`, /:3: the value must be a finite number/],
  [`${banner()}1 1 1\n1 1 1,5\n`, /:3: the value must be a finite number/],
  [`${banner()}1 1 1\n1 1 1 0\n`, /:3: '0' is one item too many/],
  [`${banner()}2 2 2\n1 1 1\n`, /:3: the file ends after 1 of its 2 entries/],
  [`${banner()}1 1 1\n1 1 1\n1 1 1\n`, /:4: there are more entries/],
  [`${banner('coordinate real symmetric')}2 2 2\n2 1 1\n1 2 1\n`, /:4: .* only one triangle/],
])('refuses %j', (text, message) => {
  expect(() => readMatrix(fileOf(text))).toThrow(message);
});

test('numbers are read exactly as JavaScript reads them', () => {
  const file = fileOf('');
  const number = fc.oneof(
    fc.double({ noNaN: true, min: -1e300, max: 1e300 }),
    fc.integer().map((n) => n / 1000),
  );
  const text = fc.tuple(number, fc.integer({ min: 1, max: 21 })).map(([value, digits]) => value.toPrecision(digits));
  const property = fc.property(fc.array(text, { minLength: 50 }), (texts) => {
    fileOf(`${banner('array real general')}${texts.length} 1\n${texts.join('\n')}`, file);
    expect([...readVector(file)]).toEqual(texts.map((text) => Number(text) + 0));
  });
  fc.assert(property, { seed: 1 });
});

test('a vector of several megabytes is written and read without loss', () => {
  const [file, vector] = [fileOf(''), randomVector(150_000)];
  writeVector(file, vector);
  expect(Buffer.from(readVector(file).buffer).equals(Buffer.from(vector.buffer))).toBe(true);
});

test('a damaged file is read or refused, and nothing else', () => {
  const text = `${banner('coordinate real symmetric')}3 3 4\n1 1 2.5\n2 1 -1e-1\n2 2 3\n3 3 1\n`;
  const file = fileOf('');
  const property = fc.property(
    fc.nat(text.length),
    fc.nat(4),
    fc.constantFrom('', ...'\n\0 %-.e9é'),
    (at, cut, insert) => {
      try {
        return readMatrix(fileOf(text.slice(0, at) + insert + text.slice(at + cut), file)).values.every(
          Number.isFinite,
        );
      } catch (error) {
        return error instanceof InputError;
      }
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});
