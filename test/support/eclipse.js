// A strict reader of Eclipse's binary files that shares no code with the writer.
import assert from 'node:assert/strict';
import fs from 'node:fs';

function* records(bytes) {
  for (let offset = 0; offset < bytes.length; ) {
    const end = offset + 4 + bytes.readInt32BE(offset);
    assert.equal(bytes.readInt32BE(end), bytes.readInt32BE(offset), 'a record ends with its length');
    yield bytes.subarray(offset + 4, end);
    offset = end + 4;
  }
}

function itemReader(type) {
  if (type === 'INTE') return [4, (item) => item.readInt32BE()];
  if (type === 'REAL') return [4, (item) => item.readFloatBE()];
  if (type === 'DOUB') return [8, (item) => item.readDoubleBE()];
  if (type === 'LOGI') return [4, (item) => item.readInt32BE() !== 0];
  return [type === 'CHAR' ? 8 : Number(type.slice(1)), (item) => item.toString().replace(/ +$/, '')];
}

/** Each array's name, type, items, and the number of items in each of its blocks. */
export function decodeArrays(bytes) {
  const arrays = [];
  const stream = records(bytes);
  for (const header of stream) {
    const array = {
      name: header.toString('latin1', 0, 8).trim(),
      type: header.toString('latin1', 12),
      items: [],
      blocks: [],
    };
    const [width, read] = itemReader(array.type);
    while (array.items.length < header.readInt32BE(8)) {
      const block = stream.next().value;
      array.blocks.push(block.length / width);
      for (let at = 0; at < block.length; at += width) array.items.push(read(block.subarray(at, at + width)));
    }
    arrays.push(array);
  }
  return arrays;
}

/** Each array's items, by name. */
export const readArrays = (path) =>
  Object.fromEntries(decodeArrays(fs.readFileSync(path)).map(({ name, items }) => [name, items]));

export const readSpecification = (base) => readArrays(`${base}.SMSPEC`);

/** The arrays of each record of a restart file, by name. */
export function readRestarts(base) {
  const records = [];
  for (const { name, items } of decodeArrays(fs.readFileSync(`${base}.UNRST`))) {
    if (name === 'SEQNUM') records.push({});
    records.at(-1)[name] = items;
  }
  return records;
}

/** A map from each vector's label to its values at the report steps. */
export function readSummary(base) {
  const { KEYWORDS, WGNAMES, NAMES = WGNAMES, NUMS, DIMENS } = readSpecification(base);
  const [, nx, ny] = DIMENS;
  const rows = [];
  for (const { name, items } of decodeArrays(fs.readFileSync(`${base}.UNSMRY`))) {
    if (name === 'SEQHDR') rows.push([]);
    if (name === 'PARAMS') rows[rows.length - 1] = items;
  }
  const label = (keyword, column) => {
    const cell = NUMS[column] - 1;
    const location = [cell % nx, Math.floor(cell / nx) % ny, Math.floor(cell / nx / ny)].map((index) => index + 1);
    const qualifier = { W: NAMES[column], G: NAMES[column], R: NUMS[column], A: NUMS[column], B: location }[keyword[0]];
    return qualifier ? `${keyword}:${qualifier}` : keyword;
  };
  return new Map(KEYWORDS.map((keyword, column) => [label(keyword, column), rows.map((row) => row[column])]));
}
