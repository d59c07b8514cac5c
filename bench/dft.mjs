// Density functional theory in three dimensions: two threads against one, and the whole solve against the innermost
// loops alone of Frink and Salinger's accelerated methods, which are timed in WebAssembly.
import {
  compileKernel,
  forRange,
  increase,
  Real,
  read,
  readInteger,
  realVariable,
  write,
} from '../dist/kernels/formula/index.js';
import { Mesh } from '../dist/src/methods/dft/mesh.js';
import { weightStencils } from '../dist/src/methods/dft/stencils.js';
import { createRank } from '../dist/src/parallel/rank.js';
import { dftCase, nm, solve } from '../test/dft/cases.js';
import { periodicMesh, stencilPoints } from '../test/dft/stencil-points.js';
import { leastSeconds, rounded } from './support.mjs';

const SIDE = Number(process.argv[2] ?? 6);
const SPACING = 0.1;
const REPEATS = 2;
/** From their Table III in three dimensions: what mesh zones save, and the iterations with a coarse, minimal Jacobian. */
const ZONE_GAIN = 38112 / 12121;
const COARSE_ITERATIONS = 12;
/** Of the cube of nodes that the paper's loops work in. */
const CAGE = 16;
/** Nodes whose rows of a stored Jacobian are more than a cache holds. */
const STORED_NODES = 2000;

const sphereOnWall = dftCase(
  0.75,
  SPACING,
  [
    [SIDE, ['wall', 'bulk']],
    [SIDE, 'periodic'],
    [SIDE, 'periodic'],
  ],
  {
    walls: [{ shape: 'sphere', centre: nm([2, SIDE / 3, SIDE / 3]), radius: nm(1) }],
  },
);

const { arena } = createRank();
const [field, row] = [0, 1].map(() => arena.zeros(Float64Array, 2 * CAGE ** 3).fill(1));

function stencilLists(spacing) {
  const mesh = new Mesh(periodicMesh(spacing, [1, 1, 1]));
  const offsetOf = ({ steps }) => steps.reduce((offset, step) => offset * CAGE + step + mesh.reach, 0);
  return weightStencils(mesh)
    .map((stencil) => stencilPoints(stencil, mesh))
    .map((points) => ({
      offsets: arena.copy(Int32Array, points.map(offsetOf)),
      weights: arena.copy(
        Float64Array,
        points.map(({ weight }) => weight),
      ),
    }));
}

function secondsOf(formula, calls) {
  const kernel = compileKernel(arena.memory, 'paper', [], formula);
  const batch = () => {
    for (let call = 0; call < calls; call++) kernel();
  };
  return leastSeconds(10, batch) / calls;
}

/** Their equation 12 at one node, with four sums so that additions need not wait for each other. */
function stencilSums(lists) {
  for (const [n, { offsets, weights }] of lists.entries()) {
    const sums = [0, 1, 2, 3].map(() => realVariable());
    forRange(0, offsets.length >> 2, (point) => {
      for (const [lane, sum] of sums.entries()) {
        sum.add(read(weights, [point, 4, lane]).times(read(field, readInteger(offsets, [point, 4, lane]))));
      }
    });
    write(row, n, Real.sum(sums.map((sum) => sum.get())));
  }
}

/** The same lists again for each of many nodes, as the rows of their equations 19 and 21 are stored. */
function storedRows(lists) {
  const repeated = (type, name) => {
    const values = lists.flatMap((list) => [...list[name]]);
    const copies = arena.reserve(type, STORED_NODES * values.length);
    for (let node = 0; node < STORED_NODES; node++) copies.set(values, node * values.length);
    return copies;
  };
  return [{ offsets: repeated(Int32Array, 'offsets'), weights: repeated(Float64Array, 'weights') }];
}

/** One row of their equation 17, with the ball and the shell alone. */
function fillRow([ball, shell]) {
  forRange(0, ball.offsets.length, (outer) => {
    const middle = readInteger(ball.offsets, outer);
    const factor = read(field, middle).times(read(ball.weights, outer));
    for (const { offsets, weights } of [ball, shell]) {
      forRange(0, offsets.length, (inner) =>
        increase(row, middle.plus(readInteger(offsets, inner)), factor.times(read(weights, inner))),
      );
    }
  });
}

const best = { 1: Infinity, 2: Infinity };
let figures;
for (let repeat = 0; repeat < REPEATS; repeat++) {
  for (const threads of [1, 2]) {
    const start = performance.now();
    ({ figures } = await solve(sphereOnWall, threads));
    best[threads] = Math.min(best[threads], (performance.now() - start) / 1000);
  }
}

const { unknowns, newtonIterations, linearIterations } = figures;
const [fine, coarse] = [SPACING, 2 * SPACING].map(stencilLists);
const residual = 2 * secondsOf(() => stencilSums(fine), 5000);
// All five weights, so that our count of iterations applies; the ball and shell alone need several times as many.
const stored = storedRows(fine);
const storedProduct = (2 * secondsOf(() => stencilSums(stored), 1)) / STORED_NODES;
const coarseFill = secondsOf(() => fillRow(coarse), 500);
const nodes = unknowns / ZONE_GAIN;
const seconds = {
  'Permea, 1 thread': best[1],
  'Permea, 2 threads': best[2],
  'zones, coarse minimal Jacobian: fills alone': nodes * COARSE_ITERATIONS * (residual + coarseFill),
  'zones, enumerated densities: products alone':
    nodes * (newtonIterations * residual + linearIterations * storedProduct),
};
console.log(`${unknowns} unknowns, ${newtonIterations} Newton and ${linearIterations} linear iterations`);
console.table(
  Object.entries(seconds).map(([method, time]) => ({
    method,
    seconds: rounded(time),
    'speed over 1 thread': rounded(best[1] / time),
  })),
);
