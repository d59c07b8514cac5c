// The flash: how a fluid splits at a pressure and temperature.
import { normalised } from '../../../kernels/formula/dense.js';
import {
  choose,
  type Integer,
  type IntegerLike,
  integerVariable,
  maximum,
  Real,
  type RealLike,
  read,
  when,
  write,
} from '../../../kernels/formula/index.js';
import type { Arena } from '../../parallel/memory.js';
import type { SplitPhases } from './confined-split.js';
import { Confinement } from './confinement.js';
import type { CompositionalFluid } from './description.js';
import { type Conditions, Mixture } from './equation-of-state.js';
import { type PhaseProperties, propertiesAtDensity, propertiesAtRoot, unpackPhase } from './phase-properties.js';
import { PhaseSplit } from './phase-split.js';
import { differentiatedSplit, roughVolumeShare } from './split-derivatives.js';
import { followSplit } from './split-following.js';
import { StabilityTest } from './stability.js';
import { type Scalar, type Vector, Workspace } from './workspace.js';

/** Mole fractions far below this may change freely without a new stability test. */
const TRACE = 1e-8;
/** Volatility changes some tens of times as fast as temperature, in relative terms. */
const TEMPERATURE_SENSITIVITY = 30;

/** A lone phase is given as both liquid and vapour, with a vapour fraction of 0 or 1. */
export interface Equilibrium {
  /** By moles. */
  readonly vapourFraction: Real;
  readonly liquid: PhaseProperties;
  readonly vapour: PhaseProperties;
  readonly isSplit: Integer;
  /**
   * The liquid's and the vapour's pressures less the given one, which is their mean by volume; zero without a pore
   * radius. An absent phase has the pressure that it would need to enter, as of the last test and without derivatives.
   */
  readonly pressureOffsets: readonly Real[];
}

/** Both phases, one after the other, as `packPhase` gives them. */
type PackedPhases = Pick<SplitPhases, 'fractions' | 'pressureOffsets'> & { readonly phases: Real[] };

/**
 * A record, of `recordLength` numbers, carries what one flash of a cell can tell the next; zeros tell nothing. It holds
 * the number of phases, then either the split, as `PhaseSplit.solution` gives it, or the margin, pressure, temperature and
 * composition of the last stability test.
 */
export class Flash {
  readonly recordLength: number;
  private readonly space: Workspace;
  private readonly stability: StabilityTest;
  private readonly split: PhaseSplit;
  private readonly confinement?: Confinement;
  private readonly record: Vector;
  private readonly hasFailed: Scalar;
  private readonly solve: () => void;
  private readonly followOrSolve: () => void;

  constructor(
    arena: Arena,
    private readonly fluid: CompositionalFluid,
  ) {
    const isConfined = fluid.poreRadius !== undefined;
    this.recordLength = fluid.components.length + (isConfined ? 5 : 4);
    this.space = new Workspace(arena, fluid);
    this.stability = new StabilityTest(this.space);
    this.split = new PhaseSplit(this.space);
    if (isConfined)
      this.confinement = new Confinement(arena, this.space, { stability: this.stability, split: this.split });
    this.record = this.space.vector(this.recordLength);
    this.hasFailed = this.space.scalar();
    this.solve = this.space.procedure('flash', () => this.updateRecord());
    this.followOrSolve = isConfined
      ? this.solve
      : this.space.procedure('followSplit', () => {
          const [phaseCount, ...solution] = this.record.get();
          const isFollowed = integerVariable(0);
          when(phaseCount.above(1), () => isFollowed.set(followSplit(this.split, solution)));
          when(isFollowed.get(), () => this.keepSplit());
          when(isFollowed.get().not(), this.solve);
        });
  }

  /** Record `index` of an array that holds `stride` numbers for each, of which the record starts at `offset`. */
  recordIn(array: Float64Array, index: IntegerLike, stride = this.recordLength, offset = 0): Vector {
    return {
      get: () => Array.from({ length: this.recordLength }, (_, i) => read(array, [index, stride, offset + i])),
      set(values) {
        for (const [i, value] of values.entries()) write(array, [index, stride, offset + i], value);
      },
    };
  }

  /**
   * A formula, whose results have the derivatives that follow from those of its arguments. The mole fractions must not
   * be negative, and must sum to one. It reads and rewrites record `index` of `records`.
   */
  equilibrate(
    pressure: Real,
    temperature: RealLike,
    feed: readonly Real[],
    [records, index]: readonly [Float64Array, IntegerLike],
  ): Equilibrium & { readonly isConverged: Integer } {
    const conditions = { pressure, temperature: Real.of(temperature) };
    const record = this.recordIn(records, index);
    this.load(conditions, feed, record);
    this.solve();
    record.set(this.record.get());
    return { isConverged: this.hasFailed.get().below(1), ...this.describe(conditions, feed, record) };
  }

  /**
   * A formula: the iterative half of `equilibrate`, which leaves its answer in the record. It is meant for cells, whose
   * states move in small steps: it follows a split where it can, which is quicker and a little less exact.
   */
  update(conditions: Conditions, feed: readonly Real[], record: Vector): void {
    this.load(conditions, feed, record);
    this.followOrSolve();
    record.set(this.record.get());
  }

