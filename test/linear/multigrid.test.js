import { expect, test } from 'vitest';
import { onRanks } from './jobs.js';
import { dense, product, relativeError, relativeResidual, times, transpose, zeros } from './reference.js';
import { add, diffusion, emptyMatrix, flowSystem, forEachFace, randomVector } from './systems.js';

const CG = { method: 'cg', preconditioner: 'amg' };
const solving = (job) => ({ kind: 'solve', solvers: [CG], tolerance: 1e-8, ...job });

function laplacian(box) {
  const matrix = emptyMatrix(box[0] * box[1] * box[2]);
  for (let point = 0; point < matrix.size; point++) add(matrix, point, point, 6);
  forEachFace(box, (a, b) => {
    add(matrix, a, b, -1);
    add(matrix, b, a, -1);
  });
  return matrix;
}

test.each([1, 3])("on %i ranks the coarse matrix is P'AP, and P interpolates constants", async (ranks) => {
  const neumann = diffusion([7, 6, 6], { storage: 0 });
  const jobs = [neumann, flowSystem([7, 6, 6], 1)].flatMap((system) =>
    [0, 1].map((aggressiveLevels) => ({ kind: 'coarsen', system, amg: { aggressiveLevels } })),
  );
  for (const [job, [{ coarseCount, weights, coarse }]] of (await onRanks(ranks, jobs)).entries()) {
    const { system } = jobs[job];
    const [p, actual] = [zeros(system.size, coarseCount), zeros(coarseCount)];
    for (const [row, column, weight] of weights) p[row][column] += weight;
    for (const [row, column, value] of coarse) actual[row][column] += value;
    expect(coarseCount).toBeLessThan(0.6 * system.size);
    expect(relativeError(actual.flat(), product(transpose(p), product(dense(system), p)).flat())).toBeLessThan(1e-6);
    if (system === neumann) for (const row of p) expect(row.reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 5);
  }
});

test('iterations hardly grow with the size or the ranks', async () => {
  // Each rank has a cube of its own.
  const cubes = (side, ranks) => solving({ box: [side, side, side * ranks], b: randomVector(side ** 3 * ranks) });
  const iterations = async (ranks, sides) => {
    const results = await onRanks(
      ranks,
      sides.map((side) => cubes(side, ranks)),
    );
    return results.map(([{ reason, iterations }]) => (reason === 'converged' ? iterations : Infinity));
  };
  // Unaided, conjugate gradients would take twice as many each time. hypre takes 16 on a cube of side 100.
  const [small, middle, large] = await iterations(1, [12, 24, 48]);
  expect(large).toBeLessThanOrEqual(16);
  expect(Math.max(middle / small, large / middle)).toBeLessThanOrEqual(1.5);
  for (const ranks of [4, 16]) expect((await iterations(ranks, [12]))[0]).toBeLessThanOrEqual(1.5 * small);
});

test.each([1, 4])('awkward matrices on %i ranks', async (ranks) => {
  const diagonal = emptyMatrix(500);
  for (let row = 0; row < 500; row++) add(diagonal, row, row, 1 + row);
  const rough = diffusion([12, 12, 6], { decades: 6 });
  const lopsided = (size) => (ranks === 1 ? undefined : Int32Array.of(0, 0, size - 1, size, size));
  const jobs = [
    { system: diagonal },
    { system: diffusion([10, 10, 10], { storage: 0 }) },
    // Inverted directly, it gives a null-space part so large that rounding would upset conjugate gradients.
    { system: diffusion([3, 3, 2], { storage: 0 }), solvers: [{ ...CG, method: 'fgmres' }] },
    { system: diffusion([600, 1, 1], { storage: 0, decades: 0 }) },
    { system: rough },
    { system: { ...rough, values: rough.values.map((value) => -value) } },
    { system: rough, starts: lopsided(rough.size) },
    { system: diffusion([2, 1, 1]) },
    { system: diffusion([1, 1, 1]) },
    // The generator's rows, against the same matrix from its definition.
    ...[
      [9, 7, 5],
      [1, 8, 1],
      [5, 1, 3],
      [1, 1, 2],
    ].map((box) => ({ box, system: laplacian(box) })),
  ].map((job) => solving({ ...job, b: times(job.system, randomVector(job.system.size)) }));
  for (const [job, [{ x, iterations }]] of (await onRanks(ranks, jobs)).entries()) {
    expect.soft(relativeResidual(jobs[job].system, x, jobs[job].b), `job ${job}`).toBeLessThan(1.01e-8);
    expect.soft(iterations, `job ${job}`).toBeLessThan(job === 0 ? 3 : 30);
  }
});
