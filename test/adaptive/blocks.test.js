import fc from 'fast-check';
import { expect, test } from 'vitest';
import { blockAt } from '../../dist/src/methods/adaptive/blocks.js';
import { Flags } from '../../dist/src/methods/adaptive/flags.js';
import { Mesh } from '../../dist/src/methods/adaptive/mesh.js';
import { Transfer } from '../../dist/src/methods/adaptive/transfer.js';
import { gridOf, streaky } from './support.js';

const LAYERS = [1, 10, 100, 5];

test('upscaling gives the arithmetic mean along layers, and their resistances in series across them', () => {
  const { blocks, rock } = gridOf([8, 8], [4, 1], { permeability: (_, j) => LAYERS[j % 4] });
  const mesh = new Mesh(blocks, rock);
  mesh.build(new Uint8Array(blocks.count));
  expect([...mesh.sides.subarray(0, 2)]).toEqual([1, 3]);
  expect(mesh.transmissibility[0]).toBeCloseTo(116 / 4, 10);
  const resistance = LAYERS.reduce((sum, value) => sum + 1 / value, 0);
  expect(mesh.transmissibility[1]).toBeCloseTo(4 / resistance, 10);
});

const grids = fc.record({
  shape: fc.tuple(fc.integer({ min: 1, max: 23 }), fc.integer({ min: 1, max: 23 })),
  sizes: fc.constantFrom([4, 2, 1], [10, 5, 1], [6, 2, 1], [3, 1]),
  numbers: fc.array(fc.integer({ min: 1, max: 100 }), { minLength: 37, maxLength: 37 }),
});
const OPTIONS = { seed: 11, numRuns: 20 };

test('transfer keeps every block’s amount both ways, and makes no new extremes', () => {
  fc.assert(
    fc.property(grids, ({ shape, sizes, numbers }) => {
      const { blocks } = gridOf(shape, sizes, { porosity: (i, j) => 0.1 + numbers[(i + 5 * j) % 37] / 500 });
      const values = blocks.arena.zeros(Float64Array, blocks.count);
      const transfer = new Transfer(blocks, values, 1);
      const coarser = [...blocks.levels.slice(0, -1).entries()];
      const [{ blocks: roots }] = blocks.levels;
      for (const block of roots) values[block] = numbers[block % 37];
      for (const [k, level] of coarser) transfer.prolong(k, level.blocks);
      const cells = Array.from(blocks.finest.blocks, (block) => values[block]);
      expect(Math.min(...cells)).toBeGreaterThan(Math.min(...numbers) - 1e-9);
      expect(Math.max(...cells)).toBeLessThan(Math.max(...numbers) + 1e-9);
      for (const [k, level] of coarser.toReversed()) transfer.restrict(k, level.blocks);
      for (const block of roots) expect(values[block]).toBeCloseTo(numbers[block % 37], 10);
    }),
    OPTIONS,
  );
});

test('any mesh holds all the pore volume, and links two leaves once at most', () => {
  fc.assert(
    fc.property(grids, ({ shape, sizes, numbers }) => {
      const { blocks, rock } = gridOf(shape, sizes, { permeability: streaky });
      const flags = new Flags(blocks, blocks.poreVolume, [1]);
      for (const block of blocks.levels.at(-2).blocks)
        if (numbers[block % 37] < 15) flags.split(sizes.length - 2, block, 0, 0);
      const mesh = new Mesh(blocks, rock);
      mesh.build(flags.isSplit);
      const leaves = mesh.leaves.subarray(0, mesh.leafCount);
      expect(leaves.reduce((sum, block) => sum + blocks.poreVolume[block], 0)).toBe(shape[0] * shape[1]);
      const leafAt = (i, j) => {
        let block = blockAt(blocks.finest, i, j);
        while (!mesh.status[block]) block = blocks.parent[block];
        return mesh.leafOf[block];
      };
      const pair = (a, b) => `${Math.min(a, b)} ${Math.max(a, b)}`;
      const touching = new Set();
      for (let j = 0; j < shape[1]; j++) {
        for (let i = 0; i < shape[0]; i++) {
          for (const other of [leafAt(Math.max(i - 1, 0), j), leafAt(i, Math.max(j - 1, 0))]) {
            if (other !== leafAt(i, j)) touching.add(pair(other, leafAt(i, j)));
          }
        }
      }
      const links = Array.from({ length: mesh.linkCount }, (_, link) => pair(mesh.from[link], mesh.to[link]));
      expect(links.sort()).toEqual([...touching].sort());
    }),
    OPTIONS,
  );
});
