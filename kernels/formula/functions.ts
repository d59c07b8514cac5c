// Elementary functions. WebAssembly has only the square root; series give the others, the same on every machine.
import { choose, clamp } from './control.js';
import { OPCODE } from './encoding.js';
import { Integer } from './integer.js';
import { Real, type RealLike } from './real.js';
import { compute, constantOf, INTEGER, REAL } from './trace.js';

/** The first has so few bits that its product with an exponent is exact. */
const LN2_PARTS = [0.6931471803691238, 1.9082149292705877e-10];
const SMALLEST_NORMAL = 2 ** -1022;
/** i64.reinterpret_f64, i64.const 52, i64.shr_u, i32.wrap_i64 */
const EXPONENT_BITS = [0xbd, 0x42, 52, 0x88, 0xa7];
/** i64.extend_i32_u, i64.const 52, i64.shl, f64.reinterpret_i64 */
const FROM_EXPONENT_BITS = [0xad, 0x42, 52, 0x86, 0xbf];
const EXPONENT_BIAS = 1023;

const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
const EXP_SERIES = Array.from({ length: 14 }, (_, n) => 1 / factorial(n));
const LOG_SERIES = Array.from({ length: 10 }, (_, n) => 2 / (2 * n + 1));

const powerOfTwo = (exponent: Integer): Real =>
  new Real(compute(REAL, FROM_EXPONENT_BITS, exponent.plus(EXPONENT_BIAS).operand));

/** The constant comes first. Terms are paired, by Estrin's scheme, so that they need not wait for each other. */
export function polynomial(coefficients: readonly RealLike[], x: Real): Real {
  if (coefficients.length === 1) return Real.of(coefficients[0]);
  const pairs = Array.from({ length: Math.ceil(coefficients.length / 2) }, (_, i) =>
    x.times(coefficients[2 * i + 1] ?? 0).plus(coefficients[2 * i]),
  );
  return polynomial(pairs, x.times(x));
}

function elementary(fold: (x: number) => number, evaluate: (x: Real) => Real, slope: (x: Real, value: Real) => Real) {
  return (argument: RealLike): Real => {
    const x = Real.of(argument);
    const known = constantOf(x.operand);
    const value = known === undefined ? evaluate(x.value) : Real.of(fold(known));
    return value.plus(x.tangent.times(slope(x.value, value)));
  };
}

export const sqrt = elementary(
  Math.sqrt,
  (x) => new Real(compute(REAL, OPCODE.squareRoot, x.operand)),
  (_, root) => root.inverse().times(0.5),
);

/** Levels off where the result would overflow or underflow. */
export const exp = elementary(
  Math.exp,
  (argument) => {
    const x = clamp(argument, -708, 709);
    const twos = new Real(compute(REAL, OPCODE.nearest, x.times(Math.LOG2E).operand));
    const rest = x.minus(twos.times(LN2_PARTS[0])).minus(twos.times(LN2_PARTS[1]));
    return polynomial(EXP_SERIES, rest).times(powerOfTwo(twos.truncated()));
  },
  (_, value) => value,
);

function logOfPositive(x: Real): Real {
  const twos = new Integer(compute(INTEGER, EXPONENT_BITS, x.times(Math.SQRT2).operand)).minus(EXPONENT_BIAS);
  const nearOne = x.times(powerOfTwo(twos.times(-1)));
  const ratio = nearOne.minus(1).over(nearOne.plus(1));
  return polynomial(LOG_SERIES, ratio.times(ratio)).times(ratio).plus(Real.fromInteger(twos).times(Math.LN2));
}

/** Not a number unless the argument is between 2^-1022 and 2^1022. */
export const log = elementary(
  Math.log,
  (x) =>
    choose(
      x.above(SMALLEST_NORMAL).and(x.below(1 / SMALLEST_NORMAL)),
      () => [logOfPositive(x)],
      () => [Number.NaN],
    )[0],
  (x) => x.inverse(),
);

/** Of a positive base. */
export const power = (base: Real, exponent: number): Real => exp(log(base).times(exponent));
