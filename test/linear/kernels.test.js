import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { BlockMatrix } from '../../dist/src/linear/block-matrix.js';
import { DiagonalIlu, TriangularSweeps } from '../../dist/src/linear/diagonal-ilu.js';
import { entriesOf } from '../../dist/src/linear/entries.js';
import { IncompleteLu } from '../../dist/src/linear/schwarz/incomplete-lu.js';
import { Basis, VectorSpace } from '../../dist/src/linear/vector-space.js';
import { createRank } from '../../dist/src/parallel/rank.js';
import { dense, denseTimes, dot, eliminate, relativeError, solveByDiagonal, solveByLevel, times } from './reference.js';
import { add, diffusion, emptyMatrix, load, owned, ownPart, randomBlocks, randomVector, seeded } from './systems.js';

const rank = createRank();
const { arena, kernels } = rank;
const [SINGLE, DOUBLE] = [2e-6, 1e-13];
const expectNear = (actual, expected, limit) => expect(relativeError(actual, expected)).toBeLessThan(limit);

test.each([1, 2, 3, 4, 5, 1023, 1024, 2051])('vectors of length %i', (length) => {
  const space = new VectorSpace(arena, { halo: { rank, owned: length, length: length + 1 }, blockSize: 1 });
  const basis = new Basis(space, 3);
  const random = seeded(length);
  const plain = [0, 1, 2].map(() => [...randomVector(length, random)]);
  for (const [index, vector] of plain.entries()) basis.at(index).set([...vector, 99]);
  const [x, y, z] = plain;
  const out = space.create().fill(99);
  expectNear([space.dot(basis.at(0), basis.at(1)), space.norm(basis.at(2))], [dot(x, y), Math.hypot(...z)], DOUBLE);
  space.combine(out, 2, basis.at(0), -3, basis.at(1));
  const combined = x.map((value, i) => 2 * value - 3 * y[i]);
  expect([...out]).toEqual([...combined, 99]);
  expectNear(basis.project(out, 3), denseTimes(plain, combined), DOUBLE);
  basis.coefficients.set([0.5, 0, 4]);
  const sum = combined.map((value, i) => -value + 0.5 * x[i] + 4 * z[i]);
  expectNear([basis.addTo(out, -1, 3), ...out], [Math.hypot(...sum), ...sum, 99], DOUBLE);
  const singles = arena.zeros(Float32Array, length).byteOffset;
  kernels.narrow(length, basis.at(0).byteOffset, singles);
  kernels.widen(length, singles, out.byteOffset);
  expect([...out]).toEqual([...x.map(Math.fround), 99]);
  space.clear(out);
  expect([...out]).toEqual([...x.map(() => 0), 99]);
});

test.each([1, 2, 7, 32])('a dense matrix of size %i is inverted, with pivoting', (size) => {
  const random = seeded(size);
  const a = Array.from({ length: size }, () => [...randomVector(size, random)]);
  if (size > 1) a[0][0] = 0;
  const work = arena.zeros(Float64Array, size * (2 * size + 8));
  work.set(a.flatMap((_, column) => a.map((row) => row[column])));
  const x = randomVector(size, random);
  const [b, solution] = [arena.copy(Float32Array, denseTimes(a, x)), arena.zeros(Float32Array, size)];
  kernels.invertDense(size, work.byteOffset);
  kernels.solveDense(size, work.byteOffset, b.byteOffset, solution.byteOffset);
  expectNear(denseTimes(a, solution), b, SINGLE);
});

test('sorting by potential is stable', () => {
  const property = fc.property(fc.array(fc.integer({ min: -5, max: 5 }), { maxLength: 70, size: 'max' }), (levels) => {
    const [order, spare] = [0, 1].map(() => arena.copy(Int32Array, [...levels.keys()]));
    const potentials = arena.copy(Float64Array, levels);
    kernels.sortByFallingPotential(levels.length, potentials.byteOffset, order.byteOffset, spare.byteOffset);
    expect([...order]).toEqual([...levels.keys()].sort((a, b) => levels[b] - levels[a]));
  });
  fc.assert(property, { seed: 1 });
});

test("multigrid's smoother is Gauss-Seidel forwards from zero, then backwards", () => {
  const system = randomBlocks(40, 1);
  const [a, b, matrix] = [dense(system), randomVector(40), load(rank, system)];
  const [inverses, right, x] = [[], b, []].map((values) => ownPart(matrix, values, Float32Array));
  const expected = new Array(40).fill(0);
  kernels.invertDiagonal(matrix.address, inverses.byteOffset);
  for (const [kernel, rows] of Object.entries({
    smoothForwards: [...b.keys()],
    smoothBackwards: [...b.keys()].reverse(),
  })) {
    kernels[kernel](matrix.address, inverses.byteOffset, right.byteOffset, x.byteOffset);
    for (const row of rows) expected[row] += (b[row] - dot(a[row], expected)) / a[row][row];
    expectNear(x, expected, SINGLE);
  }
});

function applied(preconditioner, matrix, b) {
  const z = ownPart(matrix);
  preconditioner.update?.(true);
  preconditioner.apply(ownPart(matrix, b), z);
  return owned(matrix, z);
}

