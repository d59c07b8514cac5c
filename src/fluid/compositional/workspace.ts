// The memory through which the procedures of a flash pass their numbers.
import { symmetricTimes } from '../../../kernels/formula/dense.js';
import { procedure, Real, type RealLike, read, write } from '../../../kernels/formula/index.js';
import type { Arena } from '../../parallel/memory.js';
import type { CompositionalFluid } from './description.js';
import { type Conditions, Mixture } from './equation-of-state.js';

/** Holds values without their derivatives. */
interface Stored<Out, In = Out> {
  get(): Out;
  set(value: In): void;
}
export type Scalar = Stored<Real, RealLike>;
export type Vector = Stored<Real[], readonly RealLike[]>;
/** The lower triangle of a symmetric matrix, by rows. */
export type Triangle = Stored<Real[][]>;

export class Workspace {
  readonly pressure: Scalar;
  readonly temperature: Scalar;
  /** The overall mole fractions. */
  readonly feed: Vector;
  /** The unknowns: ln K, of the second phase over the first. */
  readonly logRatios: Vector;
  /** In the stability test the first is the feed and the second the trial phase. */
  readonly phases: readonly [StoredPhase, StoredPhase];

  constructor(
    private readonly arena: Arena,
    readonly fluid: CompositionalFluid,
  ) {
    this.pressure = this.scalar();
    this.temperature = this.scalar();
    this.feed = this.vector();
    this.logRatios = this.vector();
    this.phases = [new StoredPhase(this), new StoredPhase(this)];
  }

  get conditions(): Conditions {
    return { pressure: this.pressure.get(), temperature: this.temperature.get() };
  }

  load({ pressure, temperature }: Conditions, feed: readonly Real[]): void {
    this.pressure.set(pressure);
    this.temperature.set(temperature);
    this.feed.set(feed);
  }

  vector(length = this.fluid.components.length): Vector {
    const array = this.arena.zeros(Float64Array, length);
    return {
      get: () => Array.from(array, (_, i) => read(array, i)),
      set(values) {
        for (const [i, value] of values.entries()) write(array, i, value);
      },
    };
  }

  scalar(): Scalar {
    const vector = this.vector(1);
    return { get: () => vector.get()[0], set: (value) => vector.set([value]) };
  }

  triangle(): Triangle {
    const rows = this.fluid.components.map((_, i) => this.vector(i + 1));
    return {
      get: () => rows.map((row) => row.get()),
      set(values) {
        for (const [i, row] of rows.entries()) row.set(values[i]);
      },
    };
  }

  procedure(name: string, body: () => void): () => void {
    return procedure(this.arena.memory, name, body);
  }
}

class StoredPhase {
  readonly composition: Vector;
  readonly root: Scalar;
  readonly logCoefficients: Vector;
  /** The derivatives of `logCoefficients` by the amounts of the components, in one mole of the phase. */
  readonly slopes: Triangle;
  /** Fills `slopes`, after `evaluate`. */
  readonly differentiate: () => void;
  private readonly solve: () => void;

  constructor(private readonly space: Workspace) {
    this.composition = space.vector();
    this.root = space.scalar();
    this.logCoefficients = space.vector();
    this.slopes = space.triangle();
    this.solve = space.procedure('fugacities', () => {
      const mixture = this.mixture();
      const { root } = mixture.cubic.stableRoot();
      this.root.set(root);
      this.logCoefficients.set(mixture.logFugacityCoefficients(root));
    });
    this.differentiate = space.procedure('fugacitySlopes', () => {
      // A mole of one component also dilutes all of them, which is one more unknown.
      const fractions = this.composition.get();
      const dilution = Real.of(0).asUnknown(fractions.length);
      const mixture = this.mixture(fractions.map((each, i) => each.asUnknown(i).plus(dilution.times(each))));
      const rows = mixture.logFugacityCoefficients(this.root.get()).map((coefficient, i) => {
        const diluted = coefficient.derivative(fractions.length);
        return Array.from({ length: i + 1 }, (_, j) => coefficient.derivative(j).minus(diluted));
      });
      this.slopes.set(rows);
    });
  }

  mixture(composition = this.composition.get()): Mixture {
    return new Mixture(this.space.fluid, this.space.conditions, composition);
  }

  /** The change of `logCoefficients` with small changes of the amounts, after `differentiate`. */
  response(changes: readonly Real[]): Real[] {
    return symmetricTimes(this.slopes.get(), changes);
  }

  /** Fills `root` and `logCoefficients`. */
  evaluate(composition: readonly Real[]): void {
    this.composition.set(composition);
    this.solve();
  }
}
