// Bubble and dew points, found as the pressures at which the flash's answer changes. Unlike Newton's method on the
// saturation equations this needs no guess, and cannot end on the trivial solution or inside the two-phase region.
import type { Flasher, FlashResult } from './flasher.js';

const PRESSURE_RANGE = [1e3, 2e8] as const;
const SCAN_STEPS = 200;
const TOLERANCE = 1e-9;
/** A relative change of density that is a jump, when made within `TOLERANCE` of pressure. */
const DENSITY_JUMP = 1e-2;

export interface SaturationPoint {
  readonly kind: 'bubble' | 'dew';
  readonly pressure: number;
  readonly temperature: number;
  /** Whether the second phase appears as the pressure falls. */
  readonly isUpper: boolean;
  /** The mole fractions of its first bubble or drop. */
  readonly incipient: readonly number[];
}

type Sample = FlashResult & { readonly pressure: number };

const isSplit = ({ liquid, vapour }: FlashResult): boolean => Boolean(liquid && vapour);
const isAlike = (a: FlashResult, b: FlashResult): boolean => !a.liquid === !b.liquid && !a.vapour === !b.vapour;

function pointBetween(low: Sample, high: Sample, temperature: number): SaturationPoint[] {
  const { pressure, liquid, vapour, vapourFraction } = isSplit(low) ? low : high;
  if (liquid && vapour) {
    const [kind, phase] = vapourFraction < 0.5 ? (['bubble', vapour] as const) : (['dew', liquid] as const);
    return [{ kind, pressure, temperature, isUpper: isSplit(low), incipient: phase.composition }];
  }
  // A pure fluid boils all at once. Otherwise only the name of the lone phase has changed.
  if (!low.vapour || !high.liquid || high.liquid.density < low.vapour.density * (1 + DENSITY_JUMP)) return [];
  return [{ kind: 'bubble', pressure, temperature, isUpper: true, incipient: low.vapour.composition }];
}

/** By falling pressure. A two-phase range too narrow for the scan is still found if it parts liquid from vapour. */
export function saturationPoints(
  flash: Flasher,
  temperature: number,
  composition: readonly number[],
): SaturationPoint[] {
  const sample = (pressure: number): Sample => ({ pressure, ...flash({ pressure, temperature, composition }) });
  const search = (low: Sample, high: Sample): SaturationPoint[] => {
    if (isAlike(low, high)) return [];
    if (high.pressure < low.pressure * (1 + TOLERANCE)) return pointBetween(low, high, temperature);
    const middle = sample(Math.sqrt(low.pressure * high.pressure));
    return [...search(middle, high), ...search(low, middle)];
  };
  const [lowest, highest] = PRESSURE_RANGE;
  const samples = Array.from({ length: SCAN_STEPS + 1 }, (_, step) =>
    sample(highest * (lowest / highest) ** (step / SCAN_STEPS)),
  );
  return samples.slice(1).flatMap((low, step) => search(low, samples[step]));
}
