import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readCellWeights, readPartFile } from '../../dist/src/input/cell-lists.js';
import { InputError } from '../../dist/src/input/problems.js';
import { writePartFile } from '../../dist/src/output/metis-files.js';
import { permea } from '../cli/permea.js';
import { OWN_DECKS } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';

function scratchFile(text, name = 'parts') {
  const file = path.join(scratchDirectory(), name);
  if (text !== undefined) fs.writeFileSync(file, text);
  return file;
}
const results = (...args) => JSON.parse(permea('partition', ...args, '--json').stdout).results;

test('the table has a row for each method', () => {
  const { stdout, status } = permea('partition', '--grid', '16x4x4', '--parts', '2');
  expect(status).toBe(0);
  for (const method of ['hilbert-columns', 'hilbert', 'morton', 'bisection', 'slabs', 'graph']) {
    // Each half has 16 shared faces among its 9*4*4 + 2*8*5*4.
    expect(stdout).toMatch(new RegExp(`^${method} +1.000 +16 +3.45 +3.45 `, 'm'));
  }
});

test('--write gives a part on a line for each cell, i fastest, and follows cell weights', () => {
  const [file, weights] = [scratchFile(), scratchFile('3\n1\n1\n1\n3.0\n1\n1\n1e0\n')];
  permea(
    'partition',
    '--grid',
    '4x2x1',
    '--parts',
    '2',
    '--method',
    'slabs',
    '--cell-weights',
    weights,
    '--write',
    file,
  );
  expect(fs.readFileSync(file, 'utf8')).toBe('0\n1\n1\n1\n0\n1\n1\n1\n');
});

test("--write-graph gives METIS's format", () => {
  const file = scratchFile();
  expect(permea('partition', '--grid', '2x2x1', '--write-graph', file).status).toBe(0);
  expect(fs.readFileSync(file, 'utf8')).toBe('4 4\n2 3\n1 4\n1 4\n2 3\n');
});

test('gpmetis reads the graph, and reports the cut that we measure in its part file', ({ skip }) => {
  skip(Boolean(spawnSync('gpmetis').error), 'gpmetis is not installed');
  const graph = scratchFile();
  permea('partition', OWN_DECKS.WATERFLOOD, '--write-graph', graph);
  const { stdout } = spawnSync('gpmetis', [graph, '5'], { encoding: 'utf8' });
  const [ours, theirs] = results(OWN_DECKS.WATERFLOOD, '--method', 'graph', '--part-file', `${graph}.part.5`);
  expect(theirs.edgeCut).toBe(Number(/Edgecut: (\d+)/.exec(stdout)[1]));
  expect(ours.edgeCut).toBeLessThan(1.1 * theirs.edgeCut);

  const weights = scratchFile(fs.readFileSync(`${graph}.part.5`, 'utf8').replace(/\d+/g, '1$&.5'));
  const weighted = ['--edge-weights', 'transmissibility', '--cell-weights', weights];
  permea('partition', OWN_DECKS.WATERFLOOD, '--write-graph', graph, ...weighted);
  expect(spawnSync('graphchk', [graph], { encoding: 'utf8' }).stdout).toMatch(/format of the graph is correct/);
});

test("the drawing shows each part, and a file's name stays text", () => {
  const [file, drawing] = [scratchFile('0\n1\n2\n2\n', '<b>&.part'), scratchFile()];
  permea('partition', '--grid', '2x2x1', '--part-file', file, '--method', 'slabs', '--draw', drawing);
  const svg = fs.readFileSync(drawing, 'utf8');
  expect(new Set(svg.match(/part \d/g))).toEqual(new Set(['part 0', 'part 1', 'part 2']));
  expect(svg).toContain('&#60;b&#62;&#38;.part');
});

test.each([
  ['--parts 2', /either a deck or --grid/],
  ['--grid 4x4 --parts 2', /three cell counts/],
  ['--grid 4x4x1', /--parts is needed/],
  ['--grid 4x4x1 --parts 17', /from 1 to the 16 active cells/],
  ['--grid 9999x9999x9999 --parts 2', /cells at most/],
  ['--grid 4x4x1 --parts 2 --method peano', /unknown method 'peano'/],
  ['--grid 4x4x1 --parts 2 --run', /needs a deck/],
  ['--grid 4x4x1 --parts 2 --edge-weights transmissibility', /no transmissibilities/],
  ['--grid 4x4x1 --parts 2 --method slabs,graph --write parts', /takes one --method/],
])('%s is bad usage', (args, message) => {
  const { status, stderr } = permea('partition', ...args.split(' '));
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test.each([
  ['0\n1\nx\n', /parts:3: expected a part number from 0 to 2, not 'x'/],
  ['0\n-1\n1\n', /parts:2: .* not '-1'/],
  ['0\n0.5\n1\n', /parts:2: /],
  ['0\n1 1\n', /parts:2: /],
  ['0\n1\n4294967296\n', /parts:3: /],
  ['0\n1\n1\n0\n', /parts:4: there are more lines than the 3 active cells/],
  ['0\n1\n', /parts: there are 2 lines for 3 active cells/],
  ['1\n2\n2\n', /parts: part 0 has no cells/],
  [undefined, /parts: no such file/],
])('the part file %j is refused', (text, message) => {
  expect(() => readPartFile(scratchFile(text), 3)).toThrow(message);
});

test('a part file may have Windows line ends, padding and blank lines, but not another number of parts', () => {
  const file = scratchFile('\ufeff1\r\n 0 \r\n\r\n1');
  expect(readPartFile(file, 3)).toEqual({ partOf: Int32Array.of(1, 0, 1), parts: 2 });
  expect(() => readPartFile(file, 3, 3)).toThrow(/3 parts were asked for, but the file has 2/);
  expect(() => readCellWeights(file, 3)).toThrow(/parts:2: expected a positive weight/);
});

test('part files read back as written, and any other text is read or refused cleanly', () => {
  const file = scratchFile();
  const shuffled = fc.shuffledSubarray([...Array(120).keys()], { minLength: 120 });
  fc.assert(
    fc.property(shuffled, fc.string({ unit: fc.constantFrom(...'01\n\n.e- x') }), (partOf, text) => {
      writePartFile(file, Int32Array.from(partOf));
      expect([...readPartFile(file, 120).partOf]).toEqual(partOf);
      fs.writeFileSync(file, text);
      let outcome;
      try {
        outcome = [...readPartFile(file, 2).partOf];
      } catch (error) {
        return void expect(error).toBeInstanceOf(InputError);
      }
      expect(outcome).toEqual(text.trim().split(/\s+/).map(Number));
    }),
    { seed: 3 },
  );
});
