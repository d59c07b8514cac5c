import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { runCase } from '../../dist/src/index.js';
import { fromRoot } from '../support/paths.js';
import { dftCase, nm, solve } from './cases.js';

const SLIT = [[3, 'wall']];
const wall = (fields) => dftCase(0.5, 0.1, SLIT, { walls: [fields] });

test('the slit example is symmetric, and empty within a radius of its walls', async () => {
  const { x, density } = (await runCase(fromRoot('examples/slit-pore-dft.yaml'))).tables.x;
  expect(x.values[density.values.findIndex((value) => value > 0)]).toBeCloseTo(0.2, 9);
  expect(density.values.toReversed()).toEqual(density.values.map((value) => expect.closeTo(value, 5)));
});

test('a three-dimensional case writes profiles, and a cube for each node in the fluid', async () => {
  const outputDirectory = fs.mkdtempSync(path.join(os.tmpdir(), 'permea-dft-'));
  onTestFinished(() => fs.rmSync(outputDirectory, { recursive: true }));
  const axes = [
    [2, 'wall'],
    [0.6, 'periodic'],
    [0.4, 'periodic'],
  ];
  const { tables } = await runCase(dftCase(0.3, 0.1, axes, { fieldTable: true }), { outputDirectory });
  const endings = fs.readdirSync(outputDirectory).map((file) => file.replace('case.', ''));
  expect(endings.sort()).toEqual(['csv', 'field.csv', 'html', 'run.json', 'vtu', 'y.csv', 'z.csv']);
  const file = fs.readFileSync(path.join(outputDirectory, 'case.vtu'));
  const text = file.toString('latin1');
  expect(text).toContain(`NumberOfCells="${11 * 6 * 4}"`);
  const start = text.indexOf('\n_') + 2 + Number(/Name="density".*offset="(\d+)"/.exec(text)[1]) + 8;
  const cubes = Array.from({ length: 11 * 6 * 4 }, (_, cube) => file.readFloatLE(start + 4 * cube));
  expect(cubes).toEqual(tables.field.density.values.filter(Boolean).map(Math.fround));
});

test.each([
  [dftCase(1.5, 0.1, SLIT), 'fluid.reducedDensity: must be below'],
  [dftCase(0.5, 0.5, SLIT), 'mesh.spacing: must be from 0.001 nm to 0.2 nm'],
  [dftCase(0.5, 0.1, [[3.04, 'wall']]), 'mesh.x.length: must be a whole number of spacings, such as 3 nm'],
  [dftCase(0.5, 0.1, [[3, ['periodic', 'wall']]]), 'mesh.x.edges: must both be periodic'],
  [dftCase(0.5, 0.1, Array(3).fill([1e4, 'bulk'])), 'more than this machine has'],
  [dftCase(0.5, 0.1, [[1.1, 'wall']]), 'no place where a sphere is clear of the walls'],
  [dftCase(0.5, 0.1, SLIT, { sectionsThrough: nm([4]) }), 'sectionsThrough: is outside the mesh'],
  [wall({ shape: 'sphere', centre: nm([1]), radius: nm(1) }), 'walls[0].shape: this sphere varies along z'],
  [wall({ shape: 'slab', centre: nm([1, 1]), width: nm(1) }), 'walls[0].centre: must have an entry for each axis'],
  [wall({ shape: 'slab', centre: nm([1]), width: nm(0.1) }), 'walls[0]: must be at least two spacings across'],
  [wall({ shape: 'plane', point: nm([1]), normal: [0] }), 'walls[0].normal: must not be zero'],
])('bad input is refused: %#', async (description, message) => {
  await expect(solve(description)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(message),
  });
});

test("where Rosenfeld's functional diverges, the failure names the density and a functional that converges", async () => {
  const cube = dftCase(0.9, 0.2, Array(3).fill([1.4, ['wall', 'reflective']]));
  await expect(solve(cube)).rejects.toMatchObject({
    name: 'ConvergenceError',
    message: expect.stringMatching(/^the density did not converge: .* the antisymmetrised functional$/),
  });
  expect((await solve({ ...cube, functional: 'antisymmetrised' })).figures.meanDensity).toBeGreaterThan(0.3);
});

test.each([
  [dftCase(1, 0.1, SLIT), 'hard spheres freeze'],
  [wall({ shape: 'slab', centre: nm([30]), width: nm(1) }), 'walls[0]: lies outside the mesh'],
  [wall({ shape: 'plane', point: nm([4]), normal: [-1] }), 'walls[0]: lies outside the mesh'],
  [dftCase(0.5, 0.1, [[3, 'bulk']]), 'no wall reaches into the mesh'],
  [dftCase(0.5, 0.1, [...SLIT, [1, 'bulk']]), 'a wall touches the uniform fluid'],
])('a doubtful case is warned of: %#', async (description, words) => {
  const warnings = [];
  await runCase(description, { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([expect.stringContaining(words)]);
});
