import { clamp, type Integer, maximum, Real, read } from '../../kernels/formula/index.js';
import type { Arena } from '../parallel/memory.js';
import type { CurveName, SaturationRegion } from './description.js';
import { type CellEndPoints, TERM } from './end-points.js';

type Term = keyof typeof TERM;
const TERMS = Object.keys(TERM) as Term[];
/** Stretches nearer than this to none are rounding, and would only cost time. */
const NEGLIGIBLE = 1e-12;

/** One number for each cell, in single precision. While all cells agree, it is a constant of the kernels. */
class Coefficient {
  values?: Float32Array;
  private common = Number.NaN;

  constructor(
    private readonly arena: Arena,
    private readonly length: number,
  ) {}

  set(cell: number, value: number): void {
    const single = Math.abs(value) < NEGLIGIBLE ? 0 : Math.fround(value);
    if (Number.isNaN(this.common)) this.common = single;
    if (this.values || single !== this.common) this.spread()[cell] = single;
  }

  spread(): Float32Array {
    this.values ??= this.arena.zeros(Float32Array, this.length).fill(this.common);
    return this.values;
  }

  get(cell: number): number {
    return this.values ? this.values[cell] : this.common;
  }

  formula(cell: Integer): Real {
    return this.values ? read(this.values, cell) : Real.of(this.common);
  }
}

/** The stretches of a rank's cells, worked out once. */
export class ScaledCurves {
  private readonly stretches = new Map<CurveName, Record<Term, Coefficient>>();
  private readonly lowestWaters: Coefficient;

  /** `cells` are indices below `length`. */
  constructor(
    arena: Arena,
    region: SaturationRegion,
    readonly endPoints: CellEndPoints,
    cells: Int32Array,
    length: number,
  ) {
    const curves = (Object.keys(region) as CurveName[]).filter((curve) => region[curve]);
    const columns = curves.map(() => TERMS.map(() => new Coefficient(arena, length)));
    this.lowestWaters = new Coefficient(arena, length);
    const stretch = new Float64Array(TERMS.length);
    let varies = false;
    for (const cell of cells) {
      if (!varies && cell !== cells[0]) {
        if (endPoints.areAlike(cell, cells[0])) continue;
        varies = true;
      }
      const own = endPoints.at(cell);
      this.lowestWaters.set(cell, own.lowestWater);
      for (let c = 0; c < curves.length; c++) {
        endPoints.findStretch(curves[c], cell, own, stretch);
        for (let t = 0; t < TERMS.length; t++) columns[c][t].set(cell, stretch[t]);
      }
    }
    for (const [c, curve] of curves.entries()) {
      const terms = Object.fromEntries(TERMS.map((term, t) => [term, columns[c][t]]));
      this.stretches.set(curve, terms as Record<Term, Coefficient>);
    }
  }

  /** Each cell's factor on a curve, to be changed at will. Call it before any kernel is compiled. */
  adjustableFactors(curve: CurveName): Float32Array | undefined {
    return this.stretches.get(curve)?.factor.spread();
  }

  /** A cell's capillary pressure on plain numbers, with the rounding that the kernels have. */
  capillaryPressure(curve: CurveName, cell: number, table: (saturation: number) => number): (s: number) => number {
    const terms = this.stretches.get(curve);
    if (!terms) return table;
    const [offset, slope] = [terms.offset.get(cell), terms.slope.get(cell)];
    return (saturation) => terms.factor.get(cell) * table(offset + slope * saturation);
  }

  /** A formula. */
  lowestWater(cell: Integer): Real {
    return this.lowestWaters.formula(cell);
  }

  /** A formula. */
  at(curve: CurveName, cell: Integer, saturation: Real, table: (saturation: Real) => Real): Real {
    const terms = this.stretches.get(curve);
    if (!terms) return Real.of(0);
    const term = (name: Term): Real => terms[name].formula(cell);
    const weighted = (name: Term, part: () => Real): Real => {
      const weight = term(name);
      return weight.isZero ? weight : part().times(weight);
    };
    const pastKnee = (): Real => saturation.minus(term('knee'));
    const bend = weighted('bend', () => maximum(pastKnee(), 0));
    const value = table(saturation.times(term('slope')).plus(term('offset')).plus(bend));
    return Real.sum([
      value.times(term('factor')),
      weighted('upperFactor', () => maximum(value.minus(term('level')), 0)),
      weighted('ramp', () => clamp(pastKnee(), 0, term('rampLength'))),
    ]);
  }
}
