// Berger and Colella's stepping: a level advances, the finer one catches up in its own steps, and its fluxes then prevail.
import {
  clamp,
  decrease,
  type Integer,
  increase,
  maximum,
  type Real,
  read,
  readInteger,
  when,
  write,
} from '../../../../kernels/formula/index.js';
import type { Communicator } from '../../../parallel/communicator.js';
import { blockAt, type ListKernel, PADDING } from '../blocks.js';
import { type Mesh, STATUS } from '../mesh.js';
import { Transfer } from '../transfer.js';
import type { PolymerFlood } from './description.js';
import { concentrationRange } from './fluxes.js';
import { Godunov, type TransportArrays } from './godunov.js';
import type { Patches } from './patches.js';

const PAIR = [0, 1];

interface LevelKernels {
  readonly godunov: Godunov;
  readonly update: ListKernel;
  /** Over the level's interfaces: they note what crossed by its own rates, and by the coarser level's. */
  readonly noteFine: ListKernel;
  readonly noteCoarse: ListKernel;
  /** The padding beside the top, the bottom and the producer, which copies the cell next to it. */
  readonly edges: readonly (readonly [Int32Array, ListKernel])[];
}

export class Transport {
  /** By block: water and polymer for a unit of pore volume. */
  readonly amounts: Float64Array;
  /** Water and polymer. */
  readonly injected = [0, 0];
  readonly produced = [0, 0];
  cellUpdates = 0;
  readonly findStates: ListKernel;
  private readonly transfer: Transfer;
  private readonly levels: LevelKernels[];
  private readonly remember: ListKernel;
  private readonly reflux: ListKernel;

  constructor(
    flood: PolymerFlood,
    private readonly mesh: Mesh,
    private readonly patches: Patches,
    private readonly arrays: TransportArrays,
    communicator: Communicator,
  ) {
    const { blocks } = mesh;
    const { arena } = blocks;
    const { states, rates, inverseVolume } = arrays;
    const [amounts, earlier, owed] = [0, 1, 2].map(() => arena.zeros(Float64Array, 2 * blocks.count));
    const range = concentrationRange(flood.initial, flood.injected);
    const setState = (cell: Integer, [water, polymer]: readonly Real[]): void => {
      write(states, [cell, 2, 0], clamp(water, 0, 1));
      write(states, [cell, 2, 1], clamp(polymer.over(maximum(water, 1e-100)), ...range));
    };
    const amountsOf = (cell: Integer): Real[] => PAIR.map((k) => read(amounts, [cell, 2, k]));
    const leafAt = (ends: Int32Array, link: Integer): Integer => readInteger(mesh.leaves, readInteger(ends, link));
    this.amounts = amounts;
    this.transfer = new Transfer(blocks, amounts, 2, { earlier });
    this.findStates = blocks.compileOver('findStates', (cell) => setState(cell, amountsOf(cell)));
    this.remember = blocks.compileOver('rememberAmounts', (cell) => {
      for (const [k, amount] of amountsOf(cell).entries()) write(earlier, [cell, 2, k], amount);
    });
    this.reflux = blocks.compileOver('reflux', (link) => {
      const cell = leafAt(mesh.to, link);
      for (const k of PAIR) {
        increase(amounts, [cell, 2, k], read(owed, [cell, 2, k]).times(read(inverseVolume, cell)));
        write(owed, [cell, 2, k], 0);
      }
    });
    /** `isFine` says whose face of each link is read. Two links share a coarse face. */
    const compileNote = (stride: number, isFine: boolean): ListKernel =>
      blocks.compileOver('noteInterfaceRates', (link, timeStep) => {
        const [coarse, cell] = [leafAt(mesh.to, link), leafAt(isFine ? mesh.from : mesh.to, link)];
        for (let side = 0; side < 4; side++) {
          const [axis, isFar] = [side >> 1, side % 2 === 1];
          const face = cell.plus(isFar === isFine ? [1, stride][axis] : 0);
          const factor = timeStep.times((isFar ? 1 : -1) * (isFine ? 1 : -0.5));
          when(readInteger(mesh.sides, link).equals(side), () => {
            for (const k of PAIR) increase(owed, [coarse, 2, k], read(rates, [face, 4, 2 * axis + k]).times(factor));
          });
        }
      });
    this.levels = blocks.levels.map((level, index) => {
      const { nx, ny, stride } = level;
      const edge = (count: number, at: (k: number) => number, step: number) => {
        const copy = blocks.compileOver('copyToPadding', (cell) => {
          for (let depth = 1; depth <= PADDING; depth++) {
            for (const k of PAIR) write(states, [cell.plus(depth * step), 2, k], read(states, [cell, 2, k]));
          }
        });
        return [
          arena.copy(
            Int32Array,
            Array.from({ length: count }, (_, k) => at(k)),
          ),
          copy,
        ] as const;
      };
      return {
        godunov: new Godunov(blocks, level, flood, arrays, communicator),
        update: blocks.compileOver('updateAmounts', (cell, timeStep) => {
          const factor = timeStep.times(read(inverseVolume, cell));
          for (const k of PAIR) {
            const [alongX, alongY] = [1, stride].map((step, axis) =>
              read(rates, [cell.plus(step), 4, 2 * axis + k]).minus(read(rates, [cell, 4, 2 * axis + k])),
            );
            decrease(amounts, [cell, 2, k], alongX.plus(alongY).times(factor));
          }
        }),
        noteFine: compileNote(stride, true),
        noteCoarse: compileNote(blocks.levels[index - 1]?.stride ?? 0, false),
        edges: [
          edge(ny, (j) => blockAt(level, nx - 1, j), 1),
          edge(nx, (i) => blockAt(level, i, 0), -stride),
          edge(nx, (i) => blockAt(level, i, ny - 1), stride),
        ],
      };
    });
    this.setInitialState(flood);
  }

