// Dual numbers that exist only while a kernel is compiled. A derivative known to be zero emits no code.
import { OPCODE, PAIR } from './encoding.js';
import { Integer } from './integer.js';
import { goTogether, pack, spread, unpack } from './pairs.js';
import { compute, constantOf, INTEGER, type Operand, REAL, VECTOR } from './trace.js';

export type RealLike = Real | number;

type Combine = (left: Operand, right: Operand) => Operand;
type PackSide = (first: Operand, second: Operand, side: number) => Operand;

const literal = (constant: number): Operand => ({ type: REAL, constant });
export const ZERO = literal(0);

/** Either operand may be a pair of derivatives. */
function operate(name: 'add' | 'subtract' | 'multiply', left: Operand, right: Operand): Operand {
  if (left.type === REAL && right.type === REAL) return compute(REAL, OPCODE[name], left, right);
  return compute(VECTOR, PAIR[name], spread(left), spread(right));
}

function add(left: Operand, right: Operand): Operand {
  const [a, b] = [constantOf(left), constantOf(right)];
  if (a !== undefined && b !== undefined) return literal(a + b);
  if (a === 0) return right;
  return b === 0 ? left : operate('add', left, right);
}

function subtract(left: Operand, right: Operand): Operand {
  const [a, b] = [constantOf(left), constantOf(right)];
  if (a !== undefined && b !== undefined) return literal(a - b);
  if (a === 0) return compute(right.type, (right.type === REAL ? OPCODE : PAIR).negate, right);
  return b === 0 ? left : operate('subtract', left, right);
}

function multiply(left: Operand, right: Operand): Operand {
  const [a, b] = [constantOf(left), constantOf(right)];
  if (b === undefined) return a === undefined ? operate('multiply', left, right) : multiply(right, left);
  if (a !== undefined) return literal(a * b);
  if (b === 0) return ZERO;
  if (b === -1) return subtract(ZERO, left);
  return b === 1 ? left : operate('multiply', left, right);
}

/** A symbolic 64-bit number, with its derivatives by the index of the unknown. */
export class Real {
  constructor(
    readonly operand: Operand,
    readonly derivatives: ReadonlyMap<number, Operand> = new Map(),
  ) {}

  static of(value: RealLike): Real {
    return typeof value === 'number' ? new Real(literal(value)) : value;
  }

  static fromInteger(value: Integer): Real {
    return new Real(compute(REAL, OPCODE.fromInteger, value.operand));
  }

  static sum(terms: readonly RealLike[]): Real {
    return terms.reduce<Real>((total, term) => total.plus(term), Real.of(0));
  }

  /**
   * Builds each part of a result, value and derivatives alike, from the same part of two numbers. `packSide` puts two
   * derivatives of the left number (side 0) or of the right one together.
   */
  static pairwise(left: Real, right: Real, combine: Combine, packSide: PackSide = pack): Real {
    return new Real(combine(left.operand, right.operand), Real.mergeDerivatives(left, right, combine, packSide));
  }

  private static mergeDerivatives(
    { derivatives: left }: Real,
    { derivatives: right }: Real,
    combine: Combine,
    packSide: PackSide = pack,
  ): Map<number, Operand> {
    const merged = new Map<number, Operand>();
    if (left.size + right.size === 0) return merged;
    const unknowns = new Set([...left.keys(), ...right.keys()]);
    const keep = (unknown: number, derivative: Operand): void => {
      if (constantOf(derivative) !== 0) merged.set(unknown, derivative);
      unknowns.delete(unknown);
    };
    for (const unknown of unknowns) {
      if (!unknowns.has(unknown + 1) || !(goTogether(left, unknown) || goTogether(right, unknown))) continue;
      const [a, b] = [left, right].map((parts, side) =>
        packSide(parts.get(unknown) ?? ZERO, parts.get(unknown + 1) ?? ZERO, side),
      );
      for (const [half, derivative] of unpack(combine(a, b)).entries()) keep(unknown + half, derivative);
    }
    for (const unknown of unknowns) keep(unknown, combine(left.get(unknown) ?? ZERO, right.get(unknown) ?? ZERO));
    return merged;
  }

  /** Whether this is zero whatever the kernel's input. */
  get isZero(): boolean {
    return constantOf(this.operand) === 0 && this.derivatives.size === 0;
  }

  /** The same number, treated as a constant. */
  get value(): Real {
    return new Real(this.operand);
  }

  /** The derivatives alone, on a value of zero. */
  get tangent(): Real {
    return new Real(ZERO, this.derivatives);
  }

  /** The same, with the unknowns numbered `offset` higher, so that two cells' numbers can meet in one formula. */
  renumbered(offset: number): Real {
    return new Real(this.operand, new Map([...this.derivatives].map(([unknown, part]) => [unknown + offset, part])));
  }

  asUnknown(index: number): Real {
    return new Real(this.operand, new Map([[index, literal(1)]]));
  }

  derivative(unknown: number): Real {
    return new Real(this.derivatives.get(unknown) ?? ZERO);
  }

  plus(other: RealLike): Real {
    return Real.pairwise(this, Real.of(other), add);
  }

  minus(other: RealLike): Real {
    return Real.pairwise(this, Real.of(other), subtract);
  }

  negated(): Real {
    return Real.of(0).minus(this);
  }

  times(other: RealLike): Real {
    const right = Real.of(other);
    const product = (a: Operand, b: Operand): Operand => add(multiply(a, right.operand), multiply(this.operand, b));
    return new Real(multiply(this.operand, right.operand), Real.mergeDerivatives(this, right, product));
  }

  inverse(): Real {
    const known = constantOf(this.operand);
    const inverse = known === undefined ? compute(REAL, OPCODE.divide, literal(1), this.operand) : literal(1 / known);
    const slope = subtract(ZERO, multiply(inverse, inverse));
    return new Real(inverse, this.times(new Real(slope)).derivatives);
  }

  over(other: RealLike): Real {
    return this.times(Real.of(other).inverse());
  }

  /** Without derivatives. */
  magnitude(): Real {
    return new Real(compute(REAL, OPCODE.absolute, this.operand));
  }

  /** The value as a 32-bit store would keep it. */
  roundedToSingle(): Real {
    if (this.isZero) return this;
    return new Real(compute(REAL, [...OPCODE.toSingle, ...OPCODE.toDouble], this.operand));
  }

  /** Towards zero; not-a-number gives 0. */
  truncated(): Integer {
    return new Integer(compute(INTEGER, OPCODE.truncate, this.operand));
  }

  below(other: RealLike): Integer {
    return new Integer(compute(INTEGER, OPCODE.realBelow, this.operand, Real.of(other).operand));
  }

  above(other: RealLike): Integer {
    return Real.of(other).below(this);
  }
}
