// Permea's multigrid against hypre's BoomerAMG with one aggressive level, under conjugate gradients, or flexible
// GMRES if the matrix is not symmetric. Both solve the same system to 1e-8, once, in fresh processes or threads.
//   node bench/multigrid.mjs [A.mtx] [--ranks 2] [--side 100] [--aggressive LEVELS]
// Without a file the matrix is the seven-point Laplacian on a cube. --aggressive is for Permea alone.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { entriesOf } from '../dist/src/linear/entries.js';
import { poissonMatrix } from '../dist/src/linear/poisson.js';
import { readMatrix, solve } from '../dist/src/linear-library.js';
import { createRank } from '../dist/src/parallel/rank.js';
import { execute, isInstalled, onRanks, rounded, scratchDirectory, skip } from './support.mjs';

const TOLERANCE = 1e-8;
const HYPRE_HEADERS = process.env.HYPRE_INCLUDE ?? '/usr/include/hypre';

function poisson(side) {
  const rank = createRank();
  const size = side ** 3;
  const matrix = { size, ...entriesOf(poissonMatrix(rank, rank.arena, [side, side, side])) };
  return { name: `Poisson, ${side}^3`, matrix, b: new Float64Array(size).fill(1) };
}

/** The right-hand side is that of a solution of order 1, which a nearly singular matrix can be solved to. */
function fromFile(file) {
  const matrix = { ...readMatrix(file), blockSize: 1 };
  const b = new Float64Array(matrix.size);
  for (const [i, value] of matrix.values.entries()) b[matrix.rows[i]] += value * Math.sin(matrix.columns[i] ** 1.5);
  return { name: path.basename(file), matrix, b };
}

function writeSystem(file, { size, rows, columns, values }, b) {
  const starts = new Int32Array(size + 1);
  for (const row of rows) starts[row]++;
  for (let row = 0; row < size; row++) starts[row + 1] += starts[row];
  const sorted = [new Int32Array(rows.length), new Float64Array(rows.length)];
  for (let i = rows.length - 1; i >= 0; i--) {
    const at = --starts[rows[i]];
    sorted[0][at] = columns[i];
    sorted[1][at] = values[i];
  }
  for (const array of [Int32Array.of(size), starts, ...sorted, b]) fs.appendFileSync(file, array);
}

const describe = ({ iterations, relativeResidual, seconds }) => ({
  iterations,
  residual: Number(relativeResidual.toPrecision(2)),
  'set-up, s': rounded(seconds.setUp),
  'solve, s': rounded(seconds.solve),
  'total, s': rounded(seconds.setUp + seconds.solve),
});

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ranks: { type: 'string', default: '2' },
    side: { type: 'string', default: '100' },
    aggressive: { type: 'string' },
  },
});
if (!isInstalled('mpicc') || !isInstalled('mpirun') || !fs.existsSync(HYPRE_HEADERS)) {
  skip('MPI, a C compiler and hypre (libhypre-dev; HYPRE_INCLUDE names the folder of its headers)');
}
const directory = scratchDirectory();
const [driver, system] = ['boomeramg', 'system'].map((name) => path.join(directory, name));
const source = fileURLToPath(new URL('boomeramg.c', import.meta.url));
execute(['mpicc', '-O2', `-I${HYPRE_HEADERS}`, source, '-o', driver, '-lHYPRE', '-lm']);

const { name, matrix, b } = positionals.length > 0 ? fromFile(positionals[0]) : poisson(Number(flags.side));
const amg = flags.aggressive && { aggressiveLevels: Number(flags.aggressive) };
const solver = { preconditioner: 'amg', amg, tolerance: TOLERANCE };
const ours = await solve(matrix, b, { threads: Number(flags.ranks), solver });
writeSystem(system, matrix, b);
const theirs = JSON.parse(execute([...onRanks(flags.ranks), driver, system, ours.solver.method, `${TOLERANCE}`]));
const table = {
  Permea: describe(ours),
  hypre: describe({ ...theirs, relativeResidual: Math.sqrt(theirs.squaredResidual) }),
};
const total = ({ seconds }) => seconds.setUp + seconds.solve;
console.log(`${name}: ${matrix.size} rows, ${ours.solver.method} on ${flags.ranks} ranks`);
console.table(table);
if (ours.reason !== 'converged') throw new Error(`Permea did not converge: ${ours.reason}`);
console.log(`hypre's time over Permea's: ${rounded(total(theirs) / total(ours))}`);
