// Which blocks are to be split into those of the next level.
import {
  compileKernel,
  forRange,
  type Integer,
  type IntegerLike,
  integerVariable,
  maximum,
  Real,
  read,
  readInteger,
  repeatWhile,
  writeInteger,
} from '../../../kernels/formula/index.js';
import { type Blocks, placeOf } from './blocks.js';
import { lesser } from './counting.js';

const largest = (values: readonly Real[]): Real => values.map((value) => value.magnitude()).reduce(maximum, Real.of(0));

export class Flags {
  /** Only blocks whose parents are split too count: see `mark`. */
  readonly isSplit: Uint8Array;
  /** `markAround`, outside a formula, and as far on both sides. */
  readonly split: (level: number, block: number, reachX: number, reachY: number) => void;

  /** Each block has as many values as there are `weights`, which scale their jumps. */
  constructor(
    private readonly blocks: Blocks,
    private readonly values: Float64Array,
    private readonly weights: readonly number[],
  ) {
    const { arena, count } = blocks;
    this.isSplit = arena.zeros(Uint8Array, count);
    const signature = ['integer', 'integer', 'integer', 'integer'] as const;
    this.split = compileKernel(arena.memory, 'splitAround', signature, (level, block, reachX, reachY) =>
      this.markAround(level, block, [reachX, reachX, reachY, reachY]),
    );
  }

  clear(): void {
    this.isSplit.fill(0);
  }

  /** A formula: a block's largest difference from a neighbour. */
  jump(level: Integer, block: Integer): Real {
    return largest(this.differences(level, block).flat());
  }

  /** A formula: its largest second difference, which sees a jump as well as `jump` does, but not an even slope. */
  bend(level: Integer, block: Integer): Real {
    return largest(this.differences(level, block).map(Real.sum));
  }

  /** A formula: splits a block and all that hold it. */
  mark(block: Integer): void {
    const at = integerVariable(block);
    // The coarsest blocks have 0, which is padding, for a parent.
    repeatWhile(
      () => readInteger(this.isSplit, at.get()).or(at.get().equals(0)).not(),
      () => {
        writeInteger(this.isSplit, at.get(), 1);
        at.set(readInteger(this.blocks.parent, at.get()));
      },
    );
  }

  /** A formula: marks a block and those within a reach of it, for each of its sides. */
  markAround(level: Integer, block: Integer, reach: readonly IntegerLike[]): void {
    const shape = this.blocks.shapeOf(level);
    const [[left, right], [bottom, top]] = placeOf(shape, block).map((at, axis) => [
      at.minus(lesser(at, reach[2 * axis])),
      lesser(at.plus(reach[2 * axis + 1]).plus(1), axis === 0 ? shape.nx : shape.ny),
    ]);
    forRange(bottom, top, (j) => {
      const row = shape.origin.plus(j.times(shape.stride));
      forRange(row.plus(left), row.plus(right), (at) => this.mark(at));
    });
  }

  /** For each value that counts and each axis, the scaled rises to the two neighbours; zero where there is none. */
  private differences(level: Integer, block: Integer): Real[][] {
    const { blocks, values, weights } = this;
    const valueAt = (at: Integer, k: number): Real => read(values, [at, weights.length, k]);
    return [1, blocks.shapeOf(level).stride].flatMap((step) => {
      const others = [block.minus(step), block.plus(step)];
      const exists = others.map((other) => Real.fromInteger(read(blocks.poreVolume, other).above(0)));
      const rises = (k: number): Real[] =>
        others.map((other, end) => valueAt(other, k).minus(valueAt(block, k)).times(exists[end]).times(weights[k]));
      return [...weights.keys()].filter((k) => weights[k] > 0).map(rises);
    });
  }
}
