// A two-dimensional grid, and the nested coarser grids of blocks that every adaptive method chooses its mesh from.
import {
  compileKernel,
  forRange,
  Integer,
  type IntegerLike,
  Real,
  readInteger,
} from '../../../kernels/formula/index.js';
import type { Arena } from '../../parallel/memory.js';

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
export type LevelShape = Record<(typeof SHAPE)[number], Integer>;
const SHAPE = ['nx', 'ny', 'origin', 'stride'] as const;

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
    for (let level = sizes.length - 1; level >= 0; level--) {
      this.levels[level] = this.sumLevel(shapes[level], shapes[level - 1]);
    }
    const { offsets, parent } = this;
    for (let level = sizes.length - 1; level > 0; level--) {
      for (const block of this.levels[level].blocks) {
        for (let axis = 0; axis < 2; axis++) {
          offsets[2 * block + axis] =
            (offsets[2 * block + axis] - offsets[2 * parent[block] + axis]) / sizes[level - 1];
        }
      }
    }
  }

  get finest(): Level {
    return this.levels[this.levels.length - 1];
  }

  /** In a formula. */
  shapeOf(level: Integer): LevelShape {
    const [nx, ny, origin, stride] = SHAPE.map((_, k) => readInteger(this.shapes, [level, SHAPE.length, k]));
    return { nx, ny, origin, stride };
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

  /** Turns a level's moments into means, leaving the centres in `offsets`, and adds them to the coarser level's. */
  private sumLevel(level: Level, coarser?: Level): Level {
    const { poreVolume, depth, offsets, parent, children, sheet } = this;
    const ratio = coarser ? coarser.size / level.size : 0;
    let count = 0;
    for (let j = 0; j < level.ny; j++) {
      for (let i = 0; i < level.nx; i++) {
        const block = blockAt(level, i, j);
        if (level.size === 1) poreVolume[block] = sheet.poreVolume[i + j * sheet.nx];
        const volume = poreVolume[block];
        if (coarser) {
          parent[block] = blockAt(coarser, Math.floor(i / ratio), Math.floor(j / ratio));
          children[3 * parent[block]] ||= block;
          children[3 * parent[block] + 1] = (i % ratio) + 1;
          children[3 * parent[block] + 2] = (j % ratio) + 1;
        }
        if (volume === 0) continue;
        level.blocks[count++] = block;
        depth[block] = level.size === 1 ? sheet.depth[i + j * sheet.nx] : depth[block] / volume;
        offsets[2 * block] = level.size === 1 ? i : offsets[2 * block] / volume;
        offsets[2 * block + 1] = level.size === 1 ? j : offsets[2 * block + 1] / volume;
        if (!coarser) continue;
        poreVolume[parent[block]] += volume;
        depth[parent[block]] += volume * depth[block];
        offsets[2 * parent[block]] += volume * offsets[2 * block];
        offsets[2 * parent[block] + 1] += volume * offsets[2 * block + 1];
      }
    }
    return { ...level, blocks: level.blocks.subarray(0, count) };
  }
}
