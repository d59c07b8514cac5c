// Flow-based upscaling. Each half of a block gets the conductance that steady flow from its middle to its side finds.
import { Integer, type IntegerLike, type Real, read } from '../../../kernels/formula/index.js';
import { BandedMatrix } from '../../linear/banded.js';
import type { Rank } from '../../parallel/rank.js';
import { type Blocks, blockAt, type Level, type Sheet } from './blocks.js';

/** Half of a block, as columns of cells from the middle outwards. */
interface Half {
  /** The sheet's, along the flow and across it. */
  along: Float64Array;
  across: Float64Array;
  /** The first face that the flow crosses in the first row, and the steps to the next face and the next row. */
  inlet: number;
  faceStep: number;
  rowStep: number;
  /** The block's cells along the flow and across it. */
  width: number;
  rows: number;
}

function hasBarrier({ nx, transmissibility }: Sheet, corner: number, width: number, height: number): boolean {
  for (let j = 0; j < height; j++) {
    for (let i = 0, cell = corner + j * nx; i < width; i++, cell++) {
      if (i + 1 < width && transmissibility[0][cell] === 0) return true;
      if (j + 1 < height && transmissibility[1][cell] === 0) return true;
    }
  }
  return false;
}

/** The flow through a half for a unit fall in pressure, with its flanks sealed. A face has half its resistance on each side. */
function conductance(matrix: BandedMatrix, pressure: Float64Array, half: Half): number {
  const { along, across, inlet, faceStep, rowStep, width, rows } = half;
  const columns = width >> 1;
  matrix.clear();
  pressure.fill(0);
  for (let unused = rows * columns; unused < matrix.size; unused++) matrix.add(unused, unused, 1);
  for (let row = 0, at = 0; row < rows; row++) {
    const first = inlet + row * rowStep;
    // The middle of an even block is a face, and of an odd one a cell's centre.
    pressure[at] = along[first] * (2 - (width % 2));
    matrix.add(at, at, pressure[at]);
    for (let column = 0; column < columns; column++, at++) {
      const next = first + (column + 1) * faceStep;
      if (column + 1 < columns) join(matrix, at, at + 1, along[next]);
      else matrix.add(at, at, 2 * along[next]);
      if (row + 1 < rows) join(matrix, at, at + columns, across[Math.max(next, next - faceStep)]);
    }
  }
  matrix.factorise();
  matrix.solve(pressure);
  let flow = 0;
  for (let row = 0; row < rows; row++) {
    flow += 2 * along[inlet + row * rowStep + columns * faceStep] * pressure[(row + 1) * columns - 1];
  }
  return flow;
}

function join(matrix: BandedMatrix, a: number, b: number, transmissibility: number): void {
  matrix.add(a, a, transmissibility);
  matrix.add(b, b, transmissibility);
  matrix.add(a, b, -transmissibility);
  matrix.add(b, a, -transmissibility);
}

/** A block's sides are numbered twice the axis, plus 1 for the far one. */
export class UpscaledRock {
  /** For each side, the conductance to it from the middle. */
  readonly halves: Float64Array;
  /** For each side, the sum of the fine transmissibilities across it. */
  readonly openings: Float64Array;
  /** Those with inactive cells or sealed faces inside, which one pressure cannot stand for. */
  readonly broken: { level: number; block: number }[] = [];

  constructor(
    private readonly rank: Rank,
    private readonly blocks: Blocks,
  ) {
    this.halves = rank.arena.zeros(Float64Array, 4 * blocks.count);
    this.openings = rank.arena.zeros(Float64Array, 4 * blocks.count);
    for (const level of blocks.levels) this.upscale(level);
  }

  /** A formula: between a block and the one across its side, which is of its own level or a coarser one. */
  transmissibility(block: Integer, side: IntegerLike, other: Integer): Real {
    const { halves, openings } = this;
    const [own, facing] = [block.times(4).plus(side), other.times(4).plus(Integer.of(side).xor(1))];
    const share = read(halves, facing).times(read(openings, own)).over(read(openings, facing));
    return read(halves, own).times(share).over(read(halves, own).plus(share));
  }

  private upscale(level: Level): void {
    const { sheet, poreVolume } = this.blocks;
    const { size } = level;
    const arena = this.rank.arena.sibling();
    const matrix = new BandedMatrix({ arena, kernels: this.rank.kernels }, size * (size >> 1), size >> 1, size >> 1);
    const pressure = arena.zeros(Float64Array, matrix.size);
    for (let j = 0; j < level.ny; j++) {
      for (let i = 0; i < level.nx; i++) {
        const block = blockAt(level, i, j);
        if (poreVolume[block] === 0) continue;
        const corner = size * (i + j * sheet.nx);
        const extentX = Math.min(size, sheet.nx - i * size);
        const extentY = Math.min(size, sheet.ny - j * size);
        const isBroken = hasBarrier(sheet, corner, extentX, extentY);
        if (isBroken) this.broken.push({ level: this.blocks.levels.indexOf(level), block });
        for (let side = 0; side < 4; side++) {
          const isX = side < 2;
          const isFar = side % 2 === 1;
          if (!isFar && (isX ? i : j) === 0) continue;
          const along = sheet.transmissibility[isX ? 0 : 1];
          const step = isX ? 1 : sheet.nx;
          const rowStep = isX ? sheet.nx : 1;
          const width = isX ? extentX : extentY;
          const rows = isX ? extentY : extentX;
          const outlet = corner + (isFar ? width - 1 : -1) * step;
          let opening = 0;
          for (let row = 0; row < rows; row++) opening += along[outlet + row * rowStep];
          this.openings[4 * block + side] = opening;
          this.halves[4 * block + side] = (2 * opening) / width;
          if (width === 1 || isBroken || opening === 0) continue;
          const faceStep = isFar ? step : -step;
          const [across, inlet] = [sheet.transmissibility[isX ? 1 : 0], outlet - (width >> 1) * faceStep];
          const half = { along, across, inlet, faceStep, rowStep, width, rows };
          this.halves[4 * block + side] = conductance(matrix, pressure, half);
        }
      }
    }
    arena.release();
  }
}