  /** Collective. `stableSteps` are by level. The level's ghosts must hold their amounts. */
  advance(timeStep: number, stableSteps: readonly number[], level = 0): void {
    const { active, near, ghosts, covered, bordering, interfaces } = this.patches.levels[level];
    const { godunov, update, noteFine, edges } = this.levels[level];
    const finer = this.patches.levels[level + 1];
    this.findStates(active);
    this.findStates(ghosts);
    for (const [cells, copy] of edges) copy(cells);
    godunov.findRates(near, timeStep);
    const isCovered = covered.length > 0;
    if (isCovered) this.remember(near);
    update(active, timeStep);
    noteFine(interfaces, timeStep);
    this.countWells(level, timeStep);
    this.cellUpdates += active.length;
    if (!isCovered) return;
    this.levels[level + 1].noteCoarse(finer.interfaces, timeStep);
    const count = Math.ceil(timeStep / stableSteps[level + 1] - 1e-9);
    for (let step = 0; step < count; step++) {
      this.transfer.prolong(level, bordering, 1 - step / count);
      this.advance(timeStep / count, stableSteps, level + 1);
    }
    this.reflux(finer.interfaces);
    this.transfer.restrict(level, covered);
  }

  /** Fills the children of some of a level's cells, when all levels are at one time. */
  fill(level: number, parents: Int32Array): void {
    this.transfer.prolong(level, parents);
  }

  /** Brings the states of the active cells and the ghosts up to date. */
  settle(): void {
    for (const [level, { active, ghosts, bordering }] of this.patches.levels.entries()) {
      this.fill(level, bordering);
      this.findStates(active);
      this.findStates(ghosts);
    }
  }

  private countWells(index: number, timeStep: number): void {
    const { rates } = this.arrays;
    const { status, blocks } = this.mesh;
    const { origin, stride, nx, ny } = blocks.levels[index];
    for (let j = 0, first = origin; j < ny; j++, first += stride) {
      for (let k = 0; k < 2; k++) {
        if (status[first] === STATUS.leaf) this.injected[k] += timeStep * rates[4 * first + k];
        if (status[first + nx - 1] === STATUS.leaf) this.produced[k] += timeStep * rates[4 * (first + nx) + k];
      }
    }
  }

  private setInitialState({ initial, injected }: PolymerFlood): void {
    const { states } = this.arrays;
    for (const level of this.mesh.blocks.levels) {
      for (let j = -PADDING; j < level.ny + PADDING; j++) {
        for (let i = -PADDING, cell = blockAt(level, i, j); i < level.nx + PADDING; i++, cell++) {
          const { saturation, concentration } = i < 0 ? injected : initial;
          states[2 * cell] = this.amounts[2 * cell] = saturation;
          states[2 * cell + 1] = concentration;
          this.amounts[2 * cell + 1] = saturation * concentration;
        }
      }
    }
  }
}
