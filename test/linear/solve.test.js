import { expect, test } from 'vitest';
import { solve } from '../../dist/src/linear-library.js';
import { relativeError, relativeResidual, times } from './reference.js';
import { add, diffusion, emptyMatrix, flowSystem, randomBlocks, randomVector } from './systems.js';

const definite = diffusion([10, 10, 8]);
const scaled = (matrix, byRow, byColumn) => ({
  ...matrix,
  values: matrix.values.map((value, i) => value * byRow(matrix.rows[i]) * byColumn(matrix.columns[i])),
});
const wild = (index) => 10 ** (40 * Math.sin(index));

/** Constraints on pairs of unknowns, which leave zeros on the diagonal. */
function saddlePoint() {
  const matrix = { ...diffusion([6, 6, 4]), size: 164 };
  for (let row = 144; row < 164; row++) {
    for (const column of [7 * (row - 144), 7 * (row - 144) + 1]) {
      add(matrix, row, column, 1);
      add(matrix, column, row, 1);
    }
  }
  return matrix;
}

test.each([
  ['definite', definite, 'cg', 'amg'],
  [
    'tiny',
    scaled(
      definite,
      () => 1e-200,
      () => 1,
    ),
    'cg',
    'amg',
  ],
  [
    'huge',
    scaled(
      definite,
      () => 1e200,
      () => 1,
    ),
    'cg',
    'amg',
  ],
  ['badly scaled on both sides', scaled(definite, wild, wild), 'cg', 'amg'],
  ['badly scaled by row', scaled(definite, wild, () => 1), 'fgmres', 'amg'],
  ['of blocks', flowSystem([8, 8, 4], 3), 'fgmres', 'cpr'],
  ['without structure', randomBlocks(500, 1), 'fgmres', 'schwarz'],
  ['indefinite', diffusion([6, 6, 6], { decades: 0, storage: -1.3 }), 'fgmres', 'schwarz'],
  ['a saddle point', saddlePoint(), 'fgmres', 'schwarz'],
])('the defaults solve a matrix that is %s to 1e-10', async (_name, matrix, method, preconditioner) => {
  const b = times(matrix, randomVector(matrix.size));
  const result = await solve(matrix, b, { threads: 2, solver: { tolerance: 1e-10 } });
  expect(result).toMatchObject({ reason: 'converged', threads: 2, solver: { method, preconditioner } });
  const actual = relativeResidual(matrix, result.solution, b);
  expect(actual).toBeLessThan(1e-10);
  expect(Math.abs(result.relativeResidual - actual)).toBeLessThan(1e-14);
});

test('a second difference gives its parabola', async () => {
  const matrix = emptyMatrix(999);
  for (let i = 0; i < 999; i++)
    for (const j of [i - 1, i, i + 1]) if (j >= 0 && j < 999) add(matrix, i, j, i === j ? 2 : -1);
  const { solution } = await solve(matrix, new Array(999).fill(2));
  expect(
    relativeError(
      solution,
      solution.map((_, i) => (i + 1) * (999 - i)),
    ),
  ).toBeLessThan(1e-8);
});

test('a tolerance below rounding is not reported as met', async () => {
  const b = randomVector(definite.size);
  const result = await solve(definite, b, { solver: { method: 'cg', tolerance: 1e-19 } });
  expect(result.reason).toBe('stagnated');
  expect(relativeResidual(definite, result.solution, b)).toBeLessThan(1e-11);
});

test.each([
  [{ metod: 'cg' }, /no solver option metod; there are method, restart/],
  [{ method: 'qr' }, /method cannot be 'qr'; it takes fgmres, gmres/],
  [{ schwarz: { overlap: -1 } }, /schwarz\.overlap cannot be -1; it takes a whole number/],
  [{ cpr: 'FPF' }, /cpr is a group of options: cpr\.stages/],
  [{ method: 'cg', restart: 5 }, /restart needs method=gmres/],
  [{ preconditioner: 'amg', schwarz: { overlap: 1 } }, /schwarz needs preconditioner=schwarz or cpr/],
  [{ schwarz: { factorisation: 'dilu', fill: 1 } }, /fill needs schwarz\.factorisation=ilut/],
  [{ cpr: { decoupling: 'true-impes' } }, /needs a reservoir/],
  [{ preconditioner: 'absent.mjs' }, /no preconditioner module .*absent\.mjs/],
])('refuses the options %j', async (solver, message) => {
  const error = await solve(definite, randomVector(definite.size), { solver }).catch((error) => error);
  expect(error).toMatchObject({ name: 'SolverOptionError', message: expect.stringMatching(message) });
});

test('refuses arrays that are no system', async () => {
  const matrix = { size: 2, rows: [0, 1], columns: [0, 1], values: [1, 1] };
  await expect(solve({ ...matrix, rows: [0, 2] }, [1, 1])).rejects.toThrow(/entry 1 is 1 at \(2, 1\)/);
  await expect(solve({ ...matrix, blockSize: 3 }, [1, 1])).rejects.toThrow(/divide the 2 rows/);
  await expect(solve(matrix, [1])).rejects.toThrow(/2 finite numbers/);
});
