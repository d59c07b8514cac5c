// The linear solver's kernels against the memory's bandwidth: the bytes that each must move in a second, beside those
// of a streaming triad in the same run. Every thread has a million rows of its own.
//   node bench/kernels.mjs [THREADS ...]     by default one thread, then all cores at once
import os from 'node:os';
import { runRanks } from '../dist/src/parallel/run-ranks.js';
import { rounded } from './support.mjs';

const BYTES_PER_THREAD = 1e9;
const most = Math.max(1, Math.min(os.availableParallelism(), Math.floor(os.freemem() / BYTES_PER_THREAD)));

for (const threads of process.argv.length > 2 ? process.argv.slice(2).map(Number) : new Set([1, most])) {
  const ranks = await runRanks(new URL('kernels-rank.mjs', import.meta.url), threads);
  const total = (task) => ranks.reduce((sum, tasks) => sum + tasks[task].bytes / tasks[task].seconds, 0);
  const rows = ranks[0].map(({ name, seconds }, task) => [
    name,
    {
      ms: rounded(1e3 * seconds),
      'GB/s': rounded(total(task) / 1e9),
      '% of triad': rounded((100 * total(task)) / total(0), 0),
    },
  ]);
  console.log(threads === 1 ? 'One thread' : `${threads} threads at once`);
  console.table(Object.fromEntries(rows));
}
