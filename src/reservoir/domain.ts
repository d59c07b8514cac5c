import { forRange, Integer, type IntegerLike, readInteger } from '../../kernels/formula/index.js';
import { Halo } from '../parallel/halo.js';
import type { Rank } from '../parallel/rank.js';
import type { Subdomain } from './subdomain.js';

/** A subdomain's cells in its rank's memory. */
export class Domain {
  readonly halo: Halo;
  /** Kernels work on a range of this list: the owned cells, then the ghosts. */
  readonly cells: Int32Array;
  readonly ownedCellCount: number;
  readonly poreVolume: Float64Array;

  constructor(
    readonly rank: Rank,
    readonly subdomain: Subdomain,
  ) {
    const { arena } = rank;
    this.halo = new Halo(rank, arena, subdomain.starts, subdomain.ghosts);
    this.cells = arena.copy(Int32Array, subdomain.cellNodes);
    this.ownedCellCount = subdomain.ownedCellCount;
    this.poreVolume = arena.copy(Float64Array, subdomain.poreVolume);
  }

  /** In a formula. */
  forCells(start: IntegerLike, end: IntegerLike, body: (cell: Integer) => void): void {
    forRange(start, end, (position) => body(readInteger(this.cells, position)));
  }

  /** A formula for a cell's region, which costs nothing when there is only one. */
  regionFormula(regions: Int32Array | undefined): (cell: Integer) => Integer {
    if (!regions?.some((region) => region !== 0)) return () => Integer.of(0);
    const stored = this.rank.arena.copy(Int32Array, regions);
    return (cell) => readInteger(stored, cell);
  }
}
