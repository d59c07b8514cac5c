// What a schedule may say of a well besides its own limits: its groups, its tubing and when to close it.
import type { Phase } from '../../fluid/description.js';

/** Surface rates, and the rate at the field's average reservoir conditions, m³/s. An injector's is its phase's. */
export type RateControl = Phase | 'liquid' | 'reservoirVolume';

/** Such as the water cut: water over liquid. */
export type RateRatio = readonly [numerator: RateControl, denominator: RateControl];

/** What a well does: it produces, or injects a phase. */
export type Role = 'production' | Phase;

export interface GuideRate {
  readonly control: RateControl;
  readonly rate: number;
}

export interface GroupLimit {
  /** A limit on the reservoir volume injected covers all phases; the limited phase tops up the others. */
  readonly control: RateControl;
  /** A rate or, with a source, a share of that. */
  readonly target: number;
  /** The production that is to be reinjected or replaced. */
  readonly source?: { readonly group: number; readonly control: RateControl };
}

export interface GroupControl {
  readonly limits: readonly GroupLimit[];
  /** Without one, the group's members compete directly with its siblings. */
  readonly guide?: GuideRate;
  /** Whether the groups above must leave its rates alone. */
  readonly isIndependent: boolean;
}

export interface WellGroup {
  readonly index: number;
  /** The product of its own efficiency and those of the groups above. */
  readonly efficiency: number;
  readonly controls: Partial<Record<Role, GroupControl>>;
}

/** Bottom-hole pressure against rate, tubing-head pressure and, for producers, two ratios and the lift quantity. */
export interface LiftTable {
  readonly datumDepth: number;
  readonly flow: RateControl;
  readonly ratios: readonly RateRatio[];
  /** Each ascends strictly. */
  readonly axes: readonly (readonly number[])[];
  /** The first axis runs fastest. */
  readonly pressures: Float64Array;
}

export interface Tubing {
  readonly table: LiftTable;
  /** In the table's own units. */
  readonly liftQuantity: number;
  /** At the tubing head: a producer's lowest, an injector's highest. */
  readonly pressureLimit?: number;
}

export interface EconomicLimits {
  readonly lowestRates: readonly { readonly control: RateControl; readonly limit: number }[];
  /** Whether `lowestRates` apply to the potentials. */
  readonly usesPotentials: boolean;
  readonly highestRatios: readonly { readonly ratio: RateRatio; readonly limit: number }[];
  /** What is closed when a ratio is too high. */
  readonly workover: 'none' | 'completion' | 'completionAndBelow' | 'well';
  /** Whether the run ends with the report step in which the well is closed. */
  readonly endsRun: boolean;
}

export type ClosureReason = 'economic' | 'physical';

export interface WellTest {
  readonly reasons: readonly ClosureReason[];
  readonly interval: number;
  /** How many tests may be made after the time `since`. */
  readonly count: number;
  readonly since: number;
}

/** How the simulator may close a producer, and open it again. */
export interface ClosurePolicy {
  readonly closedStatus: 'shut' | 'stopped';
  /** When the schedule last opened the well, which undoes any closure up to then. */
  readonly openedAt: number;
  readonly economicLimits?: EconomicLimits;
  readonly test?: WellTest;
}
