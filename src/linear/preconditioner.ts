/** An approximate inverse of a matrix whose values may change but whose pattern does not. All calls are collective. */
export interface Preconditioner {
  /**
   * Follows the matrix's new values. Unless `rebuild` is set, which it is the first time, costly parts may stay as
   * they were.
   */
  update(rebuild: boolean): void;
  /** Makes the next `update` take nothing from earlier values, except for a multigrid hierarchy. */
  expire?(): void;
  /** Overwrites the owned part of z. */
  apply(r: Float64Array, z: Float64Array): void;
}
