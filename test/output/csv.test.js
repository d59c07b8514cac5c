import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvLine } from '../../dist/src/output/csv.js';
import { parseCsv } from '../support/tables.js';

test('numbers are bare, negative ones too', () => {
  expect(csvLine([1, -2.5, 3e-9])).toBe('1,-2.5,3e-9\n');
});

test('separators and quotes in text are quoted', () => {
  expect(csvLine(['FOPR', 'BPR:1,1,3', 'W"1', 'A;=1'])).toBe('FOPR,"BPR:1,1,3","W""1","A;=1"\n');
});

test.each(['=1+1', '+1', '-A1', '@SUM(A1)', ' =1', '\tA'])('%j does not become a formula', (text) => {
  expect(parseCsv(csvLine([text]))).toEqual([[`'${text}`]]);
});

test('any text stays in its own field', () => {
  const text = fc.string({ unit: fc.constantFrom(...'Aé1,;"\n\r\t =-') }).map((rest) => `W${rest}`);
  const property = fc.property(fc.array(text, { minLength: 1 }), (fields) => {
    expect(parseCsv(csvLine(fields))).toEqual([fields]);
  });
  fc.assert(property, { seed: 1 });
});
