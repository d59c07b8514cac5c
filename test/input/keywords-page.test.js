import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { NEEDLESS_KEYWORDS, REPORT_KEYWORDS, SOLVER_KEYWORDS } from '../../dist/src/input/keywords/ignored.js';
import { SUPPORTED_TABLES } from '../../dist/src/input/keywords/index.js';
import { UNSUPPORTED_FEATURES } from '../../dist/src/input/keywords/unsupported.js';
import { keywordsPage, PAGE_PATH } from '../../scripts/keywords-page.mjs';

test('docs/keywords.md is current; `node scripts/keywords-page.mjs` rewrites it', () => {
  expect(readFileSync(PAGE_PATH, 'utf8')).toBe(keywordsPage());
});

test('no keyword is in two tables', () => {
  const tables = [...SUPPORTED_TABLES, NEEDLESS_KEYWORDS, REPORT_KEYWORDS, SOLVER_KEYWORDS];
  const names = [...tables.flatMap(({ keywords }) => Object.keys(keywords)), ...UNSUPPORTED_FEATURES.keys()];
  expect(names.filter((name, index) => names.indexOf(name) !== index)).toEqual([]);
});
