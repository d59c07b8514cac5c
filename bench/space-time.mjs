// Space-time refinement of its example beside the fully implicit engine, held to the finest steps and left to choose its own.
//   node bench/space-time.mjs [THREADS]
import fs from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { comparison, race } from './adaptive-decks.mjs';
import { scratchDirectory } from './support.mjs';

const threads = Number(process.argv[2] ?? 1);
const example = parse(fs.readFileSync(new URL('../examples/space-time.yaml', import.meta.url), 'utf8'));
const scratch = scratchDirectory();

function deckWith(name, steps) {
  const deck = path.join(scratch, name);
  fs.writeFileSync(deck, example.deck.replace('70*10 /', `${steps} /`));
  return deck;
}

const inputs = {
  'uniform, steps of 1.25 days': deckWith('FINE.DATA', '560*1.25'),
  'uniform, its own steps': deckWith('OWN.DATA', '70*10'),
  'space-time': example,
  'space-time, thresholdFactor 0.3': { ...example, thresholdFactor: 0.3 },
};
const runs = await race(Object.values(inputs), threads, 2);
console.table(Object.fromEntries(Object.keys(inputs).map((name, k) => [name, comparison(runs[k], runs[0])])));
