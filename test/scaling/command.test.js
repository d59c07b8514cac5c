import fs from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { expect, test } from 'vitest';
import { measureScaling } from '../../dist/src/scaling-library.js';
import { permea } from '../cli/permea.js';
import { OWN_DECKS } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';

function readCsv(file) {
  const [names, ...rows] = fs
    .readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(names.map((name, column) => [name, row[column]])));
}

test('products on slabs move one layer each way across each cut', async () => {
  const { runs } = await measureScaling({ problem: 'matvec', grid: [7, 5, 12] }, { threads: [3, 1] });
  const ghosts = 2 * 2 * 7 * 5;
  expect(runs.map(({ threads, ghostCells, sentBytes }) => [threads, ghostCells, sentBytes])).toEqual([
    [1, 0, 0],
    [3, ghosts, 100 * 8 * ghosts],
  ]);
});

test("the Poisson problem takes the paper's 90 iterations, or a chosen solver's to convergence", async () => {
  const subject = { problem: 'poisson', grid: [30, 30, 30] };
  const [paper] = (await measureScaling(subject, { threads: [2] })).runs;
  expect(paper).toMatchObject({ linearIterations: 90, failure: undefined });
  expect(paper.relativeResidual).toBeLessThan(1e-6);
  // On a line of 20 points, a right-hand side of ones holds only the 10 even eigenvectors.
  const solver = { method: 'cg', preconditioner: 'none', tolerance: 1e-14 };
  const [exact] = (await measureScaling({ ...subject, grid: [20, 1, 1] }, { threads: [2], solver })).runs;
  expect(exact.linearIterations).toBe(10);
});

test('a weak study of a deck keeps the cells per thread, and its files agree', () => {
  const out = scratchDirectory();
  const flags = '--weak --threads 1,2 --refine 1x1x2 --report-steps 1 --timeline'.split(' ');
  const { status, stdout, stderr } = permea('scale', OWN_DECKS.WATERFLOOD, ...flags, '--out', out);
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/weak scaling[\s\S]*linearSolve/);
  const base = path.join(out, 'WATERFLOOD.weak');
  const [one, two] = readCsv(`${base}.csv`);
  expect(Number(two.cells)).toBe(2 * one.cells);
  expect(fs.readFileSync(`${base}.html`, 'utf8')).toContain('Weak scaling');
  const { traceEvents } = JSON.parse(fs.readFileSync(`${base}.2.trace.json`, 'utf8'));
  const phases = readCsv(`${base}.ranks.csv`).filter(({ threads }) => threads === '2');
  expect(new Set(phases.map(({ rank }) => rank)).size).toBe(2);
  for (const { rank, phase, seconds } of phases) {
    const slices = traceEvents.filter(({ name, tid }) => name === phase && tid === Number(rank) + 1);
    expect(slices.reduce((total, { dur }) => total + dur / 1e6, 0)).toBeCloseTo(Number(seconds), 3);
  }
});

test('counts above the cores are marked, and projections are labelled', () => {
  const above = availableParallelism() + 1;
  const { stdout } = permea(
    'scale',
    OWN_DECKS.WATERFLOOD,
    '--report-steps',
    '1',
    '--threads',
    `1,${above}`,
    '--out',
    scratchDirectory(),
  );
  expect(stdout).toMatch(new RegExp(`^${above}\\* +\\d+ +[\\d.]+ +- `, 'm'));
  expect(stdout).toMatch(/Projection, not a measurement: .* on 64/);
});

test('run writes a timeline with a track for each rank', () => {
  const out = scratchDirectory();
  expect(permea('run', OWN_DECKS.WATER, '--threads', '2', '--timeline', '--out', out).status).toBe(0);
  const { traceEvents } = JSON.parse(fs.readFileSync(path.join(out, 'WATER.trace.json'), 'utf8'));
  expect(traceEvents.filter(({ name }) => name === 'thread_name').map(({ args }) => args.name)).toEqual([
    'rank 0',
    'rank 1',
  ]);
  expect(traceEvents.some(({ name }) => name === 'waiting')).toBe(true);
});

test.each([
  ['--threads 1', /either a deck or --problem/],
  ['--problem poisson --threads 1,x', /whole number/],
  ['--problem poisson --weak --threads 2,3', /multiple of the lowest/],
  ['--problem matvec --grid 1x1x2 --threads 3', /cannot be shared/],
  ['--problem matvec --grid 9000x9000x9000', /machine's memory/],
  ['--problem matvec --solver method=cg', /takes no solver/],
])('scale %s exits 2', (flags, message) => {
  expect(permea('scale', ...flags.split(' '), '--out', scratchDirectory())).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});
