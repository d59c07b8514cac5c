// Flow-based upscaling. Each half of a block gets the conductance that steady flow from its middle to its side finds.
import {
  compileKernel,
  forRange,
  Integer,
  type IntegerLike,
  integerVariable,
  Real,
  read,
  readInteger,
  realVariable,
  select,
  when,
  write,
  writeInteger,
} from '../../../kernels/formula/index.js';
import { BandedMatrix } from '../../linear/banded.js';
import type { Arena } from '../../parallel/memory.js';
import type { Rank } from '../../parallel/rank.js';
import { type Blocks, placeOf } from './blocks.js';
import { either, lesser } from './counting.js';

/** About as many pressures are solved for at once, in blocks that do not touch in the matrix. */
const BATCH = 1024;

/** Half of a block, in a formula, as columns of cells from the middle outwards. */
interface Half {
  /** Its place in `halves`. */
  readonly side: Integer;
  /** The block's cells along the flow and across it, and the half's columns. */
  readonly width: Integer;
  readonly rows: Integer;
  readonly columns: Integer;
  /** The transmissibilities out of a cell, away from the middle and to the next row. Column -1 is over the middle. */
  outwards(column: IntegerLike, row: Integer): Real;
  sideways(column: Integer, row: Integer): Real;
}

/** A block's sides are numbered twice the axis, plus 1 for the far one. */
export class UpscaledRock {
  /** For each side, the conductance to it from the middle. */
  readonly halves: Float64Array;
  /** For each side, the sum of the fine transmissibilities across it. */
  readonly openings: Float64Array;
  /** By block: whether it has inactive cells or sealed faces inside. */
  private readonly isBroken: Uint8Array;

  constructor(
    rank: Rank,
    private readonly blocks: Blocks,
  ) {
    this.halves = rank.arena.zeros(Float64Array, 4 * blocks.count);
    this.openings = rank.arena.zeros(Float64Array, 4 * blocks.count);
    this.isBroken = rank.arena.zeros(Uint8Array, blocks.count);
    rank.arena.withScratch((scratch) => this.upscale(rank, scratch));
  }

  /** A formula: between a block and the one across its side, which is of its own level or a coarser one. */
  transmissibility(block: Integer, side: IntegerLike, other: Integer): Real {
    const { halves, openings } = this;
    const [own, facing] = [block.times(4).plus(side), other.times(4).plus(Integer.of(side).xor(1))];
    const share = read(halves, facing).times(read(openings, own)).over(read(openings, facing));
    return read(halves, own).times(share).over(read(halves, own).plus(share));
  }

  /**
   * A formula: whether one pressure cannot stand for a block. It is broken, or a half conducts under a `share` of what
   * its side lets in, as where a channel turns a corner.
   */
  isRough(level: Integer, block: Integer, share: number): Integer {
    const least = Real.of(2 * share).over(Real.fromInteger(this.blocks.shapeOf(level).size));
    return [0, 1, 2, 3]
      .map((side) => read(this.halves, [block, 4, side]).below(read(this.openings, [block, 4, side]).times(least)))
      .reduce((any, isTight) => any.or(isTight), readInteger(this.isBroken, block));
  }

  private upscale({ kernels }: Rank, arena: Arena): void {
    const { sheet, levels, integers } = this.blocks;
    // Each axis starts with a row of zeros, for the faces before the first cells.
    const faces = arena.zeros(Float64Array, 2 * sheet.nx * (sheet.ny + 1));
    for (const axis of [0, 1]) faces.set(sheet.transmissibility[axis], sheet.nx + (axis * faces.length) / 2);
    const band = levels[0].size >> 1;
    const matrix = new BandedMatrix({ arena, kernels }, Math.max(BATCH, 2 * levels[0].size ** 2), band, band);
    const pressure = arena.zeros(Float64Array, matrix.size);
    const compile = (
      name: string,
      body: (block: Integer, half: Half, first: Integer) => void,
      then?: (used: Integer) => void,
    ) =>
      compileKernel(arena.memory, name, ['integer', 'integer', 'integer'], (level, start, end) => {
        const used = integerVariable(0);
        forRange(start, end, (at) =>
          forRange(0, 4, (side) => {
            const block = readInteger(integers, at);
            const half = this.halfOf(faces, level, block, side);
            body(block, half, used.get());
            used.set(used.get().plus(half.rows.times(half.columns)));
          }),
        );
        then?.(used.get());
      });
    const assemble = compile(
      'assembleHalves',
      (block, half, first) => this.assembleHalf(matrix, pressure, block, half, first),
      (used) => forRange(used, matrix.size, (unused) => matrix.addInFormula(unused, unused, Real.of(1))),
    );
    const measure = compile('measureHalves', (block, half, first) => this.measureHalf(pressure, block, half, first));
    for (const [level, { size, blocks }] of levels.entries()) {
      const count = size > 1 ? Math.floor(matrix.size / (2 * size ** 2)) : blocks.length;
      const end = blocks.byteOffset / 4 + blocks.length;
      for (let start = blocks.byteOffset / 4; start < end; start += count) {
        matrix.clear();
        pressure.fill(0);
        assemble(level, start, Math.min(start + count, end));
        matrix.factorise();
        matrix.solve(pressure);
        measure(level, start, Math.min(start + count, end));
      }
    }
  }

