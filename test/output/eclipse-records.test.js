import fc from 'fast-check';
import { expect, test } from 'vitest';
import { integerArray, realArray, stringArray } from '../../dist/src/output/eclipse-records.js';
import { decodeArrays } from '../support/eclipse.js';

const SEEDED = { seed: 1, numRuns: 40 };

test('an array is a header record and a data record, big-endian', () => {
  const header = `00000010 ${Buffer.from('NUMS    ').toString('hex')} 00000002 ${Buffer.from('INTE').toString('hex')} 00000010`;
  const data = '00000008 00000001 fffffffe 00000008';
  expect(integerArray('NUMS', [1, -2]).toString('hex')).toBe(`${header}${data}`.replaceAll(' ', ''));
});

test('blocks hold 1,000 numbers or 105 strings, and an empty array has none', () => {
  const file = Buffer.concat([
    realArray('A', new Float64Array(2001)),
    integerArray('B', new Int32Array(1000)),
    stringArray('C', Array(106).fill('X')),
    integerArray('D', []),
  ]);
  expect(decodeArrays(file).map(({ blocks }) => blocks)).toEqual([[1000, 1000, 1], [1000], [105, 1], []]);
});

test('numbers read back, reals in single precision', () => {
  const property = fc.property(fc.array(fc.integer(), { maxLength: 2500, size: 'max' }), (items) => {
    const reals = items.map((item) => item / 7);
    const arrays = decodeArrays(Buffer.concat([integerArray('I', items), realArray('R', reals)]));
    expect(arrays.map((array) => array.items)).toEqual([items, reals.map(Math.fround)]);
  });
  fc.assert(property, SEEDED);
});

test('names of any length and script read back whole', () => {
  const name = fc.string({ unit: 'grapheme', maxLength: 12 }).map((text) => text.trimEnd());
  const property = fc.property(fc.array(name, { maxLength: 250, size: 'max' }), (items) => {
    expect(decodeArrays(stringArray('NAMES', items))[0].items).toEqual(items);
  });
  fc.assert(property, SEEDED);
});
