export interface SummaryVector {
  /** Such as `SM3/DAY`; empty for a pure number. */
  readonly unit: string;
  /** At the end of every time step. */
  readonly values: readonly number[];
}
