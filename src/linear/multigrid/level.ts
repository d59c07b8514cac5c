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

  /** From a zero guess. It may overwrite the right-hand side. */
  abstract cycle(): void;
}

/** Gauss-Seidel within a rank and damped Jacobi between ranks, around a coarse correction. */
export class SmoothedLevel extends Level {
  private readonly inverseDiagonal: Float32Array;
  private readonly damped: Int32Array;
  private dampedCount = 0;

  constructor(
    arena: Arena,
    matrix: BlockMatrix,
    private readonly interpolation: Interpolation,
    readonly coarser: Level,
  ) {
    super(arena, matrix);
    this.inverseDiagonal = arena.reserve(Float32Array, matrix.rows);
    this.damped = arena.reserve(Int32Array, matrix.halo.ghosts.length > 0 ? 2 * matrix.rows : 0);
    this.refresh();
  }

  refresh(): void {
    const { address, halo } = this.matrix;
    const inverses = this.inverseDiagonal.byteOffset;
    halo.rank.kernels.invertDiagonal(address, inverses);
    if (this.damped.length > 0)
      this.dampedCount = halo.rank.kernels.dampRows(address, inverses, this.damped.byteOffset);
  }

  cycle(): void {
    const { coarser, solution, damped, dampedCount } = this;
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
    kernels.restrictDamping(dampedCount, damped.byteOffset, x, columns, weights, coarser.rightHandSide.byteOffset);
    coarseHalo.addToOwners(coarser.rightHandSide);
    coarser.cycle();
    coarseHalo.update(coarser.solution);
    // Interpolating to the ghosts as well saves an exchange.
    kernels.addInterpolated(halo.length, columns, weights, coarser.solution.byteOffset, x);
    kernels.addDamping(dampedCount, damped.byteOffset, x, b);
    kernels.smoothBackwards(address, inverses, b, x);
  }
}
