import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readSummary } from '../support/eclipse.js';
import { flowResults, OWN_DECKS } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';
import { readTable, vectorsBeyond } from '../support/tables.js';
import { BIN, copyOfExample, permea } from './permea.js';

function run(name, threads) {
  const directory = scratchDirectory();
  expect(permea('run', OWN_DECKS[name], '--threads', `${threads}`, '--out', directory).status).toBe(0);
  return path.join(directory, name);
}

const statisticsOf = (base) => JSON.parse(fs.readFileSync(`${base}.run.json`, 'utf8'));

test('results go beside the deck, with plain lines of progress', () => {
  const { deck, base } = copyOfExample('GASCAP');
  const { status, stdout, stderr } = permea('run', deck, '--threads', '2');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/^day [\d.]+ of 720, step 1\n/);
  expect(stdout).not.toContain('\u001b');

  const flow = readTable(flowResults('GASCAP'));
  expect(readSummary(base).get('TIME')).toEqual(flow.get('TIME'));
  expect(vectorsBeyond(0.01, readSummary(base), flow)).toEqual([]);
  expect(vectorsBeyond(1e-6, readTable(`${base}.csv`), readSummary(base))).toEqual([]);

  const statistics = statisticsOf(base);
  expect(statistics).toMatchObject({ cells: 1000, ranks: 2, steps: readTable(`${base}.csv`).get('TIME').length });
  expect(statistics.rankStatistics[0].cells + statistics.rankStatistics[1].cells).toBe(1000);
  expect(statistics.newtonIterations).toBeGreaterThanOrEqual(statistics.steps);
  expect(statistics.linearIterations).toBeGreaterThanOrEqual(statistics.steps);
  expect(statistics.massBalanceError).toBeLessThan(1e-5);
  expect(Object.keys(statistics.seconds)).toEqual(expect.arrayContaining(['read', 'total']));
});

test('the same deck and thread count give the same bytes', () => {
  const [first, second] = [run('CONTROLS', 3), run('CONTROLS', 3)];
  for (const extension of ['SMSPEC', 'UNSMRY', 'csv']) {
    expect(fs.readFileSync(`${second}.${extension}`).equals(fs.readFileSync(`${first}.${extension}`)), extension).toBe(
      true,
    );
  }
});

test.each(['GASCAP', 'WAG', 'CONTROLS'])('%s on 1 and 5 threads agrees within 0.3 percent', (name) => {
  expect(vectorsBeyond(0.003, readSummary(run(name, 5)), readSummary(run(name, 1)))).toEqual([]);
});

test('a run that cannot converge exits 1, names the cell and well, and keeps its results', () => {
  // The first gas slug, on day 120, is forced in at up to a billion psi.
  const { deck, base } = copyOfExample('WAG', (text) => text.replace('RATE 2600 1* 5000', 'RATE 1E9 1* 1E9'));
  const { status, stderr } = permea('run', deck, '--threads', '2');
  expect(stderr).toMatch(/^error: .*cell \(\d+, \d+, \d+\)/);
  expect(stderr).toContain('INJECTOR');
  expect(status).toBe(1);
  expect(stderr).toBe(`error: ${statisticsOf(base).failure}\n`);
  expect(fs.readFileSync(`${base}.html`, 'utf8')).toContain(JSON.stringify(statisticsOf(base).failure));
  expect(readSummary(base).get('FWIT')[11]).toBeCloseTo(120 * 2200, 0);
  expect(readTable(`${base}.csv`).get('TIME')).toContain(120);
});

test('an impossible thread count exits 2', () => {
  const { deck } = copyOfExample('GASCAP');
  expect(permea('run', deck, '--threads', '100000')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/threads/),
  });
});

test('an output directory that cannot be made exits 2 before the first step', () => {
  const { deck } = copyOfExample('GASCAP');
  expect(permea('run', deck, '--out', deck)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: `error: cannot write ${deck}: a file of that name is in the way\n`,
  });
});

test.skipIf(process.platform === 'win32')('running out of space exits 1 and leaves whole records', () => {
  const { deck, base } = copyOfExample('GASCAP');
  const limited = ['-c', 'ulimit -f 8; exec "$@"', 'bash', process.execPath, BIN, 'run', deck];
  const { status, stderr } = spawnSync('bash', limited, { encoding: 'utf8' });
  expect(stderr).toMatch(/^error: cannot write .*GASCAP\.\w+: the file has reached the size limit\n$/);
  expect(status).toBe(1);
  expect(readSummary(base).get('TIME')[0]).toBe(15);
  expect(fs.readFileSync(`${base}.csv`, 'utf8')).toMatch(/\n$/);
});
