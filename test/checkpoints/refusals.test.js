import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CheckpointError, runDeck } from '../../dist/src/index.js';
import { permea } from '../cli/permea.js';
import { OWN_DECKS } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';
import { deckWithAllFiles, resultsIn } from './runs.js';

/** A run that has stopped after its first time step. */
async function stoppedRun(name) {
  const [deck, outputDirectory] = [deckWithAllFiles(name), scratchDirectory()];
  await runDeck(deck, { threads: 1, outputDirectory, signal: AbortSignal.abort() });
  return { deck, outputDirectory, checkpoint: path.join(outputDirectory, `${name}.checkpoint`) };
}

test('changed input and damaged files are refused, and nothing is touched', async () => {
  const { deck, outputDirectory, checkpoint } = await stoppedRun('GROUPS');
  const before = resultsIn(outputDirectory);
  const resume = (options) => runDeck(deck, { threads: 1, outputDirectory, resume: true, ...options });
  async function whileChanged(file, change, check) {
    const original = fs.readFileSync(file);
    fs.writeFileSync(file, change(original));
    await check();
    fs.writeFileSync(file, original);
  }
  const refuses = (pattern) => () => expect(resume()).rejects.toThrow(pattern);

  await whileChanged(deck, (text) => `-- edited\n${text}`, refuses(/deck has changed .* in GROUPS\.DATA/));
  const include = path.join(path.dirname(deck), 'include/BOX.INC');
  await whileChanged(include, (text) => `${text}\n`, refuses(/deck has changed .* in BOX\.INC/));
  await expect(resume({ solver: { method: 'bicgstab' } })).rejects.toThrow(/solver\.method .* to bicgstab/);
  await expect(resume({ refine: [2, 1, 1] })).rejects.toThrow(/refine has changed/);
  await expect(resume({ vtk: true })).rejects.toThrow(CheckpointError);
  await whileChanged(
    checkpoint,
    (bytes) => bytes.subarray(0, -1),
    () => {
      const { status, stderr } = permea('run', deck, '--out', outputDirectory, '--resume');
      expect(stderr).toMatch(/^error: cannot resume from .*GROUPS\.checkpoint: it is damaged or cut short/m);
      expect(status).toBe(2);
    },
  );
  expect(resultsIn(outputDirectory)).toEqual(before);

  await resume({ checkpointEvery: 0 });
  const restarts = path.join(outputDirectory, 'GROUPS.UNRST');
  await whileChanged(restarts, (bytes) => bytes.subarray(1), refuses(/GROUPS\.UNRST is cut short/));
  // A run from the beginning must not leave a checkpoint of other results.
  await runDeck(deck, { threads: 1, outputDirectory });
  expect(fs.existsSync(checkpoint)).toBe(false);
});

test('unusable options are refused', async () => {
  await expect(runDeck(OWN_DECKS.WAG, { resume: true })).rejects.toThrow(/need an outputDirectory/);
  await expect(runDeck(OWN_DECKS.WAG, { checkpointEvery: Number.NaN })).rejects.toThrow(/number of seconds/);
  expect(permea('run', OWN_DECKS.WAG, '--checkpoint-every', 'soon').status).toBe(2);
});

test('a full disk ends the run, and the last checkpoint is kept', async ({ skip }) => {
  skip(!fs.existsSync('/dev/full'), 'this system has no device that is always full');
  const { deck, outputDirectory, checkpoint } = await stoppedRun('WATER');
  const good = fs.readFileSync(checkpoint);
  fs.symlinkSync('/dev/full', `${checkpoint}.partial`);
  const args = ['run', deck, '--out', outputDirectory, '--resume', '--checkpoint-every', '0'];
  expect(permea(...args)).toMatchObject({ status: 1, stderr: `error: cannot write ${checkpoint}: the disk is full\n` });
  expect(fs.readFileSync(checkpoint).equals(good)).toBe(true);
  expect(fs.existsSync(`${checkpoint}.partial`)).toBe(false);
  expect(permea(...args).status).toBe(0);
});
