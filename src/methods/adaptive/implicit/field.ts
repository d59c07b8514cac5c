// Oil and water on blocks of every level, and their passage to and from the engine's cells.
import {
  compileKernel,
  forRange,
  Integer,
  Real,
  read,
  readInteger,
  when,
  write,
} from '../../../../kernels/formula/index.js';
import type { BlackOilCells, BlackOilProperties } from '../../../reservoir/black-oil/cells.js';
import type { Reservoir } from '../../../reservoir/reservoir.js';
import { Blocks, blockAt } from '../blocks.js';
import { Flags } from '../flags.js';
import { Mesh, STATUS } from '../mesh.js';
import { Transfer } from '../transfer.js';
import { UpscaledRock } from '../upscaling.js';
import { sheetOf } from './deck-sheet.js';
import { compileStrips } from './strips.js';

/** A block's values: the unknowns, then each component's amount for a unit of reference pore volume. */
export const VALUE = { pressure: 0, water: 1, amounts: 2, width: 4 } as const;

/** Flow that converges on a well is not what upscaling assumed, so on each level this many blocks around it are split. */
const WELL_REACH = 1;

export class Field {
  readonly blocks: Blocks;
  readonly rock: UpscaledRock;
  readonly mesh: Mesh;
  readonly flags: Flags;
  /** As the step starts. */
  readonly values: Float64Array;
  /** The change of the two unknowns over the last step, until a solve gives this step's. */
  readonly changes: Float64Array;
  /** For each of the engine's cells. */
  readonly blockOfCell: Int32Array;
  private readonly transfers: Record<'values' | 'changes', Transfer>;
  private readonly giveCells: () => void;
  private readonly splitStrips?: () => void;
  /** By block: whether it is always split. */
  private readonly pinned: Uint8Array;

  /** The reservoir is the whole model. */
  constructor(
    readonly reservoir: Reservoir,
    sizes: readonly number[],
    /** See `isRough`. */
    bottleneck: number,
  ) {
    const { rank, domain, cells, physics } = reservoir;
    const { arena } = rank;
    const { cartesianIndex, ownedCellCount, wells } = domain.subdomain;
    const blocks = new Blocks(arena, sheetOf(domain.subdomain), sizes);
    const { finest } = blocks;
    const values = arena.zeros(Float64Array, VALUE.width * blocks.count);
    const blockOfCell = arena.reserve(Int32Array, ownedCellCount);
    for (let cell = 0; cell < ownedCellCount; cell++) {
      blockOfCell[cell] = blockAt(
        finest,
        cartesianIndex[cell] % finest.nx,
        Math.floor(cartesianIndex[cell] / finest.nx),
      );
    }
    this.blocks = blocks;
    this.values = values;
    this.blockOfCell = blockOfCell;
    this.changes = arena.zeros(Float64Array, 2 * blocks.count);
    this.rock = new UpscaledRock(rank, blocks);
    this.mesh = new Mesh(blocks, this.rock);
    this.flags = new Flags(blocks, values, [0, 1, 0, 0]);
    // At one pressure, amounts are linear in saturation, so the engine's cells hold just what their block does.
    this.transfers = {
      values: new Transfer(blocks, values, VALUE.width, { flat: [VALUE.pressure] }),
      changes: new Transfer(blocks, this.changes, 2, { flat: [VALUE.pressure] }),
    };
    const splitRough = blocks.compileOver('splitRoughBlocks', (block, _, level) =>
      when(this.rock.isRough(level, block, bottleneck), () => this.flags.mark(block)),
    );
    for (let level = 0; level + 1 < sizes.length; level++) splitRough(blocks.levels[level].blocks, 0, level);
    for (const cell of wells.flatMap(({ nodeOfCell }) => [...nodeOfCell.values()])) {
      for (let level = sizes.length - 2, block = blockOfCell[cell]; level >= 0; level--) {
        block = blocks.parent[block];
        this.flags.split(level, block, WELL_REACH, WELL_REACH);
      }
    }
    this.pinned = this.flags.isSplit.slice();
    this.splitStrips = compileStrips(blocks, this.flags);
    const compileCopy = (name: string, copy: (cell: Integer, block: Integer, k: number) => void): (() => void) =>
      compileKernel(arena.memory, name, [], () =>
        forRange(0, ownedCellCount, (cell) => {
          for (const k of [0, 1]) copy(cell, readInteger(blockOfCell, cell), k);
        }),
      );
    this.giveCells = compileCopy('giveCells', (cell, block, k) =>
      write(cells.state, [cell, 2, k], read(values, [block, VALUE.width, k])),
    );
    compileCopy('takeCells', (cell, block, k) => {
      write(values, [block, VALUE.width, k], read(cells.state, [cell, 2, k]));
      const amount = read(physics.oldAmounts, [cell, 2, k]).over(read(domain.poreVolume, cell));
      write(values, [block, VALUE.width, VALUE.amounts + k], amount);
    })();
    for (let level = sizes.length - 2; level >= 0; level--)
      this.transfers.values.restrict(level, blocks.levels[level].blocks);
  }

  /** A formula: the engine's properties at these unknowns, for a unit of reference pore volume. */
  propertiesAt(unknowns: readonly Real[]): BlackOilProperties {
    const cells = this.reservoir.cells as BlackOilCells;
    // All cells share their tables, so the first stands for any.
    const properties = cells.propertiesAt(Integer.of(0), cells.layout.fromList(unknowns));
    const perVolume = Real.of(1 / cells.domain.poreVolume[0]);
    const amounts = properties.amounts.map((amount) => amount.times(perVolume));
    return { ...properties, amounts, poreVolume: properties.poreVolume.times(perVolume) };
  }

  /** Leaves split only what is near a well or is rough. */
  resetFlags(): void {
    this.flags.isSplit.set(this.pinned);
  }

  /** Follows the flags. Returns whether the mesh has changed. */
  buildMesh(): boolean {
    this.splitStrips?.();
    return this.mesh.build(this.flags.isSplit);
  }

  /** Spreads the leaves' numbers to every other block, down to a level. */
  complete(name: 'values' | 'changes', finest = this.blocks.levels.length - 1): void {
    const { mesh } = this;
    const { levels } = this.blocks;
    const transfer = this.transfers[name];
    for (let level = levels.length - 2; level >= 0; level--)
      transfer.restrict(level, mesh.select(levels[level], STATUS.split));
    for (let level = 0; level < finest; level++)
      transfer.prolong(level, mesh.select(levels[level], STATUS.absent, STATUS.leaf));
    if (name === 'values') this.giveCells();
  }
}
