// A flood passes through few compositions, and passes through them on line after line. So flashes are made only at
// the points of a lattice in composition and pressure, as they are first needed, and kept. Each starts afresh, so no
// answer depends on which thread asked, or when.

import { normalised } from '../../../kernels/formula/dense.js';
import { exp, log, sqrt } from '../../../kernels/formula/functions.js';
import { Integer, maximum, procedure, Real, when } from '../../../kernels/formula/index.js';
import type { Arena } from '../../parallel/memory.js';
import { characterOf } from '../../reservoir/compositional/miscibility.js';
import { type Mixtures, phaseVolumes } from '../../reservoir/compositional/mixtures.js';
import { Rows } from './rows.js';
import { distance, scaled } from './vectors.js';

/** Of the root of a mole fraction, which resolves the traces that set a dew point; and of the logarithm of pressure. */
const SPACING = { composition: 0.02, pressure: 0.02 };
/** A point whose slot another has taken is flashed again. */
const SLOT_BITS = 16;

/** The hydrocarbon near a composition and pressure. Pairs are of liquid and vapour. */
export interface Split {
  readonly vapourFraction: Real;
  readonly ratios: Real[];
  readonly densities: Real[];
  readonly fluidities: Real[];
  readonly character: Real[];
  /** By component, of both phases together. They give the volume between the points to second order. */
  readonly partialVolumes: Real[];
}

export const widthsOfSplit = (count: number): Record<keyof Split, number> => ({
  ...{ vapourFraction: 1, ratios: count, densities: 2, fluidities: 2, character: 3, partialVolumes: count },
});

export class FlashTable {
  /** The `swelling` is the slope of the logarithm of volume by that of pressure. */
  private readonly slots: Rows<keyof Split | 'point' | 'swelling'>;
  private readonly wanted: Rows<'slot' | 'record'>;
  private readonly fill: () => void;

  constructor(
    arena: Arena,
    private readonly mixtures: Mixtures,
  ) {
    const { count, flash } = mixtures;
    this.slots = new Rows(arena, 'single', 2 ** SLOT_BITS, { point: count + 1, swelling: 1, ...widthsOfSplit(count) });
    this.wanted = new Rows(arena, 'double', 1, { slot: 1, record: flash.recordLength });
    this.fill = procedure(arena.memory, 'fillFlashTable', () => this.flashSlot(this.wanted.one(0, 'slot').truncated()));
  }

  /** A formula. */
  at(pressure: Real, feed: readonly Real[]): Split {
    const { slots } = this;
    const level = log(pressure).over(SPACING.pressure);
    const indices = [level, ...feed.map((fraction) => sqrt(fraction).over(SPACING.composition))].map((place) =>
      place.plus(0.5).truncated(),
    );
    const hash = indices.reduce((mixed, index) => mixed.plus(index).times(0x9e3779b1 | 0), Integer.of(0));
    const slot = hash.shiftedRight(32 - SLOT_BITS).and(2 ** SLOT_BITS - 1);
    const point = indices.map(Real.fromInteger);
    when(distance(point, slots.get(slot, 'point')).above(0), () => {
      slots.set(slot, { point });
      this.wanted.set(0, { slot: Real.fromInteger(slot) });
      this.fill();
    });
    const growth = slots.one(slot, 'swelling').times(level.minus(point[0]).times(SPACING.pressure)).plus(1);
    return {
      vapourFraction: slots.one(slot, 'vapourFraction'),
      ratios: slots.get(slot, 'ratios'),
      densities: slots.get(slot, 'densities'),
      fluidities: slots.get(slot, 'fluidities'),
      character: slots.get(slot, 'character'),
      partialVolumes: scaled(slots.get(slot, 'partialVolumes'), growth),
    };
  }

  private flashSlot(slot: Integer): void {
    const { mixtures, wanted } = this;
    const { flash, hydrocarbon, count } = mixtures;
    const [level, ...roots] = this.slots.get(slot, 'point');
    const pressure = exp(level.times(SPACING.pressure).asUnknown(count));
    // An absent component would have no K-value.
    const feed = normalised(roots.map((root) => maximum(root.times(root), 1e-3)));
    const record = { get: () => wanted.get(0, 'record'), set: (values: Real[]) => wanted.set(0, { record: values }) };
    record.set(record.get().map(() => Real.of(0)));
    flash.update(mixtures.conditionsAt(pressure.value), feed, record);
    const moles = feed.map((fraction, i) => fraction.asUnknown(i));
    const split = flash.describe(mixtures.conditionsAt(pressure), normalised(moles), record);
    const { liquid, vapour, vapourFraction } = split;
    const volume = Real.sum(Object.values(phaseVolumes(split, Real.sum(moles))));
    this.slots.set(slot, {
      vapourFraction,
      ratios: vapour.composition.map((fraction, i) => fraction.over(liquid.composition[i])),
      densities: [liquid.molarDensity, vapour.molarDensity],
      fluidities: [liquid, vapour].map(({ viscosity }) => viscosity.inverse()),
      character: characterOf(hydrocarbon, split),
      partialVolumes: moles.map((_, i) => volume.derivative(i)),
      swelling: volume.derivative(count).over(volume),
    });
  }
}
