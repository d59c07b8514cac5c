import fs from 'node:fs';
import { quote, reject } from './problems.js';

/** A partition as METIS writes it: a part number, from 0, on a line for each active cell. */
export function readPartFile(
  file: string,
  cellCount: number,
  expectedParts?: number,
): { partOf: Int32Array; parts: number } {
  const partOf = new Int32Array(cellCount);
  const used = new Uint8Array(cellCount);
  const limit = Math.min(expectedParts ?? cellCount, cellCount);
  readCellList(file, partOf, `a part number from 0 to ${limit - 1}`, (part) => Number.isInteger(part) && part < limit);
  for (let cell = 0; cell < cellCount; cell++) used[partOf[cell]] = 1;
  const parts = used.lastIndexOf(1) + 1;
  const empty = used.subarray(0, parts).indexOf(0);
  if (empty >= 0) reject({ file, line: 0 }, `part ${empty} has no cells; parts are numbered from 0, without gaps`);
  if (expectedParts !== undefined && parts !== expectedParts) {
    reject({ file, line: 0 }, `${expectedParts} parts were asked for, but the file has ${parts}`);
  }
  return { partOf, parts };
}

/** The work in each active cell, one number on a line. */
export function readCellWeights(file: string, cellCount: number): Float64Array {
  const weights = new Float64Array(cellCount);
  readCellList(file, weights, 'a positive weight', (weight) => weight > 0 && weight < 1e100);
  return weights;
}

const NEWLINE = 10;
const ZERO = 48;
const UNSIGNED_NUMBER = /^\+?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

function readCellList(
  file: string,
  values: Int32Array | Float64Array,
  expected: string,
  accepts: (value: number) => boolean,
): void {
  const bytes = readBytes(file);
  let count = 0;
  for (let start = 0, end = 0, line = 1; start < bytes.length; start = ++end, line++) {
    // Plain digits are read without making a string, as there may be tens of millions of lines.
    let value = 0;
    for (; end < bytes.length && bytes[end] !== NEWLINE; end++) {
      const digit = bytes[end] - ZERO;
      value = digit >= 0 && digit <= 9 ? 10 * value + digit : Number.NaN;
    }
    if (end === start || Number.isNaN(value) || !accepts(value)) {
      const text = bytes.toString('utf8', start, Math.min(end, start + 2 ** 20)).trim();
      if (text === '') continue;
      value = Number(text);
      if (!UNSIGNED_NUMBER.test(text) || !accepts(value))
        reject({ file, line }, `expected ${expected}, not ${quote(text)}`);
    }
    if (count === values.length) reject({ file, line }, `there are more lines than the ${count} active cells`);
    values[count++] = value;
  }
  if (count < values.length) reject({ file, line: 0 }, `there are ${count} lines for ${values.length} active cells`);
}

function readBytes(file: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    return reject({ file, line: 0 }, code === 'ENOENT' ? 'no such file' : `cannot be read: ${message}`);
  }
}
