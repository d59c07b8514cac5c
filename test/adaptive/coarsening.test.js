import { expect, test } from 'vitest';
import { checkCase, runCase } from '../../dist/src/index.js';
import { blockAt } from '../../dist/src/methods/adaptive/blocks.js';
import { CoarsePressure } from '../../dist/src/methods/adaptive/implicit/coarse-pressure.js';
import { advanceFront, emptyFront, welgeFront } from '../../dist/src/methods/adaptive/implicit/front-tracker.js';
import { floodDeck, gap, gridOf, last, runAdaptive, runUniform, streaky } from './support.js';

const kind = 'dynamic-coarsening';

/** Sources along the left edge and sinks along the right, with a rate for each row of blocks. */
function solveAcross({ rank, blocks, rock }, rateOf, mobilityOf = () => 1) {
  const [level] = blocks.levels;
  const solver = new CoarsePressure(rank, blocks, rock);
  for (let j = 0; j < level.ny; j++) {
    for (let i = 0; i < level.nx; i++) solver.mobility[blockAt(level, i, j)] = mobilityOf(i, j);
    solver.addSource(blockAt(level, 0, j), [0, 0.5], rateOf(j));
    solver.addSource(blockAt(level, level.nx - 1, j), [1, 0.5], -rateOf(j));
  }
  solver.solve();
  return solver;
}

test('the discontinuous Galerkin fluxes balance in every block', () => {
  const grid = gridOf([26, 19], [4, 1], { permeability: streaky });
  const { flows } = solveAcross(grid, () => 1);
  const [{ blocks, nx, stride }] = grid.blocks.levels;
  for (const [k, block] of blocks.entries()) {
    const out = flows[2 * block] + flows[2 * block + 1] - flows[2 * (block - 1)] - flows[2 * (block - stride) + 1];
    expect(out).toBeCloseTo(Number(k % nx === 0) - Number(k % nx === nx - 1), 6);
  }
});

test('the fall in pressure across layers is that of their harmonic mean', () => {
  const mobilities = [1, 100, 0.01, 5];
  const solver = solveAcross(
    gridOf([8, 4], [2, 1]),
    () => 1,
    (i) => mobilities[i],
  );
  const expected = mobilities.reduce((sum, value) => sum + 1 / value, 0);
  expect((solver.pressure[0] - solver.pressure.at(-1)) / expected).toBeCloseTo(1, 5);
});

test.each([
  [1, Math.SQRT1_2, 4.71],
  [3, 0.5, 5.85],
  [10, 0.3015, 8.42],
])('the tracked front at a viscosity ratio of %d, after 0.39 pore volumes', (ratio, water, distance) => {
  const grid = gridOf([200, 5], [1], { cellSize: [0.05, 0.4, 1] });
  const { flows } = solveAcross(grid, () => 1e-6 / 5);
  const shock = welgeFront((s) => (s * s) / (s * s + (1 - s) ** 2 / ratio), 0);
  expect(shock.water).toBeCloseTo(water, 3);
  const [level] = grid.blocks.levels;
  let front = emptyFront(grid.blocks);
  for (let j = 0; j < 5; j++) front.isSwept[blockAt(level, 0, j)] = 1;
  for (let step = 0; step < 7; step++)
    front = advanceFront(grid.blocks, front, flows, shock.speed, (0.39 * 20) / 1e-6 / 7);
  const swept = front.isSwept.reduce((sum, flag) => sum + flag, 0) / 5;
  const position = 0.05 * (swept - 1 + front.markers[4 * blockAt(level, swept, 2)]);
  expect(Math.abs(position - distance)).toBeLessThan(0.01);
});

test('recovery is within 2% of the fine grid’s on under half its cells, on any threads', async () => {
  const deck = floodDeck({ dimensions: [42, 60, 1], steps: '10*100', rate: 300 });
  const fine = await runUniform(deck);
  const [one, two] = [
    await runAdaptive({ kind, deck }),
    await runAdaptive({ kind, deck, blocks: [10, 2], sweptSize: 1 }, 2),
  ];
  expect(one.statistics.meshShare).toBeLessThan(0.5);
  for (const result of [one, two]) {
    expect(gap(result, fine, 'FOPT')).toBeLessThan(0.02);
    expect(result.statistics.massBalanceError).toBeLessThan(1e-5);
  }
});

