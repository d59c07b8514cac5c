// Schwarz and CPR against their definitions.
import { expect, test } from 'vitest';
import { onRanks } from './jobs.js';
import { dense, denseTimes, dot, eliminate, relativeError, solveByDiagonal, solveByLevel } from './reference.js';
import { add, emptyMatrix, flowSystem, forEachFace, randomBlocks, randomVector } from './systems.js';

function referenceSchwarz(system, starts, b, { overlap, ordering, factorisation, fillLevel }) {
  const { blockSize, potential } = system;
  const a = dense(system);
  return [...starts.slice(1)].flatMap((end, rank) => {
    const own = Array.from({ length: end - starts[rank] }, (_, i) => starts[rank] + i);
    const cells = new Set(own);
    for (let layer = 0; layer < overlap; layer++) {
      for (const cell of [...cells]) {
        for (const [j, value] of a[cell * blockSize].entries()) if (value) cells.add(Math.floor(j / blockSize));
      }
    }
    const rowsOf = (list) => list.flatMap((cell) => Array.from({ length: blockSize }, (_, i) => cell * blockSize + i));
    const rows = rowsOf([...cells].sort((i, j) => (ordering === 'potential' ? potential[j] - potential[i] : i - j)));
    const [local, r] = [rows.map((i) => rows.map((j) => a[i][j])), rows.map((i) => b[i])];
    const z =
      factorisation === 'dilu'
        ? solveByDiagonal(local, blockSize, r)
        : solveByLevel(local, blockSize, fillLevel ?? Infinity, r);
    return rowsOf(own).map((row) => z[rows.indexOf(row)]);
  });
}

test('restricted additive Schwarz follows new values, on ranks with many, one and no rows', async () => {
  const starts = Int32Array.of(0, 14, 14, 15, 30);
  const locals = [
    { factorisation: 'dilu' },
    { factorisation: 'ilu', fillLevel: 1 },
    { factorisation: new URL('own-ilu.js', import.meta.url).href, fillLevel: 0 },
    { factorisation: 'ilut', dropTolerance: 0, fill: 30 },
  ];
  const settings = [0, 1, 2, 3].flatMap((overlap) =>
    ['natural', 'potential'].flatMap((ordering) => locals.map((local) => ({ overlap, ordering, ...local }))),
  );
  const jobs = [1, 2, 5].map((blockSize) => {
    const system = { ...randomBlocks(30, blockSize), potential: randomVector(30) };
    const earlier = { ...system, values: system.values.map((value, i) => value * (2 + Math.sin(i))) };
    const solvers = settings.map((schwarz) => ({ preconditioner: 'schwarz', schwarz }));
    return { kind: 'precondition', system, earlier, starts, b: randomVector(system.size), solvers };
  });
  const results = await onRanks(4, jobs);
  for (const [job, { system, b }] of jobs.entries()) {
    for (const [index, schwarz] of settings.entries()) {
      const expected = referenceSchwarz(system, starts, b, schwarz);
      expect(relativeError(results[job][index].x, expected), JSON.stringify(schwarz)).toBeLessThan(1e-5);
    }
  }
});

test('in order of potential, ILU(0) solves upwind transport exactly', async () => {
  const system = { ...emptyMatrix(60), potential: randomVector(60) };
  for (let cell = 0; cell < 60; cell++) add(system, cell, cell, 0.1);
  forEachFace([5, 4, 3], (a, b) => {
    const upstream = system.potential[a] > system.potential[b] ? a : b;
    add(system, upstream, upstream, 1);
    add(system, a + b - upstream, upstream, -1);
  });
  const solvers = ['potential', 'natural'].map((ordering) => ({ preconditioner: 'schwarz', schwarz: { ordering } }));
  const [[reordered, natural]] = await onRanks(1, [
    { kind: 'solve', system, b: randomVector(60), solvers, tolerance: 1e-5 },
  ]);
  expect(reordered.iterations).toBe(1);
  expect(natural.iterations).toBeGreaterThan(2);
});

test('each stage of CPR corrects the residual of those before it', async () => {
  // So few cells are the coarsest level themselves, which makes the pressure stage exact.
  const system = flowSystem([3, 2, 2], 2);
  const [a, b] = [dense(system), [...randomVector(24)]];
  const cells = [...system.potential.keys()];
  const stageOf = (weights) => ({
    F: (r) => solveByDiagonal(a, 2, r),
    P(r) {
      const restrict = (cell, element) => dot(weights(2 * cell), [element(2 * cell), element(2 * cell + 1)]);
      const pressureMatrix = cells.map((i) => cells.map((j) => restrict(i, (row) => a[row][2 * j])));
      const pressures = eliminate(
        pressureMatrix,
        cells.map((i) => restrict(i, (row) => r[row])),
      );
      return pressures.flatMap((pressure) => [pressure, 0]);
    },
  });
  const byDiagonal = stageOf((row) => [a[row + 1][row + 1], -a[row][row + 1]]);
  const decouplings = {
    'true-impes': stageOf(() => [1, 1]),
    'quasi-impes': byDiagonal,
    'alternate-block-factorisation': byDiagonal,
  };
  const solvers = ['PF', 'FP', 'FPF', 'FFPF'].flatMap((stages) =>
    Object.keys(decouplings).map((decoupling) => ({ cpr: { stages, decoupling } })),
  );
  const [results] = await onRanks(1, [{ kind: 'precondition', system, b, solvers }]);
  for (const [index, { cpr }] of solvers.entries()) {
    let z = b.map(() => 0);
    for (const stage of cpr.stages) {
      const remainder = denseTimes(a, z).map((value, i) => b[i] - value);
      z = decouplings[cpr.decoupling][stage](remainder).map((value, i) => value + z[i]);
    }
    expect(relativeError(results[index].x, z), JSON.stringify(cpr)).toBeLessThan(1e-4);
  }
});
