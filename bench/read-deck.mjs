// Time and peak memory of a process that reads a deck and builds its grid. Run `npm run build` first.
//   node bench/read-deck.mjs DECK [--flow]
// With --flow, OPM Flow's dry run is timed beside it, and the two grids are compared. That run also writes two files.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readDeck } from '../dist/src/input/read-deck.js';
import { differences, flowFigures, modelFigures, runFlowDry } from '../test/grid/flow-grid.js';

const [deck, option] = process.argv.slice(2);
const deckCase = readDeck(deck);
const seconds = performance.now() / 1000;
console.log({ cells: deckCase.model.grid.cellCount, seconds, peakMegabytes: process.resourceUsage().maxRSS >> 10 });

if (option === '--flow') {
  const folder = mkdtempSync(join(tmpdir(), 'permea-bench-'));
  try {
    const start = performance.now();
    runFlowDry(deck, folder);
    const flowSeconds = (performance.now() - start) / 1000;
    const figuresThatDiffer = differences(modelFigures(deckCase), flowFigures(deck, folder), 2e-5).length;
    console.log({ flowSeconds, timesFaster: flowSeconds / seconds, figuresThatDiffer });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
