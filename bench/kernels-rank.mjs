// One thread of kernels.mjs. Each array that a kernel reads or writes counts once for each pass over it.
import { Bench } from 'tinybench';
import { BlockMatrix } from '../dist/src/linear/block-matrix.js';
import { DiagonalIlu } from '../dist/src/linear/diagonal-ilu.js';
import { buildPattern } from '../dist/src/linear/pattern.js';
import { sumOverRanks } from '../dist/src/parallel/collectives.js';
import { soleRank } from '../dist/src/parallel/communicator.js';
import { Halo } from '../dist/src/parallel/halo.js';
import { distribute } from '../dist/src/reservoir/distribution.js';

const SIDE = 100;
const ROWS = SIDE ** 3;
const TRIAD_LENGTH = 8e6;

/** Of a cube of cells, numbered as a reservoir's are. */
function sevenPoints(arena) {
  const none = new Int32Array(0);
  const grid = {
    dimensions: [SIDE, SIDE, SIDE],
    cellCount: ROWS,
    cartesianIndex: new Int32Array(ROWS).map((_, cell) => cell),
    connections: { from: none, to: none },
  };
  const { nodeOfCell } = distribute({ grid, schedule: { wellNames: [], reportSteps: [] } }, new Int32Array(ROWS), 1);
  const [from, to] = [0, 1].map(() => new Int32Array(3 * (ROWS - SIDE ** 2)));
  let count = 0;
  for (const stride of [1, SIDE, SIDE ** 2]) {
    for (let cell = 0; cell < ROWS; cell++) {
      if (Math.floor(cell / stride) % SIDE === SIDE - 1) continue;
      from[count] = nodeOfCell[cell];
      to[count++] = nodeOfCell[cell + stride];
    }
  }
  return buildPattern(arena, ROWS, from, to, true);
}

function triad({ kernels }, arena) {
  const [a, b, c] = [0, 1, 2].map(() => arena.reserve(Float64Array, TRIAD_LENGTH).fill(1).byteOffset);
  return { name: 'triad', bytes: 24 * TRIAD_LENGTH, run: () => kernels.combine(TRIAD_LENGTH, a, 1, b, 3, c) };
}

/** The smoother is multigrid's, which works on scalars whatever the block size of the system. */
function smoother(arena, { address, halo, entryCount }) {
  const { kernels } = halo.rank;
  const [inverses, b, x] = [0, 1, 2].map(() => arena.reserve(Float32Array, ROWS + 32).fill(1).byteOffset);
  kernels.invertDiagonal(address, inverses);
  return {
    name: 'Gauss-Seidel, 1x1',
    // The lower triangle twice and the upper once; their row starts, the inverses, b and x.
    bytes: 1.5 * 8 * (entryCount - ROWS) + 4 * ROWS * (3 + 2 + 2 + 3),
    run() {
      kernels.smoothForwards(address, inverses, b, x);
      kernels.smoothBackwards(address, inverses, b, x);
    },
  };
}

function matrixTasks(arena, halo, { lower, upper }, size) {
  const area = size * size;
  const matrix = BlockMatrix.zeros(arena, halo, size, lower, upper);
  for (const { values } of [matrix.lower, matrix.upper]) values.fill(-1 / size);
  matrix.diagonal.fill(0.1);
  for (let row = 0; row < ROWS; row++) for (let i = 0; i < area; i += size + 1) matrix.diagonal[row * area + i] = 6.5;
  const ilu = new DiagonalIlu(arena, matrix);
  ilu.update(true);
  const [x, y] = [0, 1].map(() => arena.reserve(Float64Array, ROWS * size).fill(1));
  const triangles = (matrix.entryCount - ROWS) * (4 + 4 * area) + 8 * ROWS;
  const vectors = x.byteLength + y.byteLength;
  const product = triangles + matrix.diagonal.BYTES_PER_ELEMENT * area * ROWS + vectors;
  // The pivots in both sweeps, and a vector of singles that is written, read and written again.
  const sweeps = triangles + 4 * ROWS * (2 * area + 3 * size) + vectors;
  return [
    { name: `product, ${size}x${size}`, bytes: product, run: () => matrix.multiply(x, y) },
    { name: `ILU solve, ${size}x${size}`, bytes: sweeps, run: () => ilu.apply(x, y) },
    ...(size === 1 ? [smoother(arena, matrix)] : []),
  ];
}

export function run(rank) {
  const measure = ({ name, bytes, run }) => {
    const bench = new Bench({ time: 600, iterations: 5, warmupTime: 200, warmupIterations: 3, throws: true });
    // The threads start each kernel together, so that they compete for the memory.
    sumOverRanks(rank.communicator, [0]);
    const [{ result }] = bench.add(name, run, { async: false }).runSync();
    return { name, bytes, seconds: result.latency.p50 / 1000 };
  };
  const { arena } = rank;
  const halo = new Halo({ ...rank, communicator: soleRank() }, arena, Int32Array.of(0, ROWS), new Int32Array(0));
  const pattern = sevenPoints(arena);
  return [
    arena.withScratch((scratch) => measure(triad(rank, scratch))),
    ...[1, 2, 3].flatMap((size) =>
      arena.withScratch((scratch) => matrixTasks(scratch, halo, pattern, size).map(measure)),
    ),
  ];
}
