// Each level's patches as lists of cells, which keep the cells of a row together.
import {
  compileKernel,
  forRange,
  type Integer,
  readInteger,
  when,
  writeInteger,
} from '../../../../kernels/formula/index.js';
import { type Blocks, type ListKernel, PADDING } from '../blocks.js';
import { counter } from '../counting.js';
import type { Flags } from '../flags.js';
import { type Mesh, STATUS } from '../mesh.js';

/** All lists ascend. */
type LevelCells = {
  /** Those that the level advances: its leaves, and those that finer patches cover. */
  active: Int32Array;
  /** The same with a rim of one cell, which may be padding. */
  near: Int32Array;
  /** A rim of two cells, which the coarser level fills. */
  ghosts: Int32Array;
  /** Those that finer patches cover, and those that they have come to cover at the last regridding. */
  covered: Int32Array;
  newlyCovered: Int32Array;
  /** Those whose children are the finer level's ghosts. */
  bordering: Int32Array;
  /** The mesh's links from this level's leaves to coarser ones. */
  interfaces: Int32Array;
};

const LISTS = ['active', 'near', 'ghosts', 'covered', 'newlyCovered', 'bordering', 'interfaces'] as const;
/** In each list: a cell can have two interfaces. */
const PLACES_PER_CELL = 2;

export class Patches {
  readonly levels: LevelCells[];
  /** Each list, with room for every level's. */
  private readonly stores: Int32Array[];
  /** Where the last level's lists ended. */
  private readonly ends: Int32Array;
  private readonly previous: Uint8Array;
  /** Whether a block or any of its eight neighbours is split. */
  private readonly isBesideSplit: Uint8Array;
  private readonly surround: ListKernel;
  private readonly nest: ListKernel;
  private readonly list: (level: number, start: number, linkCount: number) => void;

  constructor(
    private readonly blocks: Blocks,
    private readonly mesh: Mesh,
    private readonly flags: Flags,
  ) {
    const { arena, count, parent } = blocks;
    this.stores = LISTS.map(() => arena.reserve(Int32Array, PLACES_PER_CELL * count));
    this.ends = arena.zeros(Int32Array, LISTS.length);
    this.levels = blocks.levels.map(() => this.listsFrom(0));
    this.previous = arena.zeros(Uint8Array, count);
    this.isBesideSplit = arena.zeros(Uint8Array, count);
    this.surround = blocks.compileOver('surroundSplits', (block, _, level) =>
      when(readInteger(flags.isSplit, block), () => {
        for (const other of this.around(level, block)) writeInteger(this.isBesideSplit, other, 1);
      }),
    );
    this.nest = blocks.compileOver('nestSplits', (block) =>
      when(readInteger(this.isBesideSplit, block), () => flags.mark(readInteger(parent, block))),
    );
    this.list = compileKernel(arena.memory, 'listPatches', ['integer', 'integer', 'integer'], (level, start, links) =>
      this.listFormula(level, start, links),
    );
  }

  /** Builds the mesh, with each level at least a cell inside the coarser one. Returns whether it has changed. */
  regrid(): boolean {
    const { mesh } = this;
    const { levels } = this.blocks;
    this.isBesideSplit.fill(0);
    for (let level = levels.length - 2; level >= 0; level--) {
      this.surround(levels[level].blocks, 0, level);
      this.nest(levels[level].blocks);
    }
    this.previous.set(mesh.status);
    if (!mesh.build(this.flags.isSplit)) return false;
    for (const [level, { origin, stride }] of levels.entries()) {
      const start = PLACES_PER_CELL * (origin - PADDING * (stride + 1));
      this.list(level, start, mesh.linkCount);
      this.levels[level] = this.listsFrom(start);
    }
    return true;
  }

  private listsFrom(start: number): LevelCells {
    return Object.fromEntries(
      LISTS.map((name, k) => [name, this.stores[k].subarray(start, this.ends[k])]),
    ) as LevelCells;
  }

  /** In a formula: a block and its eight neighbours. */
  private around(level: Integer, block: Integer): Integer[] {
    const { stride } = this.blocks.shapeOf(level);
    return [block.minus(stride), block, block.plus(stride)].flatMap((row) => [row.minus(1), row, row.plus(1)]);
  }

  private listFormula(level: Integer, start: Integer, linkCount: Integer): void {
    const { blocks, mesh } = this;
    const counters = LISTS.map(() => counter(start));
    const add = (name: keyof LevelCells, item: Integer): void =>
      writeInteger(this.stores[LISTS.indexOf(name)], counters[LISTS.indexOf(name)].next(), item);
    const isCoarsest = level.equals(0);
    const [{ nx, ny, origin, stride }, coarser] = [level, level.minus(isCoarsest.not())].map((k) => blocks.shapeOf(k));
    // The rim starts at -1, and a shift halves only what is not negative.
    const halved = (index: Integer): Integer => index.plus(2).shiftedRight(1).minus(1);
    forRange(-1, ny.plus(1), (j) => {
      const [row, parents] = [origin.plus(j.times(stride)), coarser.origin.plus(halved(j).times(coarser.stride))];
      forRange(-1, nx.plus(1), (i) =>
        when(readInteger(this.isBesideSplit, parents.plus(halved(i))).or(isCoarsest), () => {
          const cell = row.plus(i);
          const isAbsent = readInteger(mesh.status, cell).equals(STATUS.absent);
          const isEdge = i.equals(-1).or(i.equals(nx)).or(j.equals(-1)).or(j.equals(ny));
          const statuses = this.around(level, cell).map((other) => readInteger(mesh.status, other));
          when(
            statuses.reduce((all, status) => all.or(status)),
            () => add('near', cell),
          );
          when(isAbsent.and(isEdge.not()), () => add('ghosts', cell));
          when(isAbsent.not(), () => {
            add('active', cell);
            const [isCovered, wasCovered] = [mesh.status, this.previous].map((status) =>
              readInteger(status, cell).equals(STATUS.split),
            );
            when(isCovered, () => add('covered', cell));
            when(isCovered.and(wasCovered.not()), () => add('newlyCovered', cell));
            when(readInteger(this.isBesideSplit, cell).and(isCovered.not()), () => add('bordering', cell));
          });
        }),
      );
    });
    forRange(0, linkCount, (link) => {
      const [own, other] = [mesh.from, mesh.to].map((ends) => readInteger(mesh.leafLevels, readInteger(ends, link)));
      when(own.equals(level).and(other.below(level)), () => add('interfaces', link));
    });
    for (const [k, { get }] of counters.entries()) writeInteger(this.ends, k, get());
  }
}
