// Space-time refinement of its example beside the fully implicit engine, held to the finest steps and left to choose its own.
//   node bench/space-time.mjs [THREADS]
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { comparison, timed } from './adaptive-decks.mjs';
import { scratchDirectory } from './support.mjs';

const threads = Number(process.argv[2] ?? 1);
const example = parse(fs.readFileSync(new URL('../examples/space-time.yaml', import.meta.url), 'utf8'));
const scratch = scratchDirectory();

function deckWith(steps) {
  const deck = path.join(scratch, 'LAYER.DATA');
  fs.writeFileSync(deck, example.deck.replace('70*10 /', `${steps} /`));
  return deck;
}

const fine = await timed(deckWith('560*1.25'), threads, 2);
console.table({
  'uniform, steps of 1.25 days': comparison(fine, fine),
  'uniform, its own steps': comparison(await timed(deckWith('70*10'), threads, 2), fine),
  'space-time': comparison(await timed(example, threads, 2), fine),
  'space-time, thresholdFactor 0.3': comparison(await timed({ ...example, thresholdFactor: 0.3 }, threads, 2), fine),
});
