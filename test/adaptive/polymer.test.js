import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { checkCase, runCase } from '../../dist/src/index.js';
import { blockAt } from '../../dist/src/methods/adaptive/blocks.js';
import { Mesh, STATUS } from '../../dist/src/methods/adaptive/mesh.js';
import { CompositePressure } from '../../dist/src/methods/adaptive/polymer/composite-pressure.js';
import { boxQuadrature } from '../../dist/src/methods/numerics/box-element.js';
import { findRoot } from '../../dist/src/methods/numerics/root.js';
import { fromRoot } from '../support/paths.js';
import { floodDeck, gridOf, streaky } from './support.js';

const { PI, sin, cos } = Math;
const exact = (x, y) => sin(PI * x) * sin(PI * y) + x * x * y;
const velocity = (x, y) => [-PI * cos(PI * x) * sin(PI * y) - 2 * x * y, -PI * sin(PI * x) * cos(PI * y) - x * x];
const source = (x, y) => 2 * PI ** 2 * sin(PI * x) * sin(PI * y) - 2 * y;
const POINTS = boxQuadrature(2, 3);

/** The paper's discrete L2 errors in pressure and velocity, on n by n cells whose middle quarter may be refined. */
async function poissonErrors(n, isRefined) {
  const { rank, blocks, rock } = gridOf([2 * n, 2 * n], [2, 1]);
  const isSplit = new Uint8Array(blocks.count);
  for (let j = n / 4; isRefined && j < (3 * n) / 4; j++) {
    isSplit.fill(1, blockAt(blocks.levels[0], n / 4, j), blockAt(blocks.levels[0], (3 * n) / 4, j));
  }
  const mesh = new Mesh(blocks, rock);
  mesh.build(isSplit);
  const solver = await CompositePressure.create(rank, mesh);
  solver.reshape();
  solver.mobility.fill(1);
  const cells = blocks.levels.flatMap((level) =>
    Array.from(level.blocks, (block, k) => {
      const index = [k % level.nx, Math.floor(k / level.nx)];
      const sides = [0, 1, 2, 3].map((side) => ({
        axis: side >> 1,
        isFar: side % 2,
        point: index.map((at, axis) => (at + (axis === side >> 1 ? side % 2 : 0.5)) / level.nx),
        step: side < 2 ? 1 : level.stride,
      }));
      return { block, h: 1 / level.nx, index, sides };
    }).filter(({ block }) => mesh.status[block] === STATUS.leaf),
  );
  const isEdge = ({ axis, point }) => point[axis] === 0 || point[axis] === 1;
  for (const { block, h, index, sides } of cells) {
    for (const { point, weight } of POINTS) {
      solver.sources[block] += weight * h * h * source((index[0] + point[0]) * h, (index[1] + point[1]) * h);
    }
    for (const { point } of sides.filter(isEdge)) {
      solver.leaks[block] += 2;
      solver.sources[block] += 2 * exact(...point);
    }
  }
  solver.solve(1e-11);
  const squares = [0, 0];
  for (const { block, h, index, sides } of cells) {
    squares[0] += (h * (solver.pressure[block] - exact(...index.map((at) => (at + 0.5) * h)))) ** 2;
    for (const side of sides) {
      const { axis, isFar, point, step } = side;
      if (mesh.status[block + (2 * isFar - 1) * step] === STATUS.split) continue;
      const flow = isEdge(side)
        ? (2 * isFar - 1) * 2 * (solver.pressure[block] - exact(...point))
        : solver.flows[2 * (block + isFar * step) + axis];
      squares[1] += (flow - h * velocity(...point)[axis]) ** 2 / 2;
    }
  }
  return squares.map(Math.sqrt);
}

// The paper prints 0.0000126 for the last pressure, which does not fit its own second order.
test.each([
  [20, 0.0001847, 0.002625],
  [40, 0.0000464, 0.000672],
  [80, 0.0000116, 0.000172],
])('Table I on %i uniform cells a side', async (n, ...expected) => {
  const errors = await poissonErrors(n, false);
  for (const k of [0, 1]) expect(Math.abs(errors[k] / expected[k] - 1)).toBeLessThan(0.01);
});

test('Table I’s orders on a locally refined grid', async () => {
  const [coarse, fine] = [await poissonErrors(20, true), await poissonErrors(80, true)];
  const [pressure, flow] = [0, 1].map((k) => Math.log2(coarse[k] / fine[k]) / 2);
  expect(pressure).toBeGreaterThan(1.9);
  expect(flow).toBeGreaterThan(1.45);
});

const EXAMPLE = parse(fs.readFileSync(fromRoot('examples/amr-polymer.yaml'), 'utf8'));
const HEADINGS = ['depth (m)', 'porosity', 'permeability (mD)'];
const withCells = (cells, changes) => ({ ...EXAMPLE, section: { ...EXAMPLE.section, cells }, ...changes });

