import { read, when, write } from '../../../../kernels/formula/index.js';
import type { Blocks, Sheet } from '../blocks.js';
import type { UpscaledRock } from '../upscaling.js';
import type { PolymerFlood, Section } from './description.js';
import type { TransportArrays } from './godunov.js';

export function sheetOf({ nx, ny, cellSize: [dx, dz, width], porosity, permeability }: Section): Sheet {
  const [alongRows, downwards, depth] = [0, 1, 2].map(() => new Float64Array(nx * ny));
  const harmonic = (values: Float64Array, a: number, b: number): number => 2 / (1 / values[a] + 1 / values[b]);
  for (let j = 0, cell = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++, cell++) {
      if (i + 1 < nx) alongRows[cell] = (harmonic(permeability[0], cell, cell + 1) * dz * width) / dx;
      if (j + 1 < ny) downwards[cell] = (harmonic(permeability[1], cell, cell + nx) * dx * width) / dz;
      depth[cell] = (j + 0.5) * dz;
    }
  }
  const poreVolume = porosity.map((value) => value * dx * dz * width);
  return { nx, ny, poreVolume, depth, transmissibility: [alongRows, downwards] };
}

export function transportArrays(
  { fluids, gravity }: PolymerFlood,
  blocks: Blocks,
  rock: UpscaledRock,
  flows: Float64Array,
): TransportArrays {
  const { arena, count, levels, poreVolume, depth } = blocks;
  const [states, buoyancy, inverseVolume, rates, sides] = [2, 1, 1, 4, 10].map((width) =>
    arena.zeros(Float64Array, width * count),
  );
  const weight = (fluids.waterDensity - fluids.oilDensity) * gravity;
  const describe = blocks.compileOver('describeBlocks', (block, _, level) => {
    const above = block.minus(blocks.shapeOf(level).stride);
    write(inverseVolume, block, read(poreVolume, block).inverse());
    when(read(poreVolume, above).above(0), () => {
      const head = read(depth, block).minus(read(depth, above)).times(weight);
      write(buoyancy, block, rock.transmissibility(block, 2, above).times(head));
    });
  });
  for (const [level, shape] of levels.entries()) describe(shape.blocks, 0, level);
  return { states, flows, buoyancy, inverseVolume, rates, sides, packed: arena.reserve(Float64Array, 4 * count) };
}
