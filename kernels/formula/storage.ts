// Formulas read and write typed arrays that view a rank's memory; their addresses become constants of the kernel.
import { LOAD, OPCODE, PAIR, STORE, unsigned } from './encoding.js';
import { Integer, type IntegerLike } from './integer.js';
import { pack, spread } from './pairs.js';
import { Real, type RealLike } from './real.js';
import { compute, INTEGER, type Operand, perform, REAL, VECTOR } from './trace.js';

type RealArray = Float64Array | Float32Array;
type IntegerArray = Int32Array | Uint8Array;

/** An element's place: `[index, stride, offset]` stands for `index * stride + offset`. */
export type Place = IntegerLike | readonly [IntegerLike, number, number];

export function access(array: RealArray | IntegerArray, place: Place, opcode: readonly number[]): [number[], Operand] {
  const [index, stride, offset] = typeof place === 'number' || place instanceof Integer ? [place, 1, 0] : place;
  const size = array.BYTES_PER_ELEMENT;
  const code = [...opcode, Math.log2(size), ...unsigned(array.byteOffset + offset * size)];
  return [code, Integer.of(index).times(stride * size).operand];
}

export function read(array: RealArray, place: Place): Real {
  const single = array instanceof Float32Array;
  const [code, address] = access(array, place, single ? LOAD.single : LOAD.double);
  return new Real(compute(REAL, single ? [...code, ...OPCODE.toDouble] : code, address));
}

export function write(array: RealArray, place: Place, value: RealLike): void {
  const single = array instanceof Float32Array;
  const [code, address] = access(array, place, single ? STORE.single : STORE.double);
  perform(single ? [...OPCODE.toSingle, ...code] : code, address, Real.of(value).operand);
}

export function increase(array: RealArray, place: Place, term: Real): void {
  if (!term.value.isZero) write(array, place, read(array, place).plus(term.value));
}

export function decrease(array: RealArray, place: Place, term: Real): void {
  write(array, place, read(array, place).minus(term.value));
}

/**
 * Writes a block of values, negated if `sign` is -1, as singles, and subtracts just what it wrote from a block of
 * doubles, so that the two cancel exactly. The indices count blocks.
 */
export function writeAndOffset(
  values: readonly Real[],
  sign: 1 | -1,
  [singles, singlesIndex]: [Float32Array, Integer],
  [doubles, doublesIndex]: [Float64Array, Integer],
): void {
  for (let at = 0; at < values.length; at += 2) {
    const [single, double]: Place[] = [singlesIndex, doublesIndex].map((index) => [index, values.length, at] as const);
    if (at + 1 === values.length) {
      const rounded = values[at].times(sign).roundedToSingle();
      write(singles, single, rounded);
      decrease(doubles, double, rounded);
      return;
    }
    const pair = spread(pack(values[at].operand, values[at + 1].operand));
    const rounded = compute(VECTOR, [...PAIR.toSingles, ...(sign < 0 ? PAIR.negateSingles : [])], pair);
    const [storeCode, storeAddress] = access(singles, single, PAIR.storeHalf);
    perform([...storeCode, 0], storeAddress, rounded);
    const old = compute(VECTOR, ...access(doubles, double, PAIR.load));
    perform(
      ...access(doubles, double, PAIR.store),
      compute(VECTOR, [...PAIR.toDoubles, ...PAIR.subtract], old, rounded),
    );
  }
}

export function readInteger(array: IntegerArray, place: Place): Integer {
  const [code, address] = access(array, place, array instanceof Uint8Array ? LOAD.byte : LOAD.integer);
  return new Integer(compute(INTEGER, code, address));
}

export function writeInteger(array: IntegerArray, place: Place, value: IntegerLike): void {
  perform(...access(array, place, array instanceof Uint8Array ? STORE.byte : STORE.integer), Integer.of(value).operand);
}