  private halfOf(faces: Float64Array, level: Integer, block: Integer, side: Integer): Half {
    const { nx, ny } = this.blocks.sheet;
    const shape = this.blocks.shapeOf(level);
    const [i, j] = placeOf(shape, block).map((index) => index.times(shape.size));
    const extents = [Integer.of(nx).minus(i), Integer.of(ny).minus(j)].map((left) => lesser(left, shape.size));
    const [isX, isFar] = [side.below(2), side.and(1)];
    const alongAndAcross = (x: IntegerLike, y: IntegerLike): Integer[] => [either(isX, x, y), either(isX, y, x)];
    const [[width, rows], [step, rowStep]] = [alongAndAcross(extents[0], extents[1]), alongAndAcross(1, nx)];
    const [along, across] = alongAndAcross(nx, nx + faces.length / 2);
    const [columns, away] = [width.shiftedRight(1), step.times(either(isFar, 1, -1))];
    const innermost = j
      .times(nx)
      .plus(i)
      .plus(either(isFar, width.minus(columns), columns.minus(1)).times(step));
    const cell = (column: IntegerLike, row: Integer): Integer =>
      innermost.plus(away.times(column)).plus(row.times(rowStep));
    return {
      side: block.times(4).plus(side),
      width,
      rows,
      columns,
      outwards: (column, row) => read(faces, along.plus(cell(column, row)).minus(either(isFar, 0, step))),
      sideways: (column, row) => read(faces, across.plus(cell(column, row))),
    };
  }

  /** A unit fall in pressure, with the flanks sealed. A face has half its resistance on each side. */
  private assembleHalf(matrix: BandedMatrix, pressure: Float64Array, block: Integer, half: Half, first: Integer): void {
    const { width, rows, columns } = half;
    // A broken block's pressures are not used, but must not leave the matrix singular.
    const drain = (at: Integer, value: Real): void => {
      const isSealed = value.above(0).not();
      when(isSealed, () => writeInteger(this.isBroken, block, 1));
      matrix.addInFormula(at, at, value.plus(Real.fromInteger(isSealed)));
    };
    const join = (a: Integer, b: Integer, value: Real): void => {
      for (const at of [a, b]) drain(at, value);
      matrix.addInFormula(a, b, value.negated());
      matrix.addInFormula(b, a, value.negated());
    };
    forRange(0, rows, (row) =>
      forRange(0, columns, (column) => {
        const at = first.plus(row.times(columns)).plus(column);
        when(column.equals(0), () => {
          // The middle of an even block is a face, and of an odd one a cell's centre.
          const inlet = half.outwards(-1, row).times(Real.fromInteger(Integer.of(2).minus(width.and(1))));
          write(pressure, at, inlet);
          drain(at, inlet);
        });
        const isOutermost = column.plus(1).equals(columns);
        when(isOutermost, () => matrix.addInFormula(at, at, half.outwards(column, row).times(2)));
        when(isOutermost.not(), () => join(at, at.plus(1), half.outwards(column, row)));
        when(row.plus(1).below(rows), () => join(at, at.plus(columns), half.sideways(column, row)));
      }),
    );
  }

  private measureHalf(pressure: Float64Array, block: Integer, half: Half, first: Integer): void {
    const { side, width, rows, columns } = half;
    const isSolved = width.equals(1).or(readInteger(this.isBroken, block)).not();
    const [opening, flow] = [realVariable(), realVariable()];
    forRange(0, rows, (row) => {
      const outlet = half.outwards(columns.minus(1), row);
      opening.add(outlet);
      when(isSolved, () => flow.add(outlet.times(read(pressure, first.plus(row.plus(1).times(columns)).minus(1)))));
    });
    write(this.openings, side, opening.get());
    write(this.halves, side, select(isSolved, flow.get(), opening.get().over(Real.fromInteger(width))).times(2));
  }
}