test('the exact Riemann solution: a rarefaction, a contact, a plateau and a shock', async () => {
  const line = withCells([32, 1], {
    refinements: 4,
    rock: [HEADINGS, [0, 0.2, 100]],
    gravity: '0 m/s2',
    duration: '100 day',
  });
  const { figures, tables } = await runCase(line);
  const speeds = Array.from(tables.cells.distance.values.slice(0, 512), (x) => x / 120);
  const [saturation, concentration] = [tables.cells.saturation.values, tables.cells.concentration.values];
  const slope = (s) => (2 * 1.4 * s * (1 - s)) / (s * s + 1.4 * (1 - s) ** 2) ** 2;
  const solution = (speed) =>
    speed < 1.1547 ? findRoot((s) => slope(s) - speed, 0.7, 1) : speed < 1.4341 ? 0.4411 : 0.1;
  const error = speeds.reduce((sum, speed, cell) => sum + Math.abs(saturation[cell] - solution(speed)), 0) / 512;
  const contact = speeds.find((_, cell) => concentration[cell] < 0.5);
  const shock = speeds.find((_, cell) => saturation[cell] < 0.27);
  const plateau = saturation[speeds.findIndex((speed) => speed > 1.3)];
  expect(error).toBeLessThan(0.003);
  expect(Math.abs(contact / 1.1547 - 1)).toBeLessThan(0.01);
  expect(Math.abs(shock / 1.4341 - 1)).toBeLessThan(0.01);
  expect(Math.abs(plateau / 0.4411 - 1)).toBeLessThan(0.01);
  expect(figures.meshShare).toBeLessThan(0.25);
});

test('in bitumen the saturation falls steadily to a shock at Welge’s speed', async () => {
  const ratio = 1e6;
  const { tables } = await runCase(
    withCells([64, 1], {
      refinements: 0,
      rock: [HEADINGS, [0, 0.2, 100]],
      oil: { ...EXAMPLE.oil, viscosity: `${0.175 * ratio} cP` },
      initial: { saturation: 0, concentration: 0 },
      injected: { saturation: 1, concentration: 0 },
      duration: '0.2 day',
    }),
  );
  const { distance, saturation } = tables.cells;
  const [behind, speed] = [1 / Math.sqrt(1 + ratio), (1 + Math.sqrt(1 + ratio)) / 2];
  const front = saturation.values.findIndex((value) => value < behind / 2);
  expect(Math.abs(distance.values[front] / (1.2 * 0.2 * speed) - 1)).toBeLessThan(0.05);
  for (let cell = 1; cell <= front; cell++) expect(saturation.values[cell]).toBeLessThan(saturation.values[cell - 1]);
});

test('oil that is injected and produced again is not recovery', async () => {
  const half = { saturation: 0.5, concentration: 0 };
  const { figures } = await runCase(
    withCells([4, 5], { refinements: 0, gravity: '0 m/s2', initial: half, injected: half }),
  );
  // The water is half as viscous, so a third of the stream is oil.
  expect(figures.oilProduced / (96 * 60)).toBeCloseTo(1 / 3, 3);
  expect(figures.recovery).toBeCloseTo(0, 3);
});

test('under gravity alone, the water sinks and fills the bottom', async () => {
  const half = { saturation: 0.5, concentration: 0 };
  const still = {
    refinements: 2,
    rock: [HEADINGS, [0, 0.2, 5000]],
    initial: half,
    injected: half,
    rate: '1e-6 m3/day',
  };
  const oil = { viscosity: '0.35 cP', density: '500 kg/m3' };
  const { tables } = await runCase(withCells([2, 4], { ...still, oil, duration: '100 day' }));
  const { depth, saturation } = tables.cells;
  for (const [cell, below] of depth.values.entries()) {
    if (Math.abs(below - 20) > 5) expect(Math.abs(saturation.values[cell] - Number(below > 20))).toBeLessThan(0.05);
  }
});

