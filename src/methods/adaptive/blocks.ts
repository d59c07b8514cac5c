// A two-dimensional grid, and the nested coarser grids of blocks that every adaptive method chooses its mesh from.
import {
  compileKernel,
  forRange,
  Integer,
  type IntegerLike,
  Real,
  read,
  readInteger,
  realVariable,
  when,
  write,
  writeInteger,
} from '../../../kernels/formula/index.js';
import type { Arena } from '../../parallel/memory.js';
import { counter, lesser } from './counting.js';

/** The fine cells, with the first axis fastest. An inactive one has no pore volume. */
export interface Sheet {
  readonly nx: number;
  readonly ny: number;
  readonly poreVolume: Float64Array;
  readonly depth: Float64Array;
  /** For each axis, to the next cell along it; zero at the edge. */
  readonly transmissibility: readonly [Float64Array, Float64Array];
}

export interface Level {
  /** The cells along a block's side. Blocks at the far edges may have fewer. */
  readonly size: number;
  readonly nx: number;
  readonly ny: number;
  /** Block (i, j) is number `origin + i + j * stride`. */
  readonly origin: number;
  readonly stride: number;
  /** Those with any pore volume, ascending. */
  readonly blocks: Int32Array;
}

/** A level's layout, for a formula that serves all the levels. */
type LevelShape = Record<(typeof SHAPE)[number], Integer>;
const SHAPE = ['size', 'nx', 'ny', 'origin', 'stride'] as const;

/** In a formula: a block's i and j. */
export function placeOf({ origin, stride }: LevelShape, block: Integer): [Integer, Integer] {
  const j = Real.fromInteger(block.minus(origin)).plus(0.5).over(Real.fromInteger(stride)).truncated();
  return [block.minus(origin).minus(j.times(stride)), j];
}

/** Empty blocks around each level, so that a stencil needs no test for the edge. */
export const PADDING = 2;

export const blockAt = ({ origin, stride }: Level, i: number, j: number): number => origin + i + j * stride;

export type ListKernel = (list: Int32Array, given?: number, level?: number) => void;

/** The blocks of all levels share one numbering, from the coarsest level to the cells themselves. */
export class Blocks {
  readonly levels: Level[] = [];
  readonly count: number;
  readonly poreVolume: Float64Array;
  /** Averaged over the pores. */
  readonly depth: Float64Array;
  readonly parent: Int32Array;
  /** For each axis: from the parent's centre of pore volume to the block's, in parents' widths. */
  readonly offsets: Float64Array;
  /** For formulas: all of memory, in which a list starts at a quarter of its address. */
  readonly integers: Int32Array;
  private readonly shapes: Int32Array;
  /** For each block above the finest level: its first child, and how many it has along each axis. */
  private readonly children: Int32Array;

  /** `sizes` descend to 1, and each divides the one before. */
  constructor(
    readonly arena: Arena,
    readonly sheet: Sheet,
    sizes: readonly number[],
  ) {
    let count = 0;
    const shapes = sizes.map((size) => {
      const [nx, ny] = [Math.ceil(sheet.nx / size), Math.ceil(sheet.ny / size)];
      const stride = nx + 2 * PADDING;
      const origin = count + PADDING * (stride + 1);
      count += stride * (ny + 2 * PADDING);
      return { size, nx, ny, origin, stride, blocks: arena.reserve(Int32Array, nx * ny) };
    });
    this.count = count;
    this.shapes = arena.copy(
      Int32Array,
      shapes.flatMap((shape) => SHAPE.map((name) => shape[name])),
    );
    this.poreVolume = arena.zeros(Float64Array, count);
    this.depth = arena.zeros(Float64Array, count);
    this.parent = arena.zeros(Int32Array, count);
    this.children = arena.zeros(Int32Array, 3 * shapes[sizes.length - 1].origin);
    this.offsets = arena.zeros(Float64Array, 2 * count);
    this.integers = new Int32Array(arena.memory.buffer, 0, 1);
    const finest = shapes[sizes.length - 1];
    for (let j = 0; j < sheet.ny; j++) {
      for (const name of ['poreVolume', 'depth'] as const)
        this[name].set(sheet[name].subarray(j * sheet.nx, (j + 1) * sheet.nx), blockAt(finest, 0, j));
    }
    const sumLevel = compileKernel(arena.memory, 'sumLevel', ['integer', 'integer'], (level, list) =>
      this.levelFormula(level, list),
    );
    for (let level = sizes.length - 1; level >= 0; level--) {
      const { blocks } = shapes[level];
      this.levels[level] = { ...shapes[level], blocks: blocks.subarray(0, sumLevel(level, blocks.byteOffset / 4)) };
    }
  }

