// Races Permea against OPM Flow on a deck: each whole process's time, and its peak memory added up over ranks.
//   node bench/flow.mjs [CASE.DATA] [--threads N] [--flow=FLAG ...]
// Flow gets a rank for each thread that Permea uses, and its default settings unless given flags such as
// --flow=--linear-solver=cpr. The race does not compare the results; the tests do.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { execute, isInstalled, onRanks, rounded, scratchDirectory, skip } from './support.mjs';

const GNU_TIME = '/usr/bin/time';
const fromRoot = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));

function measure(launcher, command) {
  const peaks = path.join(scratchDirectory(), 'peaks');
  const started = performance.now();
  execute([...launcher, GNU_TIME, '--append', `--output=${peaks}`, '--format=%M', ...command]);
  const seconds = (performance.now() - started) / 1000;
  const kibibytes = fs.readFileSync(peaks, 'utf8').trim().split('\n').map(Number);
  return { seconds, megabytes: (kibibytes.reduce((sum, peak) => sum + peak) * 1024) / 1e6 };
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { threads: { type: 'string' }, flow: { type: 'string', multiple: true, default: [] } },
});
if (!isInstalled('flow') || !isInstalled(GNU_TIME)) skip('OPM Flow and GNU time');
const [deck = fromRoot('examples/WATERFLOOD.DATA')] = positionals;

const out = scratchDirectory();
const threads = flags.threads ? ['--threads', flags.threads] : [];
const ours = measure([], [process.execPath, fromRoot('dist/src/cli/main.js'), 'run', deck, '--out', out, ...threads]);
const statistics = fs.readdirSync(out).find((file) => file.endsWith('.run.json'));
const { cells, ranks } = JSON.parse(fs.readFileSync(path.join(out, statistics), 'utf8'));
if (ranks > 1 && !isInstalled('mpirun')) skip('MPI, or --threads 1');
const flow = ['flow', deck, `--output-dir=${scratchDirectory()}`, '--threads-per-process=1', ...flags.flow];
const theirs = measure(ranks > 1 ? onRanks(ranks) : [], flow);

const describe = ({ seconds, megabytes }) => ({ seconds: rounded(seconds), 'peak MB': rounded(megabytes, 0) });
console.log(`${path.basename(deck)}: ${cells} cells, ${ranks === 1 ? 'one rank' : `${ranks} ranks`}`);
console.table({
  Permea: describe(ours),
  Flow: describe(theirs),
  'Flow / Permea': {
    seconds: rounded(theirs.seconds / ours.seconds),
    'peak MB': rounded(theirs.megabytes / ours.megabytes),
  },
});
