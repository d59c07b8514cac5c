/** Sizes beyond these are refused before anything is allocated for them. */
export const LIMITS = {
  cells: 100_000_000,
  /** The least memory that reading takes for a cell; a grid must fit in the machine at this rate. */
  bytesPerCell: 150,
  /** Of one record or table, after repeat counts are expanded. Arrays over the grid are bounded by the grid. */
  recordItems: 100_000,
  regions: 10_000,
  reportSteps: 100_000,
  includes: 100_000,
  includeDepth: 50,
  /** Gzipped and UTF-16 files are unpacked whole; all others are streamed. */
  unpackedBytes: 2 ** 31 - 1,
  wordBytes: 4096,
} as const;
