// Every method with every preconditioner must reach its tolerance, and report the residual that it really left.
import { expect, test } from 'vitest';
import { onRanks } from './jobs.js';
import { relativeResidual } from './reference.js';
import { add, diffusion, emptyMatrix, flowSystem, randomVector } from './systems.js';

const USER = new URL('own-ilu.js', import.meta.url).href;
const GENERAL_METHODS = ['fgmres', 'gmres', 'bicgstab', 'richardson'];
const FACTORISATIONS = [
  { factorisation: 'dilu' },
  { factorisation: 'ilu' },
  { factorisation: 'ilu', fillLevel: 2 },
  { factorisation: 'ilut' },
  { factorisation: USER },
];
const SCHWARZ = [0, 1, 2].flatMap((overlap) =>
  ['natural', 'potential'].flatMap((ordering) => FACTORISATIONS.map((local) => ({ overlap, ordering, ...local }))),
);
const CPR = ['PF', 'FP', 'FPF', 'FFPF'].flatMap((stages) =>
  ['true-impes', 'quasi-impes', 'alternate-block-factorisation'].map((decoupling) => ({ stages, decoupling })),
);
const ALONE = [{ preconditioner: USER }, ...SCHWARZ.map((schwarz) => ({ preconditioner: 'schwarz', schwarz }))];
const crossed = (methods, solvers) => methods.flatMap((method) => solvers.map((solver) => ({ method, ...solver })));

const symmetric = { ...diffusion([6, 6, 6], { storage: 3 }), potential: randomVector(216) };
const JOBS = [
  {
    system: symmetric,
    tolerance: 1e-10,
    solvers: [
      ...crossed(
        ['cg', ...GENERAL_METHODS],
        [{ preconditioner: 'amg' }, { preconditioner: 'amg', amg: { aggressiveLevels: 1 } }],
      ),
      ...crossed(['cg', 'fgmres', 'gmres', 'bicgstab'], [{ preconditioner: 'none' }, ...ALONE]),
    ],
  },
  {
    system: flowSystem([3, 3, 6], 3),
    tolerance: 1e-6,
    solvers: crossed(GENERAL_METHODS, [
      ...ALONE,
      ...CPR.flatMap((cpr) => SCHWARZ.map((schwarz) => ({ preconditioner: 'cpr', cpr, schwarz }))),
    ]),
  },
].map((job) => ({ kind: 'solve', b: randomVector(job.system.size), ...job }));

test.each([1, 3])('every combination converges on %i ranks', async (ranks) => {
  const results = await onRanks(ranks, JOBS);
  for (const [job, { system, b, solvers, tolerance }] of JOBS.entries()) {
    expect(results[job]).toHaveLength(solvers.length);
    for (const [index, { x, reason, relativeResidual: reported }] of results[job].entries()) {
      const name = JSON.stringify(solvers[index]);
      const actual = relativeResidual(system, x, b);
      expect.soft(reason, name).toBe('converged');
      expect.soft(actual, name).toBeLessThan(1.001 * tolerance);
      expect.soft(Math.abs(reported - actual), name).toBeLessThan(0.01 * tolerance);
    }
  }
});

test('each method says why it stopped', async () => {
  const matrixOf = (rows) => {
    const matrix = emptyMatrix(rows.length);
    for (const [i, row] of rows.entries()) for (const [j, value] of row.entries()) add(matrix, i, j, value);
    return matrix;
  };
  const all = ['cg', ...GENERAL_METHODS];
  const rotation = matrixOf([
    [0, 1],
    [-1, 0],
  ]);
  const cases = [
    ['converged', all, { system: rotation, b: [0, 0] }],
    ['iteration-limit', all, { system: symmetric, b: randomVector(216), maxIterations: 2 }],
    ['not-finite', all, { system: rotation, b: [Number.NaN, 0] }],
    [
      'breakdown',
      ['cg', 'fgmres', 'gmres', 'bicgstab'],
      {
        system: matrixOf([
          [1, 0],
          [0, 0],
        ]),
        b: [0, 1],
      },
    ],
    ['breakdown', ['bicgstab'], { system: rotation, b: [1, 0] }],
    [
      'indefinite',
      ['cg'],
      {
        system: matrixOf([
          [2, 0],
          [0, -1],
        ]),
        b: [1, 1],
      },
    ],
    ['diverged', ['richardson'], { system: matrixOf([[3]]), b: [1] }],
    ['stagnated', ['fgmres', 'gmres'], { system: rotation, b: [1, 0] }],
  ];
  const solver = { preconditioner: 'none', restart: 1 };
  const jobs = cases.map(([, methods, job]) => ({
    kind: 'solve',
    tolerance: 1e-8,
    solvers: crossed(methods, [solver]),
    ...job,
  }));
  const reasons = (await onRanks(1, jobs)).map((results) => results.map(({ reason }) => reason));
  expect(reasons).toEqual(cases.map(([reason, methods]) => methods.map(() => reason)));
});
