// The text of Matrix Market files, for those who write them.

/** The block size is a comment in the form that DUNE's solver library, and so OPM Flow, writes. */
export function matrixHeader(size: number, entries: number, blockSize: number): string {
  const blocks = blockSize > 1 ? `% ISTL_STRUCT blocked ${blockSize} ${blockSize}\n` : '';
  return `%%MatrixMarket matrix coordinate real general\n${blocks}${size} ${size} ${entries}\n`;
}

export const vectorHeader = (size: number): string => `%%MatrixMarket matrix array real general\n${size} 1\n`;

const LINES_IN_PIECE = 65536;

/** Joins lines into pieces, since a large file's text would not fit in one string. */
export function* inPieces(count: number, line: (index: number) => string): Generator<string> {
  for (let start = 0; start < count; start += LINES_IN_PIECE) {
    let piece = '';
    for (let index = start; index < Math.min(count, start + LINES_IN_PIECE); index++) piece += line(index);
    yield piece;
  }
}
