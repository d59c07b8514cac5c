// Rewrites flow-figures.jsonl. Needs OPM Flow: `node test/grid/record-flow-figures.js`.
import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { withFiles } from '../input/deck-text.js';
import { flowFigures, runFlowDry } from './flow-grid.js';
import { GRID_DECKS } from './grid-decks.js';

const lines = Object.entries(GRID_DECKS).map(([name, text]) => {
  const figures = withFiles({ 'CASE.DATA': text }, (path) => {
    runFlowDry(path, dirname(path));
    return flowFigures(path, dirname(path));
  });
  return `${JSON.stringify(name)}:${JSON.stringify(figures)}`;
});
writeFileSync(new URL('flow-figures.jsonl', import.meta.url), lines.map((line) => `{${line}}\n`).join(''));
