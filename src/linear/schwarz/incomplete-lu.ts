// Incomplete factorisations of a rank's own rows and columns that keep factors of their own.
import type { Arena } from '../../parallel/memory.js';
import { BlockMatrix, type Triangle } from '../block-matrix.js';
import { TriangularSweeps } from '../diagonal-ilu.js';
import type { Preconditioner } from '../preconditioner.js';

/** Lets `choose` fill room that is doubled until it is enough, then moves the factors into arrays that fit. */
function fitFactors(
  arena: Arena,
  matrix: BlockMatrix,
  guess: number,
  choose: (factors: number, capacity: number) => number,
): BlockMatrix {
  const { rows, halo, blockSize, diagonal } = matrix;
  const area = blockSize ** 2;
  for (let capacity = guess + 1; ; capacity *= 2) {
    const factors = arena.withScratch((scratch) => {
      const [lower, upper] = [0, 1].map(() => ({
        starts: scratch.reserve(Int32Array, rows + 1),
        columns: scratch.reserve(Int32Array, capacity),
        values: scratch.reserve(Float32Array, capacity * area),
      }));
      if (!choose(new BlockMatrix(scratch, halo, blockSize, diagonal, lower, upper).address, capacity))
        return undefined;
      const fitted = ({ starts, columns, values }: Triangle): Triangle => ({
        starts: arena.copy(Int32Array, starts),
        columns: arena.copy(Int32Array, columns.subarray(0, starts[rows])),
        values: arena.copy(Float32Array, values.subarray(0, starts[rows] * area)),
      });
      return new BlockMatrix(arena, halo, blockSize, diagonal, fitted(lower), fitted(upper));
    });
    if (factors) return factors;
  }
}

/** The pattern is chosen once; `update` follows new values on it. */
export class IncompleteLu implements Preconditioner {
  readonly sweeps: TriangularSweeps;
  private isCurrent = false;

  private constructor(
    private readonly arena: Arena,
    private readonly matrix: BlockMatrix,
    readonly factors: BlockMatrix,
  ) {
    this.sweeps = new TriangularSweeps(arena, factors);
  }

  /** ILU(k). */
  static byLevel(arena: Arena, matrix: BlockMatrix, level: number): IncompleteLu {
    const { address, rows, halo, entryCount } = matrix;
    return arena.withScratch((scratch) => {
      const [levels, pending] = [0, 1].map(() => scratch.reserve(Int32Array, rows).byteOffset);
      const factors = fitFactors(arena, matrix, Math.min(level + 1, 4) * (entryCount >> 1), (room, capacity) =>
        halo.rank.kernels.chooseFillByLevel(address, level, room, capacity, levels, pending),
      );
      return new IncompleteLu(arena, matrix, factors);
    });
  }

  /** ILUT, from the matrix's current values, which the first `update` must still find there. */
  static byThreshold(arena: Arena, matrix: BlockMatrix, dropTolerance: number, fill: number): IncompleteLu {
    const { address, rows, blockSize, kernels, entryCount } = matrix;
    return arena.withScratch((scratch) => {
      const pivots = scratch.reserve(Float32Array, rows * blockSize ** 2);
      const lists = scratch.reserve(Int32Array, 4 * rows).byteOffset;
      const work = scratch.reserve(Float64Array, pivots.length).byteOffset;
      const factors = fitFactors(arena, matrix, (entryCount >> 1) + Math.min(fill, 10) * rows, (room, capacity) =>
        kernels.factorByThreshold(address, dropTolerance, fill, room, capacity, pivots.byteOffset, lists, work),
      );
      const ilu = new IncompleteLu(arena, matrix, factors);
      ilu.sweeps.pivots.set(pivots);
      ilu.isCurrent = true;
      return ilu;
    });
  }

  update(): void {
    if (this.isCurrent) {
      this.isCurrent = false;
      return;
    }
    const { matrix, factors, sweeps } = this;
    this.arena.withScratch((scratch) => {
      const marks = scratch.reserve(Int32Array, matrix.rows).byteOffset;
      const work = scratch.reserve(Float64Array, matrix.rows * matrix.blockSize ** 2).byteOffset;
      matrix.kernels.factorOnPattern(matrix.address, factors.address, sweeps.pivots.byteOffset, marks, work);
    });
  }

  apply(r: Float64Array, z: Float64Array): void {
    this.sweeps.apply(r, z);
  }
}
