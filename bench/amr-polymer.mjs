// The polymer example on patches beside the same scheme on uniform grids, which solve for pressure just as seldom.
//   node bench/amr-polymer.mjs [THREADS] [CELLS along the finest grid: 768, 384 or 192]
import fs from 'node:fs';
import { parse } from 'yaml';
import { buildFlood, schema } from '../dist/src/input/cases/amr-polymer.js';
import { solveFlood } from '../dist/src/methods/adaptive/polymer/solve.js';
import { rounded } from './support.mjs';

const [threads = 1, finest = 768] = process.argv.slice(2).map(Number);
const { kind, title, ...example } = parse(
  fs.readFileSync(new URL('../examples/amr-polymer.yaml', import.meta.url), 'utf8'),
);

async function run(nx, isAdaptive, changes) {
  const coarsest = nx > 192 ? 48 : 24;
  const along = isAdaptive ? coarsest : nx;
  const flood = buildFlood(
    schema.parse({
      ...example,
      section: { ...example.section, cells: [along, (along * 10) / 24] },
      refinements: Math.log2(nx / along),
      pressureEvery: along / coarsest,
      ...changes,
    }),
  );
  const started = performance.now();
  const { frames, cellUpdates, massBalanceError } = await solveFlood(flood, threads);
  const seconds = (performance.now() - started) / 1000;
  return { nx, refinements: flood.refinements, seconds, cellUpdates, massBalanceError, ...frames.at(-1) };
}

/** The paper's norm: the mean error in water plus that in polymer, on the cells of the result's own composite mesh. */
function error(result, reference) {
  const excess = [0, 1].map(() => new Float64Array(result.saturation.length));
  for (const [frame, sign] of [
    [result, 1],
    [reference, -1],
  ]) {
    for (const [cell, saturation] of frame.saturation.entries()) {
      const [i, j] = [cell % frame.nx, cell / frame.nx].map((at) =>
        Math.floor((Math.floor(at) * result.nx) / frame.nx),
      );
      const size = 2 ** (result.refinements - result.level[i + j * result.nx]);
      const corner = i - (i % size) + (j - (j % size)) * result.nx;
      const water = (sign * saturation) / frame.saturation.length;
      excess[0][corner] += water;
      excess[1][corner] += water * frame.concentration[cell];
    }
  }
  return excess[0].reduce((sum, water, cell) => sum + Math.abs(water) + Math.abs(excess[1][cell]), 0);
}

const pairs = [];
for (let nx = 96; nx <= finest; nx *= 2) pairs.push([await run(nx, false), await run(nx, true)]);
const [reference] = pairs.at(-1);
console.log(`Errors are against the uniform grid of ${finest} cells along.`);
console.table(
  pairs.map(([uniform, adaptive]) => ({
    'cells along': uniform.nx,
    'uniform error': rounded(error(uniform, reference), 4),
    'adaptive error': rounded(error(adaptive, reference), 4),
    'uniform, s': rounded(uniform.seconds),
    'speed-up': rounded(uniform.seconds / adaptive.seconds),
    'in cell updates': rounded(uniform.cellUpdates / adaptive.cellUpdates),
    'mass error': adaptive.massBalanceError.toExponential(0),
  })),
);
const [, adaptive] = pairs.at(-2);
const everyStep = await run(adaptive.nx, false, { pressureEvery: 1 });
console.log(
  `Over a uniform grid that solves for pressure at every step, as the paper's does, ${adaptive.nx} cells along: ${rounded(everyStep.seconds / adaptive.seconds)}`,
);
