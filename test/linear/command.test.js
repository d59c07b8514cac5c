import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readMatrix, readVector } from '../../dist/src/linear-library.js';
import { permea } from '../cli/permea.js';
import { fromRoot, OWN_DECKS } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';
import { relativeResidual } from './reference.js';

const EXAMPLE = fromRoot('examples/CHANNEL.mtx');

test.each([[[]], [['--solver', `preconditioner=${fromRoot('test/linear/own-ilu.js')}`]]])(
  'solve writes the solution of the example, given %j',
  (flags) => {
    const file = path.join(scratchDirectory(), 'x.mtx');
    const child = permea('solve', EXAMPLE, '--threads', '2', '--rtol', '1e-10', '--write', file, ...flags);
    expect(child).toMatchObject({ status: 0, stderr: '' });
    expect(relativeResidual(readMatrix(EXAMPLE), readVector(file), new Array(256).fill(1))).toBeLessThan(1e-10);
  },
);

test('solve exits 1, and writes nothing, when it does not converge', () => {
  const file = path.join(scratchDirectory(), 'x.mtx');
  const child = permea('solve', EXAMPLE, '--solver', 'method=cg,maxIterations=2', '--write', file);
  expect(child).toMatchObject({ status: 1, stderr: expect.stringContaining('iteration limit after 2 iterations') });
  expect(fs.existsSync(file)).toBe(false);
});

test.each([
  [['solve', 'ABSENT.mtx'], /ABSENT\.mtx: cannot be read/],
  [['solve', EXAMPLE, EXAMPLE], /CHANNEL\.mtx:4: a vector must have 1 column/],
  [['solve', EXAMPLE, '--solver', 'bicgstab'], /settings such as/],
  [['run', OWN_DECKS.GASCAP, '--solver', 'preconditioner=amg'], /needs a block size of 1/],
])('%j exits 2', (args, message) => {
  expect(permea(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('a run with other components dumps a system that solve takes', () => {
  const out = scratchDirectory();
  const prefix = path.join(out, 'system');
  const settings = [
    'method=bicgstab,cpr.stages=FPF,schwarz.overlap=1,schwarz.factorisation=ilut,schwarz.ordering=potential',
    `dump.prefix=${prefix},dump.solve=3`,
  ].flatMap((text) => ['--solver', text]);
  expect(permea('run', OWN_DECKS.GASCAP, '--threads', '2', '--out', out, ...settings).status).toBe(0);
  // The deck has 1,000 cells, two wells and three phases.
  const matrix = readMatrix(`${prefix}.mtx`);
  expect(matrix).toMatchObject({ size: 3006, blockSize: 3 });
  expect(readMatrix(`${prefix}.pressure.mtx`)).toMatchObject({ size: 1002, blockSize: 1 });
  const { stdout } = permea('solve', `${prefix}.mtx`, `${prefix}.rhs.mtx`, '--write', `${prefix}.x.mtx`);
  expect(stdout).toContain('preconditioner=cpr');
  expect(relativeResidual(matrix, readVector(`${prefix}.x.mtx`), readVector(`${prefix}.rhs.mtx`))).toBeLessThan(1e-8);
});
