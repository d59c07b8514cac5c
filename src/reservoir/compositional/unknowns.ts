import { normalised } from '../../../kernels/formula/dense.js';
import { choose, Integer, maximum, Real, read, when, write } from '../../../kernels/formula/index.js';
import type { Vector } from '../../fluid/compositional/workspace.js';
import { choppedPressure } from '../chops.js';
import type { Mixtures } from './mixtures.js';

/** A cell with a smaller share of hydrocarbon has no composition to speak of. That share stays put, unflashed. */
const TRACE = 1e-7;

export interface Unknowns {
  readonly pressure: Real;
  /** By component, water first. */
  readonly shares: readonly Real[];
}

/**
 * A cell's state is its pressure, each component's share of its contents, and its flash's record. Shares count each
 * component by a fixed volume, so they are roughly saturations, mean the same whichever phases are present, and stay
 * determined in a cell full of water. The unknowns are the pressure and all shares but the first.
 */
export class StateLayout {
  readonly width: number;
  /** By component, the volume that a unit amount counts as. */
  readonly volumes: readonly number[];

  constructor(
    private readonly mixtures: Mixtures,
    /** 1 with water, and otherwise 0. */
    readonly firstHydrocarbon: number,
  ) {
    const pure = mixtures.pureVolumes(mixtures.hydrocarbon.typicalPressure);
    this.volumes = firstHydrocarbon > 0 ? [1, ...pure] : pure;
    this.width = 1 + this.volumes.length + mixtures.flash.recordLength;
  }

  read(state: Float64Array, cell: Integer): Unknowns {
    const at = (k: number): Real => read(state, [cell, this.width, k]);
    return { pressure: at(0), shares: this.volumes.map((_, c) => at(1 + c)) };
  }

  write(state: Float64Array, cell: Integer, { pressure, shares }: Unknowns): void {
    for (const [k, value] of [pressure, ...shares].entries()) write(state, [cell, this.width, k], value);
  }

  record(state: Float64Array, cell: Integer): Vector {
    return this.mixtures.flash.recordIn(state, cell, this.width, 1 + this.volumes.length);
  }

  differentiable({ pressure, shares: [first, ...rest] }: Unknowns): Unknowns {
    const others = rest.map((share, c) => share.asUnknown(c + 1));
    return { pressure: pressure.asUnknown(0), shares: [first.minus(Real.sum(others).tangent), ...others] };
  }

  /** A list by component. Without water, its entry is left out. */
  withWater<T>(water: T, hydrocarbons: readonly T[]): T[] {
    return [water, ...hydrocarbons].slice(1 - this.firstHydrocarbon);
  }

  hydrocarbonShare({ shares }: Unknowns): Real {
    return Real.sum(shares.slice(this.firstHydrocarbon));
  }

  hasHydrocarbon(unknowns: Unknowns): Integer {
    return this.firstHydrocarbon > 0 ? this.hydrocarbonShare(unknowns).above(TRACE) : Integer.of(1);
  }

  /** Of each hydrocarbon, in a unit of the shares. */
  moles({ shares }: Unknowns): Real[] {
    return shares.map((share, c) => share.over(this.volumes[c])).slice(this.firstHydrocarbon);
  }

  /** Runs `body` if the cell's record is not known to be up to date. */
  whenUnsettled(state: Float64Array, cell: Integer, body: () => void): void {
    const { mixtures } = this;
    const unknowns = this.read(state, cell);
    when(this.hasHydrocarbon(unknowns), () => {
      const feed = normalised(this.moles(unknowns));
      when(
        mixtures.flash.isSettled(mixtures.conditionsAt(unknowns.pressure), feed, this.record(state, cell)).not(),
        body,
      );
    });
  }

  flash(state: Float64Array, cell: Integer): void {
    const { mixtures } = this;
    const unknowns = this.read(state, cell);
    const feed = normalised(this.moles(unknowns));
    mixtures.flash.update(mixtures.conditionsAt(unknowns.pressure), feed, this.record(state, cell));
  }

  /** Roughly, how much a change of the shares would raise the gas saturation. */
  gasGain(state: Float64Array, cell: Integer, changes: readonly Real[]): Real {
    const unknowns = this.read(state, cell);
    const along = Real.of(0).asUnknown(0);
    const shares = unknowns.shares.map((share, c) => share.plus(along.times(changes[c])));
    return choose(
      this.hasHydrocarbon(unknowns),
      () => {
        const growth = this.mixtures.flash.vapourGrowth(this.moles({ ...unknowns, shares }), this.record(state, cell));
        return [growth.derivative(0).times(this.hydrocarbonShare(unknowns))];
      },
      () => [0],
    )[0];
  }

  /** Adds a change to the pressure and the shares. The record is then out of date. */
  move(state: Float64Array, cell: Integer, pressureChange: Real, changes: readonly Real[]): void {
    const { pressure, shares } = this.read(state, cell);
    const moved = shares.map((share, c) => maximum(share.plus(changes[c]), 0));
    this.write(state, cell, { pressure: choppedPressure(pressure, pressureChange), shares: normalised(moved) });
  }
}
