// Streamlines against the fully implicit method: `npm run bench -- streamlines [gas] [water] [threads] [CASE.DATA]`.
// `gas` is an invented flood of 100,000 cells, and `water` takes the deck, a waterflood such as SPE10K. `threads` times
// the transport of the deck, or else of the gas flood, on one thread and on two.
import fs from 'node:fs';
import path from 'node:path';
import { runCase, runDeck } from '../dist/src/index.js';
import { gasFlood } from './gas-flood.mjs';
import { rounded, scratchDirectory } from './support.mjs';

const PARTS = ['gas', 'water', 'threads'];
const words = process.argv.slice(2);
const named = words.filter((word) => PARTS.includes(word));
const parts = named.length > 0 ? named : PARTS;
const waterflood = words.find((word) => !PARTS.includes(word));

const oil = ({ summary }) => summary.get('FOPT').values.at(-1);

function finished(title, deck, result) {
  const { failure, seconds, massBalanceError, cells } = result.statistics;
  if (failure) throw new Error(failure);
  const figures = `${rounded(seconds.total, 1)} s, oil ${oil(result).toPrecision(5)}, mass error ${massBalanceError.toPrecision(1)}`;
  console.log(`${path.basename(deck)}, ${cells} cells, ${title}: ${figures}`);
  return result;
}

async function byStreamlines(deck, threads) {
  const result = await runCase({ kind: 'sequential', deck, transport: { method: 'streamlines' } }, { threads });
  return finished(`streamlines on ${threads}`, deck, result.deck);
}

async function race(deck) {
  const lines = await byStreamlines(deck, 2);
  const implicit = finished('fully implicit on 2', deck, await runDeck(deck, { threads: 2 }));
  console.table({
    'times as fast': rounded(implicit.statistics.seconds.total / lines.statistics.seconds.total),
    'oil differs, %': rounded(100 * (oil(lines) / oil(implicit) - 1)),
    'mass error, %': rounded(100 * lines.statistics.massBalanceError, 4),
  });
}

/** A shared machine's speed drifts, so the runs alternate for half a minute, and each count's best is taken. */
async function compareThreads(deck) {
  const runs = [[], []];
  for (const end = performance.now() + 30_000; performance.now() < end; ) {
    for (const [k, own] of runs.entries()) own.push((await byStreamlines(deck, k + 1)).statistics.seconds);
  }
  const rows = [['transport'], ['transport', 'mapping', 'segregation']].map((phases) => {
    const [one, two] = runs.map((own) =>
      Math.min(...own.map((seconds) => phases.reduce((sum, phase) => sum + seconds[phase], 0))),
    );
    return {
      phases: phases.join(', '),
      '1 thread': rounded(one),
      '2 threads': rounded(two),
      'times as fast': rounded(one / two),
    };
  });
  console.table(rows);
}

const gas = path.join(scratchDirectory(), 'GASFLOOD.DATA');
fs.writeFileSync(gas, gasFlood([100, 100, 10]));
if (parts.includes('gas')) await race(gas);
if (parts.includes('water')) {
  if (waterflood) await race(waterflood);
  else console.log('Skipped: the waterflood needs a deck, such as SPE10K.');
}
if (parts.includes('threads')) await compareThreads(waterflood ?? gas);