  /** A formula: whether `update` would leave the record as it is, since one phase is still sure to be stable. */
  isSettled({ pressure, temperature }: Conditions, feed: readonly Real[], record: Vector): Integer {
    const [phaseCount, margin, lastPressure, lastTemperature, ...lastFeed] = record.get();
    const isNear = (now: Real, then: Real, scale: Real): Integer =>
      now.minus(then).magnitude().below(scale.times(margin));
    return feed.reduce(
      (all, fraction, i) => all.and(isNear(fraction, lastFeed[i], maximum(lastFeed[i], TRACE))),
      phaseCount
        .below(2)
        .and(isNear(pressure, lastPressure, lastPressure))
        .and(isNear(temperature, lastTemperature, lastTemperature.over(TEMPERATURE_SENSITIVITY))),
    );
  }

  /** A formula: the other half, from a record that is up to date. The feed's amounts may have any sum. */
  describe(conditions: Conditions, amounts: readonly Real[], record: Vector): Equilibrium {
    const isSplit = record.get()[0].above(1);
    const feed = normalised(amounts);
    const [vapourFraction, liquidOffset, vapourOffset, ...both] = choose(
      isSplit,
      () => {
        const { fractions, phases, pressureOffsets } = this.confinement
          ? this.confinedPhases(conditions, this.confinement.phases(conditions, feed, record.get()))
          : this.bulkPhases(conditions, amounts, record.get());
        return [fractions[1], ...pressureOffsets, ...phases];
      },
      () => {
        const mixture = new Mixture(this.fluid, conditions, feed);
        const stable = mixture.cubic.stableRoot().root;
        const { root = stable, bubble = 0, drop = 0 } = this.confinement?.lonePhase(record.get(), stable) ?? {};
        const phase = propertiesAtRoot(this.fluid, conditions, feed, root);
        const naming = choose(
          mixture.isLiquid(root),
          () => [0, 0, bubble],
          () => [1, drop, 0],
        );
        return [...naming, ...phase, ...phase];
      },
    );
    const [liquid, vapour] = [both.slice(0, both.length / 2), both.slice(both.length / 2)].map(unpackPhase);
    return { vapourFraction, liquid, vapour, isSplit, pressureOffsets: [liquidOffset, vapourOffset] };
  }

  /** A formula: a cheap estimate of how the vapour's share of the volume follows the amounts. Zero in pores. */
  vapourGrowth(amounts: readonly Real[], record: Vector): Real {
    if (this.confinement) return Real.of(0);
    const [phaseCount, ...solution] = record.get();
    return choose(
      phaseCount.above(1),
      () => [roughVolumeShare(amounts, solution).tangent],
      () => [0],
    )[0];
  }

  private load(conditions: Conditions, feed: readonly Real[], record: Vector): void {
    this.space.load(conditions, feed);
    this.record.set(record.get());
  }

  private confinedPhases(conditions: Conditions, split: SplitPhases): PackedPhases {
    const { compositions, molarDensities } = split;
    return {
      ...split,
      phases: compositions.flatMap((each, i) => propertiesAtDensity(this.fluid, conditions, each, molarDensities[i])),
    };
  }

  private bulkPhases(conditions: Conditions, amounts: readonly Real[], record: readonly Real[]): PackedPhases {
    // With a constant divisor, each of the feed's fractions has as few derivatives as its amount.
    const perTotal = Real.sum(amounts).value.inverse();
    const feed = amounts.map((amount) => amount.times(perTotal));
    const { fractions, compositions, roots } = differentiatedSplit(this.split, conditions, feed, record.slice(1));
    const phases = compositions.flatMap((each, i) => propertiesAtRoot(this.fluid, conditions, each, roots[i]));
    return { fractions, phases, pressureOffsets: [0, 0].map(Real.of) };
  }

  private keepSplit(): void {
    this.split.orderPhases();
    this.record.set([2, ...this.split.solution()]);
  }

  private updateRecord(): void {
    const { space, stability, split, record, confinement } = this;
    if (confinement) {
      confinement.update(record, () => this.isSettled(space.conditions, space.feed.get(), record));
      this.hasFailed.set(Real.fromInteger(record.get()[0].below(1)));
      return;
    }
    const [phaseCount, ...solution] = record.get();
    const keepSplit = (): void => this.keepSplit();
    this.hasFailed.set(0);
    when(phaseCount.above(1), () => {
      record.set([0]);
      when(split.resume(solution), keepSplit);
    });
    when(
      record
        .get()[0]
        .below(2)
        .and(this.isSettled(space.conditions, space.feed.get(), record).not()),
      () => {
        stability.run();
        when(stability.isUnstable.not(), () => {
          record.set([1, stability.margin(), space.pressure.get(), space.temperature.get(), ...space.feed.get()]);
        });
        when(stability.isUnstable, () => {
          record.set([0, 0]);
          split.begin(stability.distance.get());
          when(split.isConverged, keepSplit);
          this.hasFailed.set(Real.fromInteger(split.isConverged.not()));
        });
      },
    );
  }
}
