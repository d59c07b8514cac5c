import { inPieces, vectorHeader } from '../linear/matrix-market.js';
import { OutputFile } from './output-file.js';

/** In Matrix Market format, with every digit. */
export function writeVector(path: string, vector: Float64Array): void {
  const file = new OutputFile(path);
  try {
    file.append(vectorHeader(vector.length));
    for (const piece of inPieces(vector.length, (row) => `${vector[row]}\n`)) file.append(piece);
  } finally {
    file.close();
  }
}
