// The build defines BLOCK_SIZE, so tests of it cost nothing and the helpers unroll. At 0 the size is set at run time.
let runTimeSize = 0;

export function setBlockSize(value: i32): void {
  runTimeSize = value;
}

export function size(): i32 {
  return BLOCK_SIZE ? BLOCK_SIZE : runTimeSize;
}

export function area(): i32 {
  return size() * size();
}

/** Whether a block of a size set at run time has rows from `part` on. */
export function hasPart(part: i32): bool {
  return BLOCK_SIZE ? false : part < runTimeSize;
}

export const HAS_THIRD_ROW = BLOCK_SIZE === 0 || BLOCK_SIZE > 2;

/** Work space for a few blocks of up to 32 rows, in the page that the allocator leaves free. */
export const SCRATCH: usize = 8192;
