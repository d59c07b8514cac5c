export interface MultigridOptions {
  /** An entry is strong from this share of its row's largest. */
  readonly strengthThreshold: number;
  /** How many of the finest levels are coarsened twice over, for cheaper but weaker cycles. */
  readonly aggressiveLevels: number;
  /** Interpolation weights below this share of their row's largest are dropped. */
  readonly truncation: number;
  /** For each owned row, from 0: the group whose one value stands for it on the second level. */
  readonly aggregates?: Int32Array;
}

export const MULTIGRID_DEFAULTS: MultigridOptions = {
  strengthThreshold: 0.25,
  aggressiveLevels: 1,
  truncation: 0.2,
};
