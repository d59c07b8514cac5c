// A compositional deck on one thread and on two: `npm run bench -- compositional [CASE.DATA IxJxK DAYS THREADS]`.
// THREADS such as 2,1,2,1,2,1 repeats the runs in turn, which evens out the drift of a shared machine.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import { average } from '../dist/src/common/arithmetic.js';
import { refinement } from '../dist/src/input/model/refinement.js';
import { readDeck } from '../dist/src/input/read-deck.js';
import { simulate } from '../dist/src/reservoir/simulate.js';
import { rounded, skip } from './support.mjs';

const SPE5 = fileURLToPath(new URL('../../shared/decks/spe5/SPE5.DATA', import.meta.url));
const [deck = SPE5, factors = '10x10x10', days = '730.5', threadCounts = '2,1'] = process.argv.slice(2);
if (!fs.existsSync(deck)) skip('a compositional deck, such as SPE5');

const rows = [];
for (const threads of threadCounts.split(',').map(Number)) {
  const start = performance.now();
  const { model } = readDeck(deck, { refine: refinement(factors.split('x').map(Number)) });
  const { reportSteps } = model.schedule;
  const last = reportSteps.findIndex(({ endTime }) => endTime >= days * 86_400);
  const kept = [...reportSteps.slice(0, last), { ...reportSteps[last], endTime: days * 86_400 }];
  const result = await simulate({ ...model, schedule: { ...model.schedule, reportSteps: kept } }, { threads });
  if (result.failure) throw new Error(result.failure);
  const flashing = result.ranks.map(({ seconds, waitingSeconds }) => seconds.flash - waitingSeconds.flash);
  rows.push({
    cells: model.grid.cellCount,
    threads,
    seconds: rounded((performance.now() - start) / 1000, 1),
    steps: result.steps,
    Newton: result.newtonIterations,
    linear: result.linearIterations,
    'mass error': result.massBalanceError.toExponential(1),
    'flash seconds by rank': flashing.map((seconds) => seconds.toFixed(1)).join(' '),
    'peak GB so far': rounded(process.resourceUsage().maxRSS / 1e6, 1),
  });
  console.log(`${threads} of ${threadCounts} threads: ${rows.at(-1).seconds} s`);
}
console.table(rows);
const meanSeconds = (count) => average(rows.filter(({ threads }) => threads === count).map(({ seconds }) => seconds));
const counts = new Set(rows.map(({ threads }) => threads));
if (counts.delete(1)) {
  for (const count of counts)
    console.log(`${count} threads are ${rounded(meanSeconds(1) / meanSeconds(count))} times as fast as 1`);
}
