// Writes docs/keywords.md from the reader's keyword tables. Run `npm run build` first.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { NEEDLESS_KEYWORDS, REPORT_KEYWORDS, SOLVER_KEYWORDS } from '../dist/src/input/keywords/ignored.js';
import { SUPPORTED_TABLES } from '../dist/src/input/keywords/index.js';
import { names, SECTIONS } from '../dist/src/input/keywords/keyword.js';
import { UNSUPPORTED_KEYWORDS } from '../dist/src/input/keywords/unsupported.js';

export const PAGE_PATH = fileURLToPath(new URL('../docs/keywords.md', import.meta.url));

const listed = (keywords) => keywords.map((name) => `\`${name}\``).join(', ');
const table = (heading, rows) => [heading, ['---', '---'], ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n');
const passedOver = (why, { keywords }) => [why, listed(Object.keys(keywords).sort())];

/** A keyword is listed under its sections together, and shares a row with any that mean the same. */
function supportedSections() {
  const order = (sections) => 10 * SECTIONS.indexOf(sections[0]) + sections.length;
  const groups = new Map();
  for (const { sections, keywords } of SUPPORTED_TABLES.toSorted((a, b) => order(a.sections) - order(b.sections))) {
    const rows = groups.get(sections.join(', ')) ?? new Map();
    groups.set(sections.join(', '), rows);
    for (const [name, { description }] of Object.entries(keywords)) {
      rows.set(description, [...(rows.get(description) ?? []), name]);
    }
  }
  return [...groups].flatMap(([title, rows]) => [
    `## ${title}`,
    table(
      ['keyword', 'meaning'],
      [...rows].map(([description, keywords]) => [listed(keywords), description]),
    ),
  ]);
}

export function keywordsPage() {
  const blocks = [
    '# Keywords',
    '<!-- Written by `node scripts/keywords-page.mjs` from the tables in src/input/keywords. -->',
    'Keywords are listed under the sections that they may stand in. [Decks](decks.md) covers the syntax, `INCLUDE`,\n' +
      '`PATHS`, `SKIP`, `ENDINC` and `END`, and [Running Permea](running.md) the summary vectors.',
    ...supportedSections(),
    '## Passed over',
    'These cannot change the answer, and are accepted in any section.',
    table(
      ['kind', 'keywords'],
      [
        passedOver('sizes and settings that Permea has no need of; no warning', NEEDLESS_KEYWORDS),
        passedOver('reports; one warning, which also covers region sets such as `FIPZONE`', REPORT_KEYWORDS),
        passedOver("other programs' solvers; the same warning", SOLVER_KEYWORDS),
      ],
    ),
    '## Not supported',
    'Each of these is an error, as is any keyword that this page does not list.',
    table(
      ['feature', 'keywords'],
      Object.entries(UNSUPPORTED_KEYWORDS).map(([feature, list]) => [feature, listed(names(list))]),
    ),
  ];
  return `${blocks.join('\n\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PAGE_PATH, keywordsPage());