  get finest(): Level {
    return this.levels[this.levels.length - 1];
  }

  /** In a formula. */
  shapeOf(level: Integer): LevelShape {
    const [size, nx, ny, origin, stride] = SHAPE.map((_, k) => readInteger(this.shapes, [level, SHAPE.length, k]));
    return { size, nx, ny, origin, stride };
  }

  /** In a formula: the children of a level's block, in rows. Some may have no pore volume. */
  forChildren(level: IntegerLike, block: Integer, body: (child: Integer) => void): void {
    const [first, width, height] = [0, 1, 2].map((k) => readInteger(this.children, [block, 3, k]));
    const { stride } = this.shapeOf(Integer.of(level).plus(1));
    forRange(0, height, (j) => {
      const row = first.plus(j.times(stride));
      forRange(row, row.plus(width), body);
    });
  }

  /** A kernel that visits a list of blocks, which must be in the rank's memory. It passes on a number and a level. */
  compileOver(name: string, body: (block: Integer, given: Real, level: Integer) => void): ListKernel {
    const signature = ['integer', 'integer', 'real', 'integer'] as const;
    const kernel = compileKernel(this.arena.memory, name, signature, (start, end, given, level) =>
      forRange(start, end, (at) => body(readInteger(this.integers, at), given, level)),
    );
    return ({ byteOffset, length }, given = 0, level = 0) =>
      kernel(byteOffset / 4, byteOffset / 4 + length, given, level);
  }

  /** Lists a level's blocks, and gives their number. Their centres, in cells, wait in `offsets` for the next level. */
  private levelFormula(level: Integer, list: Integer): Real {
    const { size, nx, ny, origin, stride } = this.shapeOf(level);
    const places = counter(list);
    forRange(0, ny, (j) =>
      forRange(0, nx, (i) => {
        const block = origin.plus(j.times(stride)).plus(i);
        for (const [axis, at] of [i, j].entries()) write(this.offsets, [block, 2, axis], Real.fromInteger(at));
        when(size.equals(1).not(), () => this.adoptChildren(level, block, i, j));
        when(read(this.poreVolume, block).above(0), () => writeInteger(this.integers, places.next(), block));
      }),
    );
    return Real.fromInteger(places.get().minus(list));
  }

  private adoptChildren(level: Integer, block: Integer, i: Integer, j: Integer): void {
    const { poreVolume, depth, offsets } = this;
    const [size, finer] = [Real.fromInteger(this.shapeOf(level).size), this.shapeOf(level.plus(1))];
    const ratio = size.plus(0.5).over(Real.fromInteger(finer.size)).truncated();
    const first = finer.origin.plus(j.times(finer.stride).plus(i).times(ratio));
    const extents = [finer.nx.minus(i.times(ratio)), finer.ny.minus(j.times(ratio))].map((left) => lesser(left, ratio));
    for (const [k, value] of [first, ...extents].entries()) writeInteger(this.children, [block, 3, k], value);
    const moments = [0, 1, 2, 3].map(() => realVariable());
    this.forChildren(level, block, (child) => {
      writeInteger(this.parent, child, block);
      const arms = [1, read(depth, child), read(offsets, [child, 2, 0]), read(offsets, [child, 2, 1])];
      for (const [k, arm] of arms.entries()) moments[k].add(read(poreVolume, child).times(arm));
    });
    const [volume, ...sums] = moments.map((moment) => moment.get());
    when(volume.above(0), () => {
      const [meanDepth, ...centre] = sums.map((sum) => sum.over(volume));
      write(poreVolume, block, volume);
      write(depth, block, meanDepth);
      for (const axis of [0, 1]) write(offsets, [block, 2, axis], centre[axis]);
      this.forChildren(level, block, (child) => {
        for (const axis of [0, 1])
          write(offsets, [child, 2, axis], read(offsets, [child, 2, axis]).minus(centre[axis]).over(size));
      });
    });
  }
}
