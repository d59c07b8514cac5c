import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { InputError, runDeck, runEnsemble } from '../../dist/src/index.js';
import { copyOfExample, permea } from '../cli/permea.js';
import { OWN_DECKS } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';
import { readTable } from '../support/tables.js';

// The first gas slug is forced in at up to a billion psi.
const diverging = () => copyOfExample('WAG', (text) => text.replace('RATE 2600 1* 5000', 'RATE 1E9 1* 1E9')).deck;

test('decks that fail do not stop the rest, namesakes are kept apart, and the worst status counts', () => {
  const out = scratchDirectory();
  const misspelt = copyOfExample('WATER', (text) => text.replace(/^DIMENS/m, 'DIMENZ')).deck;
  const namesake = path.join(scratchDirectory(), 'gascap.data');
  fs.copyFileSync(OWN_DECKS.AQUIFER, namesake);
  const decks = [misspelt, diverging(), OWN_DECKS.GASCAP, namesake];
  const { status, stdout, stderr } = permea('run', ...decks, '--threads', '2', '--out', out);
  expect(status).toBe(2);
  expect(stderr).toMatch(/^error: .*WATER\.DATA:\d+: .*DIMENZ/m);
  expect(stderr).toMatch(/^error: .*WAG\.DATA: no step from day/m);
  const rows = stdout.trimEnd().split('\n').slice(-4);
  expect(rows.map((row) => row.split(/ {2,}/)[1])).toEqual(['bad input', 'not converged', 'done', 'done']);
  expect(readTable(path.join(out, 'GASCAP-3/GASCAP.csv')).get('TIME').at(-1)).toBe(720);
  expect(readTable(path.join(out, 'gascap-4/gascap.csv')).has('AAQT:1')).toBe(true);
  expect(fs.existsSync(path.join(out, 'WAG.csv'))).toBe(true);
});

test('without --out results go beside each deck, and resuming does not run a finished one again', () => {
  const copies = [copyOfExample('WATER'), copyOfExample('WATER')];
  const decks = copies.map(({ deck }) => deck);
  expect(permea('run', ...decks).status).toBe(0);
  const first = fs.readFileSync(`${copies[1].base}.csv`, 'utf8');
  const { status, stdout } = permea('run', ...decks, '--resume');
  expect(status).toBe(0);
  expect(stdout.match(/Resuming from day ([\d.]+) of \1,/g)).toHaveLength(2);
  for (const { base } of copies) expect(fs.readFileSync(`${base}.csv`, 'utf8')).toBe(first);
  expect(permea('run', ...decks, '--mpi').status).toBe(2);
});

test('the library gives each deck the result of a run of its own, or its error', async () => {
  const ended = [];
  const onDone = (_, position) => ended.push(position);
  const members = await runEnsemble(['missing.DATA', OWN_DECKS.WATER], { threads: 1, onDone });
  expect(ended).toEqual([0, 1]);
  expect(members[0].error).toBeInstanceOf(InputError);
  expect(members[1].result.summary).toEqual((await runDeck(OWN_DECKS.WATER, { threads: 1 })).summary);
  expect(await runEnsemble([])).toEqual([]);
});

test('threads are shared out, and a signal stops the running decks and starts no more', async () => {
  async function stopped(count, threads) {
    const controller = new AbortController();
    const options = { threads, refine: [2, 2, 2], signal: controller.signal, onStep: () => controller.abort() };
    const members = await runEnsemble(Array(count).fill(OWN_DECKS.GASCAP), options);
    return members.map(({ result }) => result && [result.statistics.ranks, result.statistics.interrupted]);
  }
  expect(await stopped(2, 3)).toEqual([
    [2, true],
    [1, true],
  ]);
  expect(await stopped(2, 1)).toEqual([[1, true], undefined]);
});
