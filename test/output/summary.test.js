import { expect, test } from 'vitest';
import { ALL_VECTORS, isSupportedVector } from '../../dist/src/input/summary-vectors.js';
import { summaryColumns } from '../../dist/src/output/summary.js';
import { deckCase, stepReport } from './small-field.js';

function afterTenDays(request, units) {
  const column = summaryColumns(deckCase([request], units)).at(-1);
  column.record(stepReport(4, 4));
  return { ...column, value: column.record(stepReport(10, 6)) };
}

const first = { name: 'P1', index: 0 };
const shut = { name: 'P3', index: 3 };
const group = { name: 'G', group: 1 };

test.each([
  ['WOPR', first, 80],
  ['WOPT', first, 80 * 0.5 * 10],
  ['WWCT', first, 0.2],
  ['WGOR', first, 100],
  ['WBHP', first, 150],
  ['WMCTL', { name: 'P2', index: 1 }, 7],
  ['WGOR', shut, 0],
  ['WSTAT', shut, 3],
  ['GOPR', group, 40],
  ['GWPR', group, 10],
  ['GWIT', group, 1800],
  ['GOPR', { name: 'EMPTY', group: 3 }, 0],
  ['FLPR', {}, 100],
  ['FVPR', {}, 70 + 55],
  ['FVIR', {}, 180],
  ['FWCT', {}, 0.5],
  ['FGOR', {}, 4500 / 50],
  ['FMWPR', {}, 2],
  ['FPR', {}, (300 * 200 + 100 * 240) / 400],
  ['FPRP', {}, (200 + 240 + 2 * 300) / 4],
  ['RPR', { number: 3, index: 2 }, 300],
  ['FOIP', {}, 200],
  ['FOIPL', {}, 160],
  ['RGIPG', { number: 2, index: 1 }, 1000],
  ['BRS', { number: 1, index: 0 }, 90],
  ['MSUMNEWT', {}, 8],
  ['NLINEARS', {}, 2.5],
])('%s of %j is %d', (keyword, subject, expected) => {
  expect(afterTenDays({ keyword, ...subject }).value).toBeCloseTo(expected, 9);
});

test.each([
  ['WOPR', 'STB/DAY', 80 * 6.28981],
  ['WGPR', 'MSCF/DAY', 8000 * 0.0353147],
  ['WGOR', 'MSCF/STB', 100 / 178.1076],
  ['WBHP', 'PSIA', 150 * 14.50377],
])('%s in field units is in %s', (keyword, unit, expected) => {
  const column = afterTenDays({ keyword, ...first }, 'FIELD');
  expect(column.unit).toBe(unit);
  expect(column.value / expected).toBeCloseTo(1, 5);
});

test('labels name the well, region or cell, and a repeated request gives one column', () => {
  const requests = [
    { keyword: 'WOPR', ...first },
    { keyword: 'TIME' },
    { keyword: 'RPR', number: 2, index: 1 },
    { keyword: 'BPR', number: 23, index: 0 },
    { keyword: 'WOPR', ...first },
  ];
  const labels = summaryColumns(deckCase(requests)).map(({ label }) => label);
  expect(labels).toEqual(['TIME', 'YEARS', 'WOPR:P1', 'RPR:2', 'BPR:3,3,2']);
});

test('ALL asks only for vectors that exist', () => {
  expect([...ALL_VECTORS, 'WNONE'].filter((keyword) => !isSupportedVector(keyword))).toEqual(['WNONE']);
});
