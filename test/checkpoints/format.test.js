import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CheckpointError, runDeck } from '../../dist/src/index.js';
import { encodeCheckpoint, readCheckpoint } from '../../dist/src/output/checkpoints/format.js';
import { CheckpointWriter } from '../../dist/src/output/checkpoints/writer.js';
import { fromRoot } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';
import { reportTable, vectorsBeyond } from '../support/tables.js';

const FIXTURE = fromRoot('test/checkpoints/version-1');
const fixtureBytes = () => fs.readFileSync(path.join(FIXTURE, 'SMALL.checkpoint'));

function read(directory, bytes) {
  const file = path.join(directory, 'CASE.checkpoint');
  fs.writeFileSync(file, bytes);
  return readCheckpoint(file);
}

test('numbers, text and arrays come back exactly', () => {
  const directory = scratchDirectory();
  const leaf = fc.oneof(fc.double(), fc.string(), fc.boolean(), fc.float64Array(), fc.float32Array(), fc.int32Array());
  const sections = fc.record({ one: leaf, many: fc.array(leaf) }, { noNullPrototype: true });
  const property = fc.property(sections, (saved) => {
    expect(read(directory, Buffer.concat(encodeCheckpoint(saved)))).toEqual(saved);
  });
  fc.assert(property, { seed: 1 });
});

test('any changed bit and any cut is refused', () => {
  const [directory, good] = [scratchDirectory(), fixtureBytes()];
  const property = fc.property(fc.nat(good.length - 1), fc.nat(7), (at, bit) => {
    const flipped = Buffer.from(good);
    flipped[at] ^= 1 << bit;
    for (const bytes of [flipped, good.subarray(0, at)]) expect(() => read(directory, bytes)).toThrow(CheckpointError);
  });
  fc.assert(property, { seed: 2 });
});

test('a later format is refused by name', () => {
  const body = fixtureBytes().subarray(0, -32);
  body.writeUInt32LE(2, 8);
  const bytes = Buffer.concat([body, createHash('sha256').update(body).digest()]);
  expect(() => read(scratchDirectory(), bytes)).toThrow(/format version 2, which needs a later Permea/);
});

test('when the disk falls behind, the newest checkpoint is the one that stays', async () => {
  const file = path.join(scratchDirectory(), 'CASE.checkpoint');
  const writer = new CheckpointWriter(file);
  for (const step of [1, 2, 3]) writer.add(encodeCheckpoint({ step }), []);
  await writer.settle();
  expect(readCheckpoint(file)).toEqual({ step: 3 });
  expect(fs.readdirSync(path.dirname(file))).toEqual(['CASE.checkpoint']);
});

// Every release must pass this with these very files: never write them again.
test('a checkpoint of format version 1 still resumes', async () => {
  const outputDirectory = scratchDirectory();
  fs.cpSync(FIXTURE, outputDirectory, { recursive: true });
  const deck = path.join(FIXTURE, 'SMALL.DATA');
  const starts = [];
  const resumed = await runDeck(deck, { outputDirectory, resume: true, onResume: (from) => starts.push(from.steps) });
  expect(starts).toEqual([12]);
  expect(resumed.statistics.massBalanceError).toBeLessThan(1e-5);
  expect(vectorsBeyond(0.01, reportTable(resumed), reportTable(await runDeck(deck)))).toEqual([]);
});
