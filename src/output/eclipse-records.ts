// Eclipse's binary files are a series of named arrays. Each is a header and blocks of items, all big-endian Fortran
// records: a byte count, the bytes, and the count again.

const NUMBERS_PER_BLOCK = 1000;
const STRINGS_PER_BLOCK = 105;
const NAME_BYTES = 8;
const HEADER_BYTES = 16;

/** `items` holds the items' bytes as the file has them. */
function encode(name: string, type: string, items: Buffer, itemBytes: number, perBlock = NUMBERS_PER_BLOCK): Buffer {
  const blockBytes = perBlock * itemBytes;
  const buffer = Buffer.allocUnsafe(HEADER_BYTES + 8 * (Math.ceil(items.length / blockBytes) + 1) + items.length);
  buffer.writeInt32BE(HEADER_BYTES, 0);
  buffer.write(name.padEnd(NAME_BYTES), 4, NAME_BYTES);
  buffer.writeInt32BE(items.length / itemBytes, 12);
  buffer.write(type, 16);
  let offset = buffer.writeInt32BE(HEADER_BYTES, 20);
  for (let first = 0; first < items.length; first += blockBytes) {
    const length = items.copy(buffer, offset + 4, first, first + blockBytes);
    buffer.writeInt32BE(length, offset);
    offset = buffer.writeInt32BE(length, offset + 4 + length);
  }
  return buffer;
}

// Converting and swapping whole arrays is native code, which needs no warming up.
export const integerArray = (name: string, items: ArrayLike<number>): Buffer =>
  encode(name, 'INTE', Buffer.from(new Int32Array(items).buffer).swap32(), 4);

export const realArray = (name: string, items: ArrayLike<number>): Buffer =>
  encode(name, 'REAL', Buffer.from(new Float32Array(items).buffer).swap32(), 4);

export const doubleArray = (name: string, items: ArrayLike<number>): Buffer =>
  encode(name, 'DOUB', Buffer.from(new Float64Array(items).buffer).swap64(), 8);

export const logicalArray = (name: string, items: readonly boolean[]): Buffer =>
  encode(name, 'LOGI', Buffer.from(Int32Array.from(items, (item) => (item ? -1 : 0)).buffer), 4);

/** An array without items, which marks a place in the file. */
export const marker = (name: string): Buffer => encode(name, 'MESS', Buffer.alloc(0), 4);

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
