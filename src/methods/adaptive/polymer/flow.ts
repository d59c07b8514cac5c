// The total flow through the faces of every level, and how long a step it allows.
import {
  compileKernel,
  type Integer,
  maximum,
  Real,
  read,
  readInteger,
  when,
  write,
} from '../../../../kernels/formula/index.js';
import { sumOf } from '../../../common/arithmetic.js';
import { blockAt } from '../blocks.js';
import { type Mesh, STATUS } from '../mesh.js';
import type { CompositePressure } from './composite-pressure.js';
import type { PolymerFlood } from './description.js';
import { concentrationRange, fractionalFlows, oilMobility, waterMobility } from './fluxes.js';
import type { TransportArrays } from './godunov.js';
import type { Patches } from './patches.js';

/** Of the injection rate: the norm of the cells' imbalances. Mass is conserved whatever it is. */
const TOLERANCE = 1e-4;
const SAMPLES = 200;
/** Where one phase is far more viscous, the fastest wave is a narrow peak near an end, so samples crowd towards both. */
const SATURATIONS = Array.from({ length: SAMPLES + 1 }, (_, k) => [k / SAMPLES, 0.9 ** k, 1 - 0.9 ** k]).flat();
const PAIR = [0, 1];

/** The fastest that any wave moves for a unit of total flow, and for a unit of buoyancy. */
function fastestWaves(memory: WebAssembly.Memory, { fluids, initial, injected }: PolymerFlood): number[] {
  const [low, high] = concentrationRange(initial, injected);
  return PAIR.map((k) => {
    const speed = compileKernel(memory, 'waveSpeed', ['real', 'real'], (saturation, concentration) =>
      fractionalFlows(fluids, [saturation.asUnknown(0), concentration])
        [k].derivative(0)
        .magnitude(),
    );
    let fastest = 0;
    for (const saturation of SATURATIONS) {
      for (const share of [0, 0.5, 1]) fastest = Math.max(fastest, speed(saturation, low + share * (high - low)));
    }
    return fastest;
  });
}

export class Flow {
  /** By active block and side: the most of its own widths that a wave can go that way in a second. */
  readonly speeds: Float64Array;
  /** From the injector's top cell to the producer's top. */
  pressureDrop = 0;
  private readonly fastest: Float64Array;
  private readonly findMobilities: (list: Int32Array) => void;
  private readonly kernels: Record<'restrict' | 'prolong' | 'findSpeeds', (list: Int32Array) => void>[];

  constructor(
    private readonly flood: PolymerFlood,
    private readonly mesh: Mesh,
    private readonly patches: Patches,
    private readonly pressure: CompositePressure,
    { states, buoyancy, inverseVolume }: TransportArrays,
  ) {
    const { blocks, status } = mesh;
    const { fluids, gravity } = flood;
    const { flows } = pressure;
    const waves = fastestWaves(blocks.arena.memory, flood);
    this.speeds = blocks.arena.zeros(Float64Array, 4 * blocks.count);
    this.fastest = blocks.arena.zeros(Float64Array, 1);
    this.findMobilities = blocks.compileOver('findMobilities', (block) => {
      const state = [read(states, [block, 2, 0]), read(states, [block, 2, 1])] as const;
      const [water, oil] = [waterMobility(fluids, state), oilMobility(fluids, state)];
      const weighted = water.times(fluids.waterDensity * gravity).plus(oil.times(fluids.oilDensity * gravity));
      write(pressure.mobility, block, water.plus(oil));
      write(pressure.weight, block, weighted.over(water.plus(oil)));
    });
    const flowAt = (block: Integer, axis: number): Real => read(flows, [block, 2, axis]);
    this.kernels = blocks.levels.map(({ stride }, level) => {
      const [steps, coarseSteps] = [stride, blocks.levels[level - 1]?.stride ?? 0].map((rows) => [1, rows]);
      const isFar = (cell: Integer, axis: number): Integer => read(blocks.offsets, [cell, 2, axis]).above(0);
      return {
        // The last child of each parent sums the faces on all four of its sides.
        restrict: blocks.compileOver('restrictFlows', (cell) =>
          when(isFar(cell, 0).and(isFar(cell, 1)), () => {
            for (const axis of PAIR) {
              for (const end of PAIR) {
                const face = cell.plus((2 * end - 1) * steps[axis]);
                const sum = flowAt(face, axis).plus(flowAt(face.minus(steps[1 - axis]), axis));
                write(flows, [readInteger(blocks.parent, cell).plus(end * coarseSteps[axis]), 2, axis], sum);
              }
            }
          }),
        ),
        prolong: blocks.compileOver('prolongFlows', (cell) => {
          const parent = readInteger(blocks.parent, cell);
          for (const axis of PAIR) {
            const [near, far] = [flowAt(parent, axis), flowAt(parent.plus(coarseSteps[axis]), axis)];
            for (const end of PAIR) {
              const place = Real.fromInteger(isFar(cell, axis).plus(end)).times(0.5);
              when(readInteger(status, cell.plus((2 * end - 1) * steps[axis])).equals(STATUS.absent), () =>
                write(
                  flows,
                  [cell.plus(end * steps[axis]), 2, axis],
                  near.plus(far.minus(near).times(place)).times(0.5),
                ),
              );
            }
          }
        }),
        findSpeeds: blocks.compileOver('findSpeeds', (cell) => {
          for (let side = 0; side < 4; side++) {
            const [axis, sign] = [side >> 1, 2 * (side % 2) - 1];
            const [near, far] = [cell, cell.plus(steps[axis])].map((face) => {
              const pull = axis === 0 ? Real.of(0) : read(buoyancy, face).magnitude();
              return maximum(flowAt(face, axis).times(sign * waves[0]), 0).plus(pull.times(waves[1]));
            });
            const speed = maximum(near, far).times(read(inverseVolume, cell));
            write(this.speeds, [cell, 4, side], speed);
            write(this.fastest, 0, maximum(read(this.fastest, 0), speed));
          }
        }),
      };
    });
  }

