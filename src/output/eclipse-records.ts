// Eclipse's binary files are a series of named arrays. Each is a header and blocks of items, all big-endian Fortran
// records: a byte count, the bytes, and the count again.

const NUMBERS_PER_BLOCK = 1000;
const STRINGS_PER_BLOCK = 105;
const NAME_BYTES = 8;
const HEADER_BYTES = 16;

interface ItemFormat<T> {
  readonly type: string;
  readonly bytes: number;
  readonly perBlock: number;
  write(buffer: Buffer, item: T, offset: number): void;
}

function encode<T>(name: string, items: ArrayLike<T>, format: ItemFormat<T>): Buffer {
  const blocks = Math.ceil(items.length / format.perBlock);
  const buffer = Buffer.alloc(HEADER_BYTES + 8 * (blocks + 1) + items.length * format.bytes, ' ');
  buffer.writeInt32BE(HEADER_BYTES, 0);
  buffer.write(name, 4, NAME_BYTES);
  buffer.writeInt32BE(items.length, 12);
  buffer.write(format.type, 16);
  let offset = buffer.writeInt32BE(HEADER_BYTES, 20);
  for (let first = 0; first < items.length; first += format.perBlock) {
    const count = Math.min(format.perBlock, items.length - first);
    offset = buffer.writeInt32BE(count * format.bytes, offset);
    for (let item = first; item < first + count; item++, offset += format.bytes) {
      format.write(buffer, items[item], offset);
    }
    offset = buffer.writeInt32BE(count * format.bytes, offset);
  }
  return buffer;
}

export const integerArray = (name: string, items: ArrayLike<number>): Buffer =>
  encode(name, items, {
    type: 'INTE',
    bytes: 4,
    perBlock: NUMBERS_PER_BLOCK,
    write: (buffer, item, offset) => buffer.writeInt32BE(item, offset),
  });

export const realArray = (name: string, items: ArrayLike<number>): Buffer =>
  encode(name, items, {
    type: 'REAL',
    bytes: 4,
    perBlock: NUMBERS_PER_BLOCK,
    write: (buffer, item, offset) => buffer.writeFloatBE(item, offset),
  });

/** The bytes that each item of a string array takes: 8, unless an item needs more. */
const stringWidth = (items: readonly string[]): number =>
  items.reduce((width, item) => Math.max(width, Buffer.byteLength(item)), NAME_BYTES);

export const isOrdinaryWidth = (items: readonly string[]): boolean => stringWidth(items) === NAME_BYTES;

/** Items are padded with blanks, never cut. */
export function stringArray(name: string, items: readonly string[]): Buffer {
  const bytes = stringWidth(items);
  if (bytes > 999) throw new RangeError(`${name} holds a name of ${bytes} bytes; Eclipse files allow 999`);
  return encode(name, items, {
    type: bytes === NAME_BYTES ? 'CHAR' : `C${String(bytes).padStart(3, '0')}`,
    bytes,
    perBlock: STRINGS_PER_BLOCK,
    write: (buffer, item, offset) => buffer.write(item, offset),
  });
}