test('any flood conserves both masses to round-off, and stays within bounds', async () => {
  const share = fc.integer({ min: 0, max: 10 }).map((tenths) => tenths / 10);
  const composition = fc.record({ saturation: share, concentration: share });
  const floods = fc.record({
    rocks: fc.array(fc.tuple(fc.integer({ min: 10, max: 30 }), fc.integer({ min: 1, max: 1000 })), {
      minLength: 15,
      maxLength: 15,
    }),
    initial: composition,
    injected: composition,
    density: fc.integer({ min: 600, max: 1200 }),
  });
  await fc.assert(
    fc.asyncProperty(floods, async ({ rocks, initial, injected, density }) => {
      const rows = rocks.map(([porosity, permeability], k) => [
        13 * (k % 3),
        porosity / 100,
        permeability,
        47 * Math.floor(k / 3),
      ]);
      const changes = { refinements: 2, rock: [[...HEADINGS, 'distance (m)'], ...rows], initial, injected, jump: 0.1 };
      const oil = { viscosity: '1 cP', density: `${density} kg/m3` };
      const { figures, tables } = await runCase(withCells([8, 4], { ...changes, oil, duration: '120 day' }));
      expect(figures.massBalanceError).toBeLessThan(1e-13);
      // The table's saturations are kept within 0 and 1, so they hold what they should only if the amounts are too.
      const { distance, depth, saturation } = tables.cells;
      let gained = 0;
      for (const [cell, value] of saturation.values.entries()) {
        const k =
          Math.min(2, Math.floor(depth.values[cell] / 13)) + 3 * Math.min(4, Math.floor(distance.values[cell] / 47));
        gained += (value - initial.saturation) * rows[k][1] * 7.5 * 2.5 * 10;
      }
      const water = 96 * 120;
      const fraction = ({ saturation: s, concentration: c }) => (s * s) / (s * s + (1 - s) ** 2 * (0.175 + 0.35 * c));
      expect(Math.abs(gained - figures.oilProduced + water * (1 - fraction(injected))) / water).toBeLessThan(1e-3);
    }),
    { seed: 21, numRuns: 4 },
  );
});

test('three threads give what one does', async () => {
  const flood = withCells([24, 10], { duration: '10 day', jump: 1e-9, refinements: 2 });
  const [one, three] = [await runCase(flood, { threads: 1 }), await runCase(flood, { threads: 3 })];
  const differences = one.tables.cells.saturation.values.map((s, cell) =>
    Math.abs(s - three.tables.cells.saturation.values[cell]),
  );
  expect(Math.max(...differences)).toBeLessThan(1e-3);
  expect(three.figures.massBalanceError).toBeLessThan(1e-13);
});

const fromDeck = (grid, changes) => {
  const deck = floodDeck({ dimensions: [6, 2, 4], steps: 1, rate: 1, grid });
  return { ...EXAMPLE, deck, rock: undefined, section: { cells: [6, 4] }, refinements: 1, ...changes };
};

test('a row of a deck is the same rock as its table', async () => {
  const rows = Array.from({ length: 24 }, (_, n) => [n % 6, Math.floor(n / 6)]).map(([i, k]) => [
    ...[10 * k, 0.2 * 0.5, 0.5 * streaky(i, 1 + 2 * k)],
    ...[10 * i, streaky(i, 1 + 2 * k)],
  ]);
  const rock = [[...HEADINGS, 'distance (m)', 'vertical permeability (mD)'], ...rows];
  const section = { length: '60 m', height: '40 m', width: '10 m', cells: [6, 4] };
  const table = await runCase({ ...EXAMPLE, section, rock, refinements: 1, duration: '15 day' });
  const deck = await runCase(fromDeck('NTG\n48*0.5 /', { row: 2, duration: '15 day' }));
  expect(deck.figures.oilProduced / table.figures.oilProduced).toBeCloseTo(1, 5);
  const drops = [deck, table].map(({ tables }) => tables.production['pressure drop'].values.at(-1));
  expect(drops[0] / drops[1]).toBeCloseTo(1, 4);
});

test.each([
  [fromDeck('', { row: 3 }), 'row: must be at most 2'],
  [fromDeck('ACTNUM\n1 0 46*1 /'), /:\d+: ACTNUM: .* cell \(2, 1, 1\)/],
  [fromDeck('TOPS\n1000 11*1001 /'), /:\d+: TOPS: .* level layers/],
  [fromDeck('PERMZ\n48*0 /'), /:\d+: PERMZ: .* permeable cells/],
  [fromDeck('MULTZ\n48*0.5 /'), /:\d+: MULTZ: /],
  [fromDeck('', { rock: EXAMPLE.rock }), 'rock: comes from the deck'],
  [{ rock: [HEADINGS, [1, 0.2, 100]] }, 'rock: must start at a depth'],
  [{ rock: [HEADINGS, [0, 0.2, 100], [0, 0.2, 10]] }, 'rock: must have one row for each depth'],
  [{ rock: [HEADINGS, [0, 0.2, 100], [50, 0.2, 10]] }, 'a depth of 50 m that holds the centre of no cell'],
  [withCells([4000, 4000]), 'refinements: give 1024000000 cells'],
  [{ duration: '1000 yr' }, 'pore volumes, and the most is 100'],
])('bad input %#', async (changes, message) => {
  await expect(checkCase({ ...EXAMPLE, ...changes })).rejects.toThrow(message);
});
