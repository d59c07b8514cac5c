// What the tests run on ranks. Starting the workers is the slow part, so each start takes many jobs.
import { configure } from '../../dist/src/linear/configure.js';
import { entriesOf } from '../../dist/src/linear/entries.js';
import { Multigrid } from '../../dist/src/linear/multigrid/multigrid.js';
import { MULTIGRID_DEFAULTS } from '../../dist/src/linear/multigrid/options.js';
import { readSolverOptions } from '../../dist/src/linear/options.js';
import { poissonMatrix } from '../../dist/src/linear/poisson.js';
import { runRanks } from '../../dist/src/parallel/run-ranks.js';
import { load, owned, ownPart } from './systems.js';

function physicsOf({ halo, rows, blockSize }, { potential = [] }) {
  const { arena } = halo.rank;
  return {
    pressureWeights: arena.zeros(Float32Array, rows * blockSize).fill(1),
    potential: { values: arena.copy(Float64Array, potential.slice(halo.first, halo.first + rows)), stride: 1 },
  };
}

const JOBS = {
  async solve(rank, { system, box, starts, b, solvers, tolerance, maxIterations = 1000 }) {
    const matrix = box ? poissonMatrix(rank, rank.arena, box) : load(rank, system, starts);
    const physics = physicsOf(matrix, system ?? {});
    const [right, x] = [ownPart(matrix, b), ownPart(matrix)];
    const results = [];
    for (const solver of solvers) {
      const { method, preconditioner } = await configure(matrix, readSolverOptions(solver), physics);
      preconditioner.update(true);
      results.push({ ...method(right, x, { tolerance, maxIterations }), x: owned(matrix, x) });
    }
    return results;
  },

  /** Applies each preconditioner once, after building it for the values of `earlier` and refreshing it. */
  async precondition(rank, { system, earlier = system, starts, b, solvers }) {
    const [matrix, ...versions] = [system, earlier, system].map((values) => load(rank, values, starts));
    const [r, z] = [ownPart(matrix, b), ownPart(matrix)];
    const results = [];
    for (const solver of solvers) {
      const { preconditioner } = await configure(matrix, readSolverOptions(solver), physicsOf(matrix, system));
      for (const version of versions) {
        matrix.diagonal.set(version.diagonal);
        for (const side of ['lower', 'upper']) {
          for (const kind of ['values', 'exactValues']) matrix[side][kind].set(version[side][kind]);
        }
        preconditioner.update(version === versions[0]);
      }
      preconditioner.apply(r, z);
      results.push({ x: owned(matrix, z) });
    }
    return results;
  },

  /** The first interpolation, and the coarse matrix that goes with it, as lists of a row, a column and a value. */
  coarsen(rank, { system, amg }) {
    const matrix = load(rank, system);
    const multigrid = new Multigrid(rank.arena, matrix, { ...MULTIGRID_DEFAULTS, ...amg });
    multigrid.update(true);
    const { interpolation, coarser } = multigrid.finest;
    const coarseHalo = coarser.matrix.halo;
    const width = interpolation.columns.length / matrix.halo.length;
    const weights = Array.from(interpolation.weights.subarray(0, width * matrix.rows), (weight, at) => [
      matrix.halo.first + Math.floor(at / width),
      coarseHalo.globalNumber(interpolation.columns[at]),
      weight,
    ]);
    const { rows, columns, values } = entriesOf(coarser.matrix);
    const coarse = Array.from(values, (value, i) => [rows[i], columns[i], value]);
    return [{ coarseCount: coarseHalo.globalCount, weights: weights.filter(([, , weight]) => weight !== 0), coarse }];
  },
};

export async function run(rank, jobs) {
  const results = [];
  for (const job of jobs) results.push(await JOBS[job.kind](rank, job));
  return results;
}

/** Each job's list of results, in which arrays hold every rank's part in turn. */
export async function onRanks(ranks, jobs) {
  const parts = await runRanks(new URL(import.meta.url), ranks, jobs);
  const join = (value, part) => (Array.isArray(value) ? parts.flatMap(part) : value);
  return parts[0].map((results, job) =>
    results.map((result, index) =>
      Object.fromEntries(
        Object.entries(result).map(([name, value]) => [name, join(value, (part) => part[job][index][name])]),
      ),
    ),
  );
}
