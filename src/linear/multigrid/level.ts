import type { Arena } from '../../parallel/memory.js';
import type { BlockMatrix } from '../block-matrix.js';
import { type Interpolation, SPARE_POINTS } from './interpolation.js';

/** A level of the hierarchy and all below it. */
export abstract class Level {
  readonly rightHandSide: Float32Array;
  /** After `cycle`, up to date on owned points only. */
  readonly solution: Float32Array;

  constructor(
    arena: Arena,
    readonly matrix: BlockMatrix,
  ) {
    this.rightHandSide = arena.zeros(Float32Array, matrix.halo.length + SPARE_POINTS);
    this.solution = arena.zeros(Float32Array, matrix.halo.length + SPARE_POINTS);
  }

  abstract readonly coarser?: Level;

  /** Follows new values of this level's matrix and leaves coarser matrices as they are. */
  abstract refresh(): void;

  /** From a zero guess. */
  abstract cycle(): void;
}

/** Gauss-Seidel within a rank and Jacobi between ranks, around a coarse correction. */
export class SmoothedLevel extends Level {
  private readonly inverseDiagonal: Float32Array;

  constructor(
    arena: Arena,
    matrix: BlockMatrix,
    private readonly interpolation: Interpolation,
    readonly coarser: Level,
  ) {
    super(arena, matrix);
    this.inverseDiagonal = arena.reserve(Float32Array, matrix.rows);
    this.refresh();
  }

  refresh(): void {
    this.matrix.halo.rank.kernels.invertDiagonal(this.matrix.address, this.inverseDiagonal.byteOffset);
  }

  cycle(): void {
    const { coarser, solution } = this;
    const { halo, address } = this.matrix;
    const { kernels } = halo.rank;
    const inverses = this.inverseDiagonal.byteOffset;
    const b = this.rightHandSide.byteOffset;
    const x = solution.byteOffset;
    const columns = this.interpolation.columns.byteOffset;
    const weights = this.interpolation.weights.byteOffset;
    const coarseHalo = coarser.matrix.halo;
    kernels.smoothForwards(address, inverses, b, x);
    halo.update(solution);
    kernels.restrictResidual(
      address,
      x,
      columns,
      weights,
      coarser.rightHandSide.length,
      coarser.rightHandSide.byteOffset,
    );
    coarseHalo.addToOwners(coarser.rightHandSide);
    coarser.cycle();
    coarseHalo.update(coarser.solution);
    // Interpolating to the ghosts as well saves an exchange.
    kernels.addInterpolated(halo.length, columns, weights, coarser.solution.byteOffset, x);
    kernels.smoothBackwards(address, inverses, b, x);
  }
}
