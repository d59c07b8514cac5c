// Reads the Matrix Market exchange format (Boisvert, Pozo and Remington, 1996).
import { totalmem } from 'node:os';
import type { SparseMatrix } from '../linear/standalone/sparse-matrix.js';
import { sharedArray } from '../parallel/shared-array.js';
import { NumberLines } from './number-lines.js';
import { quote, reject } from './problems.js';

const COMMENT = '%'.charCodeAt(0);
const MOST_ITEMS = 2 ** 31 - 1;
const BYTES_PER_ENTRY = 16;
/** What an entry's mirror image is, as a multiple of it; 0 if it has none. */
const MIRRORS = new Map([
  ['general', 0],
  ['symmetric', 1],
  ['skew-symmetric', -1],
]);

interface Header {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly entryCount: number;
  readonly isDense: boolean;
  readonly mirror: number;
  readonly blockSize: number;
}

function wholeNumber(lines: NumberLines, what: string, least: number, most: number): number {
  const value = lines.number(what);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  return reject(lines, `${what} must be a whole number from ${least} to ${most}, not ${value}`);
}

function readHeader(lines: NumberLines): Header {
  const banner = lines.nextLine() < 0 ? '' : lines.rest();
  const [mark, object, format, field, symmetry = ''] = banner.toLowerCase().split(/\s+/);
  if (mark !== '%%matrixmarket' || object !== 'matrix') {
    reject(lines, "a Matrix Market file starts with a line such as '%%MatrixMarket matrix coordinate real general'");
  }
  const expect = (word: string | undefined, what: string, known: string[]): void => {
    if (!known.includes(word ?? ''))
      reject(lines, `the ${what} must be ${known.join(' or ')}, not ${quote(word ?? '')}`);
  };
  expect(format, 'format', ['coordinate', 'array']);
  expect(field, 'values', ['real', 'integer']);
  expect(symmetry, 'symmetry', [...MIRRORS.keys()]);
  let blockSize = 1;
  for (let first = lines.nextLine(); first === COMMENT || first < 0; first = lines.nextLine()) {
    if (first < 0) reject(lines, 'the file ends before the line that gives its size');
    blockSize = Number(/^%\s*ISTL_STRUCT blocked (\d+) \1$/.exec(lines.rest())?.[1] ?? blockSize);
  }
  const rowCount = wholeNumber(lines, 'the number of rows', 1, MOST_ITEMS);
  const columnCount = wholeNumber(lines, 'the number of columns', 1, MOST_ITEMS);
  const mirror = MIRRORS.get(symmetry) ?? 0;
  if (mirror && rowCount !== columnCount) reject(lines, `a ${symmetry} matrix must be square`);
  const isDense = format === 'array';
  const denseCount = mirror ? (rowCount * (rowCount + mirror)) / 2 : rowCount * columnCount;
  const entryCount = isDense ? denseCount : wholeNumber(lines, 'the number of entries', 0, MOST_ITEMS);
  const items = Math.max(rowCount, entryCount * (mirror ? 2 : 1));
  if (items > MOST_ITEMS || items * BYTES_PER_ENTRY > totalmem()) {
    reject(lines, `${items} entries do not fit in this machine's memory`);
  }
  return { rowCount, columnCount, entryCount, isDense, mirror, blockSize };
}

function nextEntry(lines: NumberLines): boolean {
  let first = lines.nextLine();
  for (; first === COMMENT; first = lines.nextLine()) lines.rest();
  return first >= 0;
}

/** Visits the entries and their mirror images, with rows and columns from 0. */
function readEntries(
  lines: NumberLines,
  header: Header,
  add: (row: number, column: number, value: number) => void,
): void {
  const { rowCount, columnCount, entryCount, isDense, mirror } = header;
  let [row, column, side] = [mirror < 0 ? 0 : -1, 0, 0];
  for (let entry = 0; entry < entryCount; entry++) {
    if (!nextEntry(lines)) reject(lines, `the file ends after ${entry} of its ${entryCount} entries`);
    if (!isDense) {
      row = wholeNumber(lines, 'the row', 1, rowCount) - 1;
      column = wholeNumber(lines, 'the column', 1, columnCount) - 1;
    } else if (++row === rowCount) {
      column++;
      row = mirror ? column + Number(mirror < 0) : 0;
    }
    const value = lines.number('the value');
    add(row, column, value);
    if (row === column && mirror < 0 && value !== 0) reject(lines, 'a skew-symmetric matrix has no diagonal');
    if (!mirror || row === column) continue;
    side ||= Math.sign(row - column);
    if (side !== Math.sign(row - column)) reject(lines, 'a symmetric file must list only one triangle, not both');
    add(column, row, mirror * value);
  }
  if (nextEntry(lines)) reject(lines, `there are more entries than the ${entryCount} that the file declares`);
}

function reading<T>(path: string, read: (lines: NumberLines, header: Header) => T): T {
  const lines = new NumberLines(path);
  try {
    return read(lines, readHeader(lines));
  } finally {
    lines.close();
  }
}

/** Reads a square matrix from a Matrix Market file, which may be gzipped. Throws an `InputError`. */
export function readMatrix(path: string): SparseMatrix {
  return reading(path, (lines, header) => {
    const { rowCount: size, columnCount, entryCount, mirror, blockSize } = header;
    if (size !== columnCount) reject(lines, `the matrix must be square, not ${size} by ${columnCount}`);
    const room = entryCount * (mirror ? 2 : 1);
    if (room < size) reject(lines, `${entryCount} entries leave some of the ${size} rows empty`);
    const [rows, columns] = [sharedArray(Int32Array, room), sharedArray(Int32Array, room)];
    const values = sharedArray(Float64Array, room);
    let count = 0;
    readEntries(lines, header, (row, column, value) => {
      rows[count] = row;
      columns[count] = column;
      values[count++] = value;
    });
    const used = [0, count] as const;
    return {
      size,
      blockSize,
      rows: rows.subarray(...used),
      columns: columns.subarray(...used),
      values: values.subarray(...used),
    };
  });
}

/** Reads a single column from a Matrix Market file, of `size` rows if that is given. Throws an `InputError`. */
export function readVector(path: string, size?: number): Float64Array {
  return reading(path, (lines, header) => {
    const { rowCount, columnCount } = header;
    if (columnCount !== 1) reject(lines, `a vector must have 1 column, not ${columnCount}`);
    if (rowCount !== (size ?? rowCount)) reject(lines, `the vector has ${rowCount} rows, but the matrix has ${size}`);
    const vector = new Float64Array(rowCount);
    readEntries(lines, header, (row, _column, value) => {
      vector[row] += value;
    });
    return vector;
  });
}