describe.each([1, 2, 3, 4, 7, 9])('blocks of size %i', (size) => {
  const count = 23;
  const system = randomBlocks(count, size);
  const [a, b, matrix] = [dense(system), randomVector(system.size), load(rank, system)];
  const blockOf = (index) => Math.floor(index / size);

  test('products, with exact and with rounded values', () => {
    const rounded = ({ exactValues: _, ...triangle }) => triangle;
    const jacobian = new BlockMatrix(
      arena,
      matrix.halo,
      size,
      matrix.diagonal,
      rounded(matrix.lower),
      rounded(matrix.upper),
    );
    const y = ownPart(matrix);
    matrix.multiply(ownPart(matrix, b), y);
    expectNear(y, times(system, b), DOUBLE);
    jacobian.multiply(ownPart(matrix, b), y);
    expectNear(y, times(system, b), SINGLE);
  });

  test('the sweeps solve with (D + L) inverse(D) (D + U)', () => {
    const sweeps = new TriangularSweeps(arena, matrix);
    for (let i = 0; i < system.size; i++) sweeps.pivots[i * size + (i % size)] = 1 / a[i][i];
    const triangle = (side) =>
      a.map((row, i) => row.map((value, j) => (i === j || (blockOf(j) - blockOf(i)) * side > 0 ? value : 0)));
    const middle = eliminate(triangle(-1), b).map((value, i) => value * a[i][i]);
    expectNear(applied(sweeps, matrix, b), eliminate(triangle(1), middle), SINGLE);
  });

  test('diagonal ILU', () => {
    expectNear(applied(new DiagonalIlu(arena, matrix), matrix, b), solveByDiagonal(a, size, b), SINGLE);
  });

  test.each([0, 1, 2, count])('ILU(%i)', (level) => {
    expectNear(applied(IncompleteLu.byLevel(arena, matrix, level), matrix, b), solveByLevel(a, size, level, b), SINGLE);
  });

  test('ILUT that drops nothing is exact, before and after a refresh', () => {
    const ilu = IncompleteLu.byThreshold(arena, matrix, 0, count);
    for (const _ of [0, 1]) expectNear(applied(ilu, matrix, b), eliminate(a, b), SINGLE);
  });

  test.each([true, false])('the pressure system, with weights normalised: %s', (normalise) => {
    const { address, kernels, halo, lower, upper } = matrix;
    const weights = ownPart(matrix, [], Float32Array);
    kernels.weighByDiagonal(address, normalise, weights.byteOffset);
    const cells = Array.from({ length: count }, (_, cell) => (array) => array.slice(cell * size, (cell + 1) * size));
    const expectedWeights = cells.flatMap((part) => {
      const transposed = part(a).map((_, j) => part(a).map((row) => part(row)[j]));
      const row = eliminate(
        transposed,
        transposed.map((_, i) => Number(i === 0)),
      );
      return row.map((weight) => weight / (normalise ? Math.max(...row.map(Math.abs)) : 1));
    });
    expectNear(weights, expectedWeights, SINGLE);
    const restrict = (vector) => cells.map((part) => dot(part(weights), part(vector)));

    const pressureMatrix = BlockMatrix.zeros(arena, halo, 1, lower, upper);
    kernels.extractPressureMatrix(address, weights.byteOffset, pressureMatrix.address);
    const p = arena.copy(Float32Array, randomVector(count));
    const prolonged = Array.from(b, (_, i) => (i % size === 0 ? p[i / size] : 0));
    const product = times(system, prolonged);
    expectNear(times({ size: count, ...entriesOf(pressureMatrix) }, p), restrict(product), SINGLE);

    const [r, out, restricted] = [ownPart(matrix, b), ownPart(matrix), arena.zeros(Float32Array, count)];
    kernels.restrictToPressure(count, weights.byteOffset, r.byteOffset, restricted.byteOffset);
    expectNear(restricted, restrict(b), SINGLE);
    kernels.subtractPressureProduct(address, p.byteOffset, r.byteOffset, out.byteOffset);
    expectNear(
      out,
      b.map((value, i) => value - product[i]),
      SINGLE,
    );
    kernels.addPressure(count, p.byteOffset, r.byteOffset);
    expectNear(
      r,
      b.map((value, i) => value + prolonged[i]),
      DOUBLE,
    );
  });
});

test.each([
  [0.02, 100],
  [0, 0],
  [0.001, 2],
])('ILUT with tolerance %f and fill %i keeps what its rule says', (tolerance, fill) => {
  const system = diffusion([5, 4, 3]);
  const [a, matrix] = [dense(system), load(rank, system)];
  const expected = [];
  for (const [i, original] of a.entries()) {
    const row = [...original];
    const isLarge = (j) => Math.abs(row[j]) > tolerance * Math.max(...original.map(Math.abs));
    for (let k = 0; k < i; k++) {
      if (isLarge(k)) for (let j = k + 1; j < row.length; j++) row[j] -= (row[k] / expected[k][k]) * expected[k][j];
    }
    const kept = [-1, 1].flatMap((side) => {
      const columns = [...row.keys()].filter((j) => (j - i) * side > 0);
      const most = columns.filter((j) => original[j] !== 0).length + fill;
      return columns
        .filter(isLarge)
        .sort((j, k) => Math.abs(row[k]) - Math.abs(row[j]))
        .slice(0, most);
    });
    expected.push(row.map((value, j) => (j === i || kept.includes(j) ? value : 0)));
  }
  const { factors, sweeps } = IncompleteLu.byThreshold(arena, matrix, tolerance, fill);
  const actual = dense({ size: system.size, ...entriesOf(factors) });
  for (const [i, row] of actual.entries()) row[i] = 1 / sweeps.pivots[i];
  expectNear(actual.flat(), expected.flat(), SINGLE);
});

test('a zero pivot is replaced, so that the factors stay regular', () => {
  const system = emptyMatrix(2);
  add(system, 0, 1, 1);
  add(system, 1, 0, 1);
  const matrix = load(rank, system);
  expectNear(applied(IncompleteLu.byLevel(arena, matrix, 0), matrix, [1, 2]), [2, 1], 0.01);
});
