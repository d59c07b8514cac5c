/** A square matrix as a list of its entries, numbered from 0, in any order. Repeats add up. */
export interface SparseMatrix {
  readonly size: number;
  /** This many consecutive rows and columns belong together, pressure first; by default 1. */
  readonly blockSize?: number;
  readonly rows: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** The same in memory that threads share. */
export interface SharedMatrix extends SparseMatrix {
  readonly blockSize: number;
  readonly rows: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Powers of two, which scale without rounding. */
export interface Scaling {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}
