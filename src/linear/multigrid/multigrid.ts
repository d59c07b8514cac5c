import type { Arena } from '../../parallel/memory.js';
import type { BlockMatrix, MatrixValues } from '../block-matrix.js';
import type { Preconditioner } from '../preconditioner.js';
import { chooseCoarsePoints, findStrongEntries } from './coarsening.js';
import { DenseLevel, ReplicatedLevel } from './coarsest.js';
import { galerkinProduct } from './galerkin.js';
import { aggregate, buildInterpolation, reserveInterpolation } from './interpolation.js';
import { type Level, SmoothedLevel } from './level.js';
import type { MultigridOptions } from './options.js';

const DENSE_ROWS = 32;
/** With fewer rows than this on the average rank, exchanges cost more than the work that they share. */
const SHARED_ROWS = 48;
/** Coarsening that has not ended by now is stuck, and the level is only smoothed. */
const MOST_LEVELS = 40;

function buildLevel(arena: Arena, matrix: BlockMatrix, options: MultigridOptions, depth: number): Level {
  const { halo } = matrix;
  const ranks = halo.rank.communicator.size;
  if (ranks === 1 && halo.globalCount <= DENSE_ROWS) return new DenseLevel(arena, matrix);
  if (ranks > 1 && halo.globalCount <= SHARED_ROWS * ranks) {
    return new ReplicatedLevel(arena, matrix, (whole) =>
      buildLevel(arena, whole, { ...options, aggregates: undefined }, depth),
    );
  }
  const interpolation = reserveInterpolation(arena, halo);
  const coarseStarts = arena.withScratch((scratch) => {
    if (depth === 0 && options.aggregates) return aggregate(scratch, halo, options.aggregates, interpolation);
    const strong = findStrongEntries(scratch, matrix, depth < MOST_LEVELS ? options.strengthThreshold : Infinity);
    const splitting = chooseCoarsePoints(scratch, halo, strong, depth < options.aggressiveLevels);
    buildInterpolation(scratch, halo, strong, splitting.states, options.truncation, interpolation);
    return splitting.coarseStarts;
  });
  const coarse = galerkinProduct(arena, matrix, interpolation, coarseStarts);
  return new SmoothedLevel(arena, matrix, interpolation, buildLevel(arena, coarse, options, depth + 1));
}

/** One V-cycle of classical algebraic multigrid, across all ranks, on a matrix of scalars. */
export class Multigrid implements Preconditioner {
  /** Whether to keep `origin`. */
  keepsOrigin = false;
  /** The values that the hierarchy was built from. */
  origin?: MatrixValues;
  private readonly hierarchy: Arena;
  private top?: Level;

  constructor(
    arena: Arena,
    private readonly matrix: BlockMatrix,
    private readonly options: MultigridOptions,
  ) {
    this.hierarchy = arena.child();
  }

  /** Its vectors change with each rebuild. */
  get finest(): Level {
    if (!this.top) throw new Error('the hierarchy is used before it is built');
    return this.top;
  }

  update(rebuild: boolean): void {
    if (!rebuild && this.top instanceof SmoothedLevel) {
      this.top.refresh();
      return;
    }
    const { stopwatch } = this.matrix.halo.rank;
    const phase = stopwatch.enter('multigridSetUp');
    if (this.keepsOrigin) this.origin = this.matrix.copyValues(this.origin);
    this.hierarchy.release();
    this.top = buildLevel(this.hierarchy, this.matrix, this.options, 0);
    stopwatch.enter(phase);
  }

  /** Collective. Builds the hierarchy that another run had. */
  rebuildFrom(origin: MatrixValues): void {
    const current = this.matrix.copyValues();
    this.matrix.setValues(origin);
    this.update(true);
    this.matrix.setValues(current);
  }

  apply(r: Float64Array, z: Float64Array): void {
    const { finest } = this;
    const { rows, halo } = this.matrix;
    halo.rank.kernels.narrow(rows, r.byteOffset, finest.rightHandSide.byteOffset);
    finest.cycle();
    halo.rank.kernels.widen(rows, finest.solution.byteOffset, z.byteOffset);
  }
}
