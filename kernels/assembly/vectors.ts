import { addToDouble, doubleAt, integerAt, setDouble, setInteger, setSingle, singleAt } from './arrays';

/** Doubles of one vector that stay in the first-level cache while several others stream past. */
const CHUNK = 1024;

export function dot(length: i32, x: usize, y: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  const end: usize = (length & ~3) << 3;
  for (let at: usize = 0; at < end; at += 32) {
    even = f64x2.add(even, f64x2.mul(v128.load(x + at), v128.load(y + at)));
    odd = f64x2.add(odd, f64x2.mul(v128.load(x + at, 16), v128.load(y + at, 16)));
  }
  const both = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(both, 0) + f64x2.extract_lane(both, 1);
  for (let i = length & ~3; i < length; i++) sum += doubleAt(x, i) * doubleAt(y, i);
  return sum;
}

/** out = a x + b y */
export function combine(length: i32, out: usize, a: f64, x: usize, b: f64, y: usize): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  const end: usize = (length & ~3) << 3;
  for (let at: usize = 0; at < end; at += 32) {
    const low = f64x2.add(f64x2.mul(first, v128.load(x + at)), f64x2.mul(second, v128.load(y + at)));
    const high = f64x2.add(f64x2.mul(first, v128.load(x + at, 16)), f64x2.mul(second, v128.load(y + at, 16)));
    v128.store(out + at, low);
    v128.store(out + at, high, 16);
  }
  for (let i = length & ~3; i < length; i++) setDouble(out, i, a * doubleAt(x, i) + b * doubleAt(y, i));
}

export function clear(length: i32, x: usize): void {
  for (let i = 0; i < length; i++) setDouble(x, i, 0);
}

/** The products of x with each of the vectors whose addresses are listed. */
export function dotMany(length: i32, x: usize, vectors: usize, count: i32, products: usize): void {
  clear(count, products);
  for (let start = 0; start < length; start += CHUNK) {
    const at = start << 3;
    const size = min(CHUNK, length - start);
    for (let k = 0; k < count; k++) addToDouble(products, k, dot(size, x + at, integerAt(vectors, k) + at));
  }
}

/** x = scale x + the listed vectors times their coefficients. Returns the new x's squared norm. */
export function addMany(length: i32, x: usize, scale: f64, vectors: usize, count: i32, coefficients: usize): f64 {
  let squaredNorm: f64 = 0;
  for (let start = 0; start < length; start += CHUNK) {
    const at = start << 3;
    const size = min(CHUNK, length - start);
    for (let k = 0; k < count; k++) {
      combine(size, x + at, k === 0 ? scale : 1, x + at, doubleAt(coefficients, k), integerAt(vectors, k) + at);
    }
    squaredNorm += dot(size, x + at, x + at);
  }
  return squaredNorm;
}

export function narrow(length: i32, doubles: usize, singles: usize): void {
  for (let i = 0; i < length; i++) setSingle(singles, i, <f32>doubleAt(doubles, i));
}

export function widen(length: i32, singles: usize, doubles: usize): void {
  for (let i = 0; i < length; i++) setDouble(doubles, i, singleAt(singles, i));
}

/** Packs the listed items, of `words` 32-bit words each. */
export function gatherItems(items: usize, count: i32, words: i32, source: usize, packed: usize): void {
  for (let i = 0, at = 0; i < count; i++) {
    const first = integerAt(items, i) * words;
    for (let word = 0; word < words; word++) setInteger(packed, at++, integerAt(source, first + word));
  }
}

/** Both arrays are f32. */
export function scatterAdd(items: usize, count: i32, packed: usize, target: usize): void {
  for (let i = 0; i < count; i++) {
    const item = integerAt(items, i);
    setSingle(target, item, singleAt(target, item) + singleAt(packed, i));
  }
}
