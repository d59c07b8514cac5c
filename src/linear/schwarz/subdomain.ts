import { soleRank } from '../../parallel/communicator.js';
import { Halo, lowerBound } from '../../parallel/halo.js';
import type { Arena } from '../../parallel/memory.js';
import { BlockMatrix, type Triangle } from '../block-matrix.js';
import type { Physics } from '../configure.js';
import type { Preconditioner } from '../preconditioner.js';
import type { Overlap } from './overlap.js';

/** The rows of an overlap as a matrix of their own, in the order in which they are to be eliminated. */
export class Subdomain {
  private readonly columnStarts: Int32Array;
  /** By column: a row, and the address of its block. */
  private readonly pairs: Int32Array;
  private readonly order: Int32Array;
  private readonly positions: Int32Array;
  private readonly residual: Float64Array;
  private readonly orderedResidual: Float64Array;
  private readonly orderedSolution: Float64Array;
  private copies: { addresses: Int32Array; values: Float32Array }[] = [];

  /** Without a potential, the order is that of the global numbers. */
  constructor(
    arena: Arena,
    private readonly overlap: Overlap,
    private readonly potential: Physics['potential'],
  ) {
    const count = overlap.halo.length;
    const starts = arena.zeros(Int32Array, count + 1);
    overlap.forEachEntry((_row, column) => starts[column]++);
    for (let column = 0; column < count; column++) starts[column + 1] += starts[column];
    const pairs = arena.reserve(Int32Array, 2 * starts[count]);
    overlap.forEachEntry((row, column, address) => {
      const entry = --starts[column];
      pairs[2 * entry] = row;
      pairs[2 * entry + 1] = address;
    });
    this.columnStarts = starts;
    this.pairs = pairs;
    this.order = arena.reserve(Int32Array, count);
    this.positions = arena.reserve(Int32Array, count);
    const vector = (): Float64Array => arena.zeros(Float64Array, count * overlap.matrix.blockSize);
    [this.residual, this.orderedResidual, this.orderedSolution] = [vector(), vector(), vector()];
  }

  /** Collective. Chooses the order, and makes a matrix in it for `refresh` to fill. */
  arrange(arena: Arena): BlockMatrix {
    const { halo, matrix } = this.overlap;
    const { length: count, rank } = halo;
    const { kernels } = rank;
    const area = matrix.blockSize ** 2;
    this.chooseOrder();
    const [byColumn, pairs] = [this.columnStarts.byteOffset, this.pairs.byteOffset];
    const [order, positions] = [this.order.byteOffset, this.positions.byteOffset];
    const [lower, upper] = [-1, 1].map((side): Triangle & { addresses: Int32Array } => {
      const starts = arena.reserve(Int32Array, count + 2).subarray(0, count + 1);
      const entries = kernels.countTriangle(count, byColumn, pairs, positions, side, starts.byteOffset);
      const [columns, addresses] = [arena.reserve(Int32Array, entries), arena.reserve(Int32Array, entries)];
      const results = [starts.byteOffset, columns.byteOffset, addresses.byteOffset] as const;
      kernels.placeTriangle(count, byColumn, pairs, order, positions, side, ...results);
      return { starts, columns, addresses, values: arena.reserve(Float32Array, entries * area) };
    });
    this.copies = [lower, upper];
    const alone = new Halo({ ...rank, communicator: soleRank() }, arena, Int32Array.of(0, count), new Int32Array(0));
    return new BlockMatrix(arena, alone, matrix.blockSize, arena.reserve(Float64Array, count * area), lower, upper);
  }

  /** Collective. `ordered` is the last result of `arrange`. */
  refresh(ordered: BlockMatrix): void {
    const { overlap } = this;
    const { kernels } = overlap.halo.rank;
    const area = ordered.blockSize ** 2;
    overlap.refresh();
    this.gather(this.order, ordered.rows, area, overlap.diagonal, ordered.diagonal);
    for (const { addresses, values } of this.copies) {
      kernels.gatherBlocks(addresses.byteOffset, addresses.length, area, values.byteOffset);
    }
  }

  /** Collective. Solves on all the rows, and keeps the owned part of the solution. */
  solve(solver: Preconditioner, r: Float64Array, z: Float64Array): void {
    const { halo, matrix } = this.overlap;
    const { blockSize } = matrix;
    halo.rank.kernels.combine(halo.owned * blockSize, this.residual.byteOffset, 1, r.byteOffset, 0, r.byteOffset);
    halo.update(this.residual, blockSize);
    this.gather(this.order, halo.length, blockSize, this.residual, this.orderedResidual);
    solver.apply(this.orderedResidual, this.orderedSolution);
    this.gather(this.positions, halo.owned, blockSize, this.orderedSolution, z);
  }

  private gather(items: Int32Array, count: number, width: number, from: Float64Array, to: Float64Array): void {
    this.overlap.halo.rank.kernels.gatherItems(items.byteOffset, count, 2 * width, from.byteOffset, to.byteOffset);
  }

  private chooseOrder(): void {
    const { order, positions, potential } = this;
    const { halo } = this.overlap;
    const { owned, length, rank } = halo;
    const earlier = lowerBound(halo.ghosts, halo.first);
    for (let i = 0; i < length; i++) order[i] = i < earlier ? owned + i : i < earlier + owned ? i - earlier : i;
    if (potential) {
      const levels = this.orderedSolution;
      for (let row = 0; row < owned; row++) levels[row] = potential.values[row * potential.stride];
      halo.update(levels);
      rank.kernels.sortByFallingPotential(length, levels.byteOffset, order.byteOffset, positions.byteOffset);
    }
    rank.kernels.invertOrder(length, order.byteOffset, positions.byteOffset);
  }
}
