// Blocks whose size is set at run time, times vectors. A strip is eight of a block's rows, which stay in registers
// while its columns go by. Lanes past the block's end hold junk.
import { integerAt } from '../arrays';
import { Matrix } from '../matrix';
import { loadPair, storeDoubles } from './doubles';
import { workStride } from './singles';
import { area, size } from './size';

export const STRIP_ROWS = 8;

/** An x of doubles has whole blocks; an x of singles has only each block's first element, the pressure. */
function elementsOf<X>(x: usize, block: i32): usize {
  return x + block * (sizeof<X>() === 4 ? 4 : size() << 3);
}

function spread<X>(element: usize): v128 {
  return sizeof<X>() === 4 ? f64x2.promote_low_f32x4(v128.load32_splat(element)) : v128.load64_splat(element);
}

/** A strip of a row of A x, from row `part` of its blocks on; subtracted from that of r if x holds only pressures. */
export function multiplyStrip<T, X>(
  matrix: Matrix,
  lowerValues: usize,
  upperValues: usize,
  row: i32,
  part: i32,
  x: usize,
  r: usize,
  y: usize,
): void {
  const elementBytes = sizeof<X>() === 4 ? 4 : size() << 3;
  let first = f64x2.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  let rows = matrix.diagonal + ((row * area() + part) << 3);
  let element = elementsOf<X>(x, row);
  let end = element + elementBytes;
  do {
    const factor = spread<X>(element);
    first = f64x2.add(first, f64x2.mul(v128.load(rows), factor));
    second = f64x2.add(second, f64x2.mul(v128.load(rows, 16), factor));
    third = f64x2.add(third, f64x2.mul(v128.load(rows, 32), factor));
    fourth = f64x2.add(fourth, f64x2.mul(v128.load(rows, 48), factor));
    rows += size() << 3;
    element += sizeof<X>();
  } while (element < end);
  for (let triangle = 0; triangle < 2; triangle++) {
    const starts = triangle ? matrix.upperStarts : matrix.lowerStarts;
    const columns = triangle ? matrix.upperColumns : matrix.lowerColumns;
    const values = (triangle ? upperValues : lowerValues) + part * sizeof<T>();
    for (let entry = integerAt(starts, row), last = integerAt(starts, row + 1); entry < last; entry++) {
      rows = values + entry * area() * sizeof<T>();
      element = elementsOf<X>(x, integerAt(columns, entry));
      end = element + elementBytes;
      do {
        const factor = spread<X>(element);
        first = f64x2.add(first, f64x2.mul(loadPair<T>(rows), factor));
        second = f64x2.add(second, f64x2.mul(loadPair<T>(rows + 2 * sizeof<T>()), factor));
        third = f64x2.add(third, f64x2.mul(loadPair<T>(rows + 4 * sizeof<T>()), factor));
        fourth = f64x2.add(fourth, f64x2.mul(loadPair<T>(rows + 6 * sizeof<T>()), factor));
        rows += size() * sizeof<T>();
        element += sizeof<X>();
      } while (element < end);
    }
  }
  const at = (row * size() + part) << 3;
  if (sizeof<X>() === 4) {
    first = f64x2.sub(v128.load(r + at), first);
    second = f64x2.sub(v128.load(r + at, 16), second);
    third = f64x2.sub(v128.load(r + at, 32), third);
    fourth = f64x2.sub(v128.load(r + at, 48), fourth);
  }
  storeDoubles(y + at, first, second, size() - part);
  if (size() > part + 4) storeDoubles(y + at + 32, third, fourth, size() - part - 4);
}

/**
 * Sums `count` blocks of singles, each times the block of `work` that its column names, into `sum`, which has room
 * for whole strips. A backward sweep reads them backwards too, or the processor would not fetch them ahead.
 */
export function sumBlocks(blocks: usize, columns: usize, count: i32, work: usize, sum: usize, isBackward: bool): void {
  const columnBytes = size() << 2;
  const step = isBackward ? -1 : 1;
  for (let part = 0; part < columnBytes; part += STRIP_ROWS << 2) {
    let low = f32x4.splat(0);
    let high = low;
    const firstColumn = isBackward ? count * size() - 1 : 0;
    let rows = blocks + part + firstColumn * columnBytes;
    for (let k = 0; k < count; k++) {
      const block = work + integerAt(columns, isBackward ? count - 1 - k : k) * workStride();
      let element = isBackward ? block + columnBytes - 4 : block;
      const end = element + step * columnBytes;
      do {
        const factor = v128.load32_splat(element);
        low = f32x4.add(low, f32x4.mul(v128.load(rows), factor));
        high = f32x4.add(high, f32x4.mul(v128.load(rows, 16), factor));
        rows += step * columnBytes;
        element += step << 2;
      } while (element !== end);
    }
    v128.store(sum + part, low);
    v128.store(sum + part, high, 16);
  }
}