  /** Collective. Returns the iterations, and for each level the longest step that is stable. */
  solve(): { iterations: number; stableSteps: number[] } {
    const { mesh, pressure, kernels, fastest } = this;
    const { levels } = this.patches;
    const [inlet, outlet] = [this.edge(0), this.edge(1)];
    this.findMobilities(mesh.leaves.subarray(0, mesh.leafCount));
    // All of the injector's face has the injected fluid's mobility, whatever the cells behind it have, so it shares its
    // rate by permeability and height. The producer is in vertical equilibrium.
    const ratePerShare = this.flood.rate / sumOf(inlet, ({ conductance, height }) => conductance * height);
    for (const { block } of [...inlet, ...outlet]) pressure.sources[block] = pressure.leaks[block] = 0;
    let head = 0;
    const wellPressures = outlet.map(({ block, conductance, height }) => {
      const middle = head + (pressure.weight[block] * height) / 2;
      head += pressure.weight[block] * height;
      pressure.leaks[block] = conductance * pressure.mobility[block];
      pressure.sources[block] = pressure.leaks[block] * middle;
      return middle;
    });
    for (const { block, conductance, height } of inlet) {
      pressure.flows[2 * block] = ratePerShare * conductance * height;
      pressure.sources[block] += pressure.flows[2 * block];
    }
    const iterations = pressure.solve(TOLERANCE * this.flood.rate);
    for (const [k, { block }] of outlet.entries()) {
      pressure.flows[2 * (block + 1)] = pressure.leaks[block] * (pressure.pressure[block] - wellPressures[k]);
    }
    const [{ block: top, height }] = inlet;
    const rise = (ratePerShare * height) / pressure.mobility[top];
    this.pressureDrop = pressure.pressure[top] - (pressure.weight[top] * height) / 2 + rise;
    for (let level = levels.length - 1; level > 0; level--) kernels[level].restrict(levels[level].active);
    const stableSteps = levels.map(({ active, ghosts }, level) => {
      kernels[level].prolong(ghosts);
      fastest[0] = 0;
      kernels[level].findSpeeds(active);
      return 1 / fastest[0];
    });
    return { iterations, stableSteps };
  }

  /** The leaves along the left or the right edge, from the top, with their conductances from centre to edge. */
  private edge(isRight: number): { block: number; conductance: number; height: number }[] {
    const { blocks, status } = this.mesh;
    const { nx, ny, cellSize, permeability } = this.flood.section;
    const [dx, dz, width] = cellSize;
    const i = isRight * (nx - 1);
    const leaves = [];
    for (let j = 0; j < ny; ) {
      let [block, size, sum] = [blockAt(blocks.finest, i, j), 1, 0];
      for (; status[block] === STATUS.absent; size *= 2) block = blocks.parent[block];
      for (const end = j + size; j < end; j++) sum += permeability[0][i + j * nx];
      leaves.push({ block, conductance: (2 * sum * dz * width) / (size * dx), height: size * dz });
    }
    return leaves;
  }
}
