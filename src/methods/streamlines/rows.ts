import { type IntegerLike, increase, type Real, type RealLike, read, write } from '../../../kernels/formula/index.js';
import type { Arena } from '../../parallel/memory.js';

/** A table of numbers for formulas, with each row's fields side by side. `widths` says how many numbers each field has. */
export class Rows<Field extends string> {
  readonly width: number = 0;
  readonly values: Float32Array | Float64Array;
  readonly offsets = {} as Record<Field, number>;

  constructor(
    arena: Arena,
    precision: 'single' | 'double',
    count: number,
    private readonly widths: Readonly<Record<Field, number>>,
    /** Rows are padded to a multiple of this many numbers. */
    alignment = 1,
  ) {
    for (const field of Object.keys(widths) as Field[]) {
      this.offsets[field] = this.width;
      this.width += widths[field];
    }
    this.width = Math.ceil(this.width / alignment) * alignment;
    const length = count * this.width;
    this.values = precision === 'single' ? arena.zeros(Float32Array, length) : arena.zeros(Float64Array, length);
  }

  get(row: IntegerLike, field: Field): Real[] {
    const at = this.offsets[field];
    return Array.from({ length: this.widths[field] }, (_, k) => read(this.values, [row, this.width, at + k]));
  }

  one(row: IntegerLike, field: Field): Real {
    return read(this.values, [row, this.width, this.offsets[field]]);
  }

  set(row: IntegerLike, fields: Partial<Record<Field, RealLike | readonly RealLike[]>>): void {
    for (const [field, values] of Object.entries(fields) as [Field, RealLike | RealLike[]][]) {
      for (const [k, value] of [values].flat().entries())
        write(this.values, [row, this.width, this.offsets[field] + k], value);
    }
  }

  add(row: IntegerLike, field: Field, terms: readonly Real[]): void {
    for (const [k, term] of terms.entries()) increase(this.values, [row, this.width, this.offsets[field] + k], term);
  }
}
