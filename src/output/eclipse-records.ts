// Eclipse's binary files are a series of named arrays. Each is a header and blocks of items, all big-endian Fortran
// records: a byte count, the bytes, and the count again.

const NUMBERS_PER_BLOCK = 1000;
const STRINGS_PER_BLOCK = 105;
const NAME_BYTES = 8;
const HEADER_BYTES = 16;

/** `items` holds the items' bytes as the file has them. */
function encode(
  name: string,
  type: string,
  items: Uint8Array,
  itemBytes: number,
  perBlock = NUMBERS_PER_BLOCK,
): Buffer {
  const blockBytes = perBlock * itemBytes;
  const buffer = Buffer.allocUnsafe(HEADER_BYTES + 8 * (Math.ceil(items.length / blockBytes) + 1) + items.length);
  // A view's methods are native, and so, unlike a Buffer's, need no warming up.
  const view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  buffer.write(`    ${name.padEnd(NAME_BYTES).slice(0, NAME_BYTES)}    ${type}`);
  view.setInt32(0, HEADER_BYTES);
  view.setInt32(12, items.length / itemBytes);
  view.setInt32(20, HEADER_BYTES);
  for (let first = 0, offset = 24; first < items.length; first += blockBytes, offset += blockBytes + 8) {
    const block = items.subarray(first, first + blockBytes);
    view.setInt32(offset, block.length);
    buffer.set(block, offset + 4);
    view.setInt32(offset + 4 + block.length, block.length);
  }
  return buffer;
}

function encodeNumbers(name: string, type: string, items: Int32Array | Float32Array | Float64Array): Buffer {
  if (items.BYTES_PER_ELEMENT === 4) Buffer.from(items.buffer).swap32();
  else Buffer.from(items.buffer).swap64();
  return encode(name, type, new Uint8Array(items.buffer), items.BYTES_PER_ELEMENT);
}

export const integerArray = (name: string, items: ArrayLike<number>): Buffer =>
  encodeNumbers(name, 'INTE', new Int32Array(items));

export const realArray = (name: string, items: ArrayLike<number>): Buffer =>
  encodeNumbers(name, 'REAL', new Float32Array(items));

export const doubleArray = (name: string, items: ArrayLike<number>): Buffer =>
  encodeNumbers(name, 'DOUB', new Float64Array(items));

/** True is -1, and false 0. */
export const logicalArray = (name: string, items: ArrayLike<number>): Buffer =>
  encodeNumbers(name, 'LOGI', new Int32Array(items));

/** An array without items, which marks a place in the file. */
export const marker = (name: string): Buffer => encode(name, 'MESS', new Uint8Array(0), 4);

/** The bytes that each item of a string array takes: 8, unless an item needs more. */
const stringWidth = (items: readonly string[]): number =>
  items.reduce((width, item) => Math.max(width, Buffer.byteLength(item)), NAME_BYTES);

export const isOrdinaryWidth = (items: readonly string[]): boolean => stringWidth(items) === NAME_BYTES;

/** Items are padded with blanks, never cut. */
export function stringArray(name: string, items: readonly string[]): Buffer {
  const bytes = stringWidth(items);
  if (bytes > 999) throw new RangeError(`${name} holds a name of ${bytes} bytes; Eclipse files allow 999`);
  const padded = Buffer.alloc(bytes * items.length, ' ');
  for (const [index, item] of items.entries()) padded.write(item, index * bytes);
  const type = bytes === NAME_BYTES ? 'CHAR' : `C${String(bytes).padStart(3, '0')}`;
  return encode(name, type, padded, bytes, STRINGS_PER_BLOCK);
}