test('flagging every block gives the fine grid', async () => {
  const deck = floodDeck({ dimensions: [10, 9, 1], steps: '100*1', rate: 100 });
  const [fine, all] = [await runUniform(deck), await runAdaptive({ kind, deck, refine: 'everywhere' })];
  expect(all.statistics.meshShare).toBe(1);
  for (const name of ['FOPT', 'FWPT']) expect(gap(all, fine, name)).toBeLessThan(1e-3);
});

test('a sealing wall inside the blocks, and inactive cells, still turn the flow', async () => {
  const grid = 'EQUALS\nMULTX 0 10 10 1 20 1 1 /\nACTNUM 0 18 19 6 24 1 1 /\n/';
  const open = { dimensions: [24, 24, 1], steps: '10*100', rate: 50 };
  const deck = floodDeck({ ...open, grid });
  const [fine, coarse, without] = [
    await runUniform(deck),
    await runAdaptive({ kind, deck }),
    await runUniform(floodDeck(open)),
  ];
  expect(gap(coarse, fine, 'WBHP:I')).toBeLessThan(0.2 * gap(without, fine, 'WBHP:I'));
});

test('a channel that turns in the corner of a block keeps its conductance', async () => {
  // Along the first row, up the column that ends the second coarsest block, and on along the row that starts the third.
  const isChannel = (i, j) =>
    (j === 0 && i <= 15) || (i === 15 && j <= 16) || (j === 16 && i >= 15) || (i === 39 && j > 16);
  const permeability = (i, j) => (isChannel(i, j) ? 1000 : 0.01);
  const deck = floodDeck({ dimensions: [40, 24, 1], steps: 1, rate: 1, permeability, compressibility: 1e-9 });
  const rise = (result) => last(result, 'WBHP:I') - 200;
  const [fine, coarse] = [await runUniform(deck), await runAdaptive({ kind, deck })];
  expect(Math.abs(rise(coarse) / rise(fine) - 1)).toBeLessThan(0.1);
  expect(rise(await runAdaptive({ kind, deck, bottleneck: 0 })) / rise(fine)).toBeGreaterThan(100);
  expect(coarse.statistics.meshShare).toBeLessThan(0.5);
});

test('thin layers are not short-circuited by coarse blocks along a contact', async () => {
  const section = { dimensions: [48, 1, 16], steps: 20, rate: 10, permeability: () => 100 };
  const deck = floodDeck({ ...section, grid: 'EQUALS\nDZ 1 /\n/' }).replace('1000 200 5000', '1000 200 1008');
  const rise = (result) => last(result, 'WBHP:I') - 200;
  const [fine, coarse] = [await runUniform(deck), await runAdaptive({ kind, deck })];
  expect(Math.abs(rise(coarse) / rise(fine) - 1)).toBeLessThan(0.03);
});

const SMALL = { dimensions: [4, 4, 1], steps: 1, rate: 1 };

test.each([
  [{ dimensions: [4, 4, 2] }, /DIMENS: the dynamic-coarsening method cannot represent three dimensions/],
  [{ runspec: 'ENDSCALE\n/', props: 'SWCR\n16*0.25 /' }, /ENDSCALE: .* end-point scaling/],
  [{ grid: 'NNC\n1 1 1 4 4 1 5 /\n/' }, /NNC: .* non-neighbour connections/],
])('unsupported physics is refused at its keyword %#', async (changes, message) => {
  await expect(checkCase({ kind, deck: floodDeck({ ...SMALL, ...changes }) })).rejects.toThrow(message);
});

test('blocks that do not nest, and checkpoints, are refused', async () => {
  const deck = floodDeck(SMALL);
  await expect(checkCase({ kind, deck, blocks: [10, 4] })).rejects.toThrow('each size must divide the one before');
  await expect(runCase({ kind, deck }, { checkpointEvery: 0 })).rejects.toThrow('cannot be run with checkpoints');
});
