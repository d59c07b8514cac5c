// The bottom of a hierarchy: levels too small to share, and then too small to coarsen.
import { gatherWords } from '../../parallel/collectives.js';
import { soleRank, wordsOf } from '../../parallel/communicator.js';
import type { Arena } from '../../parallel/memory.js';
import type { BlockMatrix } from '../block-matrix.js';
import { entriesOf, matrixFromEntries } from '../entries.js';
import { Level } from './level.js';

/** Solves exactly, on one rank. */
export class DenseLevel extends Level {
  readonly coarser = undefined;
  private readonly work: Float64Array;

  constructor(arena: Arena, matrix: BlockMatrix) {
    super(arena, matrix);
    this.work = arena.reserve(Float64Array, matrix.rows * (2 * matrix.rows + 8));
    this.refresh();
  }

  refresh(): void {
    const { matrix, work } = this;
    const { rows, columns, values } = entriesOf(matrix);
    work.fill(0);
    for (let i = 0; i < rows.length; i++) {
      // The shift keeps the inverse of a singular matrix finite, and is too small to matter to any other.
      work[matrix.rows * columns[i] + rows[i]] += values[i] * (rows[i] === columns[i] ? 1 + 1e-12 : 1);
    }
    matrix.halo.rank.kernels.invertDense(matrix.rows, work.byteOffset);
  }

  cycle(): void {
    const { matrix, work, rightHandSide, solution } = this;
    matrix.halo.rank.kernels.solveDense(matrix.rows, work.byteOffset, rightHandSide.byteOffset, solution.byteOffset);
  }
}

/** Every rank solves the whole level, at the price of one gather where sharing it would take many exchanges. */
export class ReplicatedLevel extends Level {
  readonly coarser: Level;
  private readonly ownPart: Int32Array;
  private readonly whole: Int32Array;
  private readonly ownSolution: Float32Array;

  constructor(arena: Arena, matrix: BlockMatrix, build: (whole: BlockMatrix) => Level) {
    super(arena, matrix);
    const { rank, globalCount, first, owned } = matrix.halo;
    const own = entriesOf(matrix);
    const gather = (array: Int32Array | Float64Array): Int32Array => gatherWords(rank.communicator, wordsOf(array));
    const entries = {
      rows: gather(own.rows),
      columns: gather(own.columns),
      values: new Float64Array(gather(own.values).buffer),
    };
    const alone = { ...rank, communicator: soleRank() };
    this.coarser = build(matrixFromEntries(alone, arena, Int32Array.of(0, globalCount), 1, entries));
    this.ownPart = wordsOf(this.rightHandSide, 0, owned);
    this.whole = wordsOf(this.coarser.rightHandSide, 0, globalCount);
    this.ownSolution = this.coarser.solution.subarray(first, first + owned);
  }

  refresh(): void {}

  cycle(): void {
    const { rank, starts } = this.matrix.halo;
    rank.communicator.allGather(this.ownPart, starts, this.whole);
    this.coarser.cycle();
    this.solution.set(this.ownSolution);
  }
}
