// A composite mesh: the blocks that are not split but whose ancestors are, and the links between them.
import {
  compileKernel,
  forRange,
  Integer,
  integerVariable,
  Real,
  read,
  readInteger,
  repeatWhile,
  when,
  write,
  writeInteger,
} from '../../../kernels/formula/index.js';
import type { Blocks, Level } from './blocks.js';
import { counter, either } from './counting.js';
import type { UpscaledRock } from './upscaling.js';

export const STATUS = { absent: 0, leaf: 1, split: 2 } as const;

/** A link joins a leaf, across one of its sides, to a leaf of its own level or a coarser one. */
export class Mesh {
  /** By block. */
  readonly status: Uint8Array;
  readonly leafOf: Int32Array;
  /** By leaf. Neighbours mostly lie close, and a leaf follows those at lower i and j. */
  readonly leaves: Int32Array;
  readonly leafLevels: Uint8Array;
  leafCount = 0;
  /** By link. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly sides: Uint8Array;
  readonly transmissibility: Float64Array;
  linkCount = 0;
  private readonly builtFrom: Uint8Array;
  private readonly selected: Int32Array;
  private readonly listLeaves: () => number;
  private readonly listLinks: (leafCount: number) => number;
  private readonly filter: (list: number, length: number, lowest: number, highest: number) => number;

  constructor(
    readonly blocks: Blocks,
    private readonly rock: UpscaledRock,
  ) {
    const { arena, count, finest } = blocks;
    const cells = finest.blocks.length;
    this.status = arena.zeros(Uint8Array, count);
    this.builtFrom = arena.zeros(Uint8Array, count);
    this.leafOf = arena.zeros(Int32Array, count);
    this.leaves = arena.reserve(Int32Array, cells);
    this.leafLevels = arena.reserve(Uint8Array, cells);
    this.from = arena.reserve(Int32Array, 2 * cells);
    this.to = arena.reserve(Int32Array, 2 * cells);
    this.sides = arena.reserve(Uint8Array, 2 * cells);
    this.transmissibility = arena.reserve(Float64Array, 2 * cells);
    this.selected = arena.reserve(Int32Array, cells);
    const signature = ['integer', 'integer', 'integer', 'integer'] as const;
    this.filter = compileKernel(arena.memory, 'selectBlocks', signature, (list, length, lowest, highest) => {
      const kept = integerVariable(0);
      forRange(list, list.plus(length), (at) => {
        const block = readInteger(blocks.integers, at);
        const status = readInteger(this.status, block);
        writeInteger(this.selected, kept.get(), block);
        kept.set(kept.get().plus(status.below(lowest).or(highest.below(status)).not()));
      });
      return Real.fromInteger(kept.get());
    });
    this.listLeaves = compileKernel(arena.memory, 'listLeaves', [], () => {
      const leaves = counter();
      const [{ blocks: roots }] = blocks.levels;
      forRange(0, roots.length, (root) => this.addLeaves(0, readInteger(roots, root), leaves.next));
      return Real.fromInteger(leaves.get());
    });
    this.listLinks = compileKernel(arena.memory, 'listLinks', ['integer'], (leafCount) => {
      const links = counter();
      forRange(0, leafCount, (leaf) => forRange(0, 4, (side) => this.addLink(leaf, side, links.next)));
      return Real.fromInteger(links.get());
    });
  }

  /** Returns whether the flags are other than last time's. */
  build(isSplit: Uint8Array): boolean {
    if (this.leafCount > 0 && Buffer.compare(isSplit, this.builtFrom) === 0) return false;
    this.builtFrom.set(isSplit);
    this.status.fill(STATUS.absent);
    this.leafCount = this.listLeaves();
    this.linkCount = this.listLinks(this.leafCount);
    return true;
  }

  /** A level's blocks whose status is from `lowest` to `highest`. The list lasts until the next call. */
  select({ blocks }: Level, lowest: number, highest = lowest): Int32Array {
    return this.selected.subarray(0, this.filter(blocks.byteOffset / 4, blocks.length, lowest, highest));
  }

  /** A formula: a block of a level, or the leaves within it. */
  private addLeaves(level: number, block: Integer, nextLeaf: () => Integer): void {
    const { blocks } = this;
    const isFinest = level === blocks.levels.length - 1;
    const isActive = read(blocks.poreVolume, block).above(0);
    const isSplit = isFinest ? Integer.of(0) : readInteger(this.builtFrom, block);
    when(isActive.and(isSplit.not()), () => {
      const leaf = nextLeaf();
      writeInteger(this.status, block, STATUS.leaf);
      writeInteger(this.leafOf, block, leaf);
      writeInteger(this.leafLevels, leaf, level);
      writeInteger(this.leaves, leaf, block);
    });
    if (isFinest) return;
    when(isActive.and(isSplit), () => {
      writeInteger(this.status, block, STATUS.split);
      blocks.forChildren(level, block, (child) => this.addLeaves(level + 1, child, nextLeaf));
    });
  }

  /** A formula. Of two leaves of one level, the near one has the link. */
  private addLink(leaf: Integer, side: Integer, nextLink: () => Integer): void {
    const { status, rock, blocks } = this;
    const [block, isFar] = [readInteger(this.leaves, leaf), side.and(1)];
    const { stride } = blocks.shapeOf(readInteger(this.leafLevels, leaf));
    const other = integerVariable(block.plus(either(side.below(2), 1, stride).times(either(isFar, 1, -1))));
    const statusIs = (value: number): Integer => readInteger(status, other.get()).equals(value);
    const isOpen = read(rock.openings, block.times(4).plus(side)).above(0);
    when(statusIs(STATUS.absent).or(statusIs(STATUS.leaf).and(isFar)).and(isOpen), () => {
      repeatWhile(
        () => statusIs(STATUS.absent),
        () => other.set(readInteger(blocks.parent, other.get())),
      );
      const link = nextLink();
      writeInteger(this.from, link, leaf);
      writeInteger(this.to, link, readInteger(this.leafOf, other.get()));
      writeInteger(this.sides, link, side);
      write(this.transmissibility, link, rock.transmissibility(block, side, other.get()));
    });
  }
}
