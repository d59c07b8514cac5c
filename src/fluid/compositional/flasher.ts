// The flash on plain numbers, for callers that are not formulas.
import { compileKernel, Real, read, write } from '../../../kernels/formula/index.js';
import { Arena, RankMemory } from '../../parallel/memory.js';
import type { CompositionalFluid } from './description.js';
import { Flash } from './flash.js';
import { type PhaseProperties, packPhase, unpackPhase } from './phase-properties.js';

/** In SI units. */
export interface FluidState {
  readonly pressure: number;
  readonly temperature: number;
  /** Overall mole fractions. */
  readonly composition: readonly number[];
}

export interface FlashResult {
  /** By moles. */
  readonly vapourFraction: number;
  readonly liquid?: PhaseProperties<number>;
  readonly vapour?: PhaseProperties<number>;
  /** For two phases in pores. The flash's pressure is their mean by volume. */
  readonly phasePressures?: { readonly liquid: number; readonly vapour: number };
}

export type Flasher = (state: FluidState) => FlashResult;

/** Each call starts afresh, so that a result does not depend on the calls before it. */
export function compileFlasher(fluid: CompositionalFluid): Flasher {
  const arena = new Arena(new RankMemory());
  const flash = new Flash(arena, fluid);
  const count = fluid.components.length;
  const [feed, record, results] = [count, flash.recordLength, 2 * count + 11].map((length) =>
    arena.zeros(Float64Array, length),
  );
  const kernel = compileKernel(arena.memory, 'flashOne', ['real', 'real'], (pressure, temperature) => {
    const fractions = fluid.components.map((_, i) => read(feed, i));
    const state = flash.equilibrate(pressure, temperature, fractions, [record, 0]);
    const values = [
      ...[state.isConverged, state.isSplit].map(Real.fromInteger),
      state.vapourFraction,
      ...state.pressureOffsets,
      ...[state.liquid, state.vapour].flatMap(packPhase),
    ];
    for (const [i, value] of values.entries()) write(results, i, value);
  });
  return ({ pressure, temperature, composition }) => {
    feed.set(composition);
    record.fill(0);
    kernel(pressure, temperature);
    const [isConverged, isSplit, vapourFraction, liquidOffset, vapourOffset, ...both] = results;
    if (!isConverged || !results.every(Number.isFinite)) {
      throw new Error(`the flash did not converge at ${pressure} Pa and ${temperature} K`);
    }
    const [liquid, vapour] = [both.slice(0, count + 3), both.slice(count + 3)].map(unpackPhase);
    const phasePressures = { liquid: pressure + liquidOffset, vapour: pressure + vapourOffset };
    if (isSplit) return { vapourFraction, liquid, vapour, ...(fluid.poreRadius !== undefined && { phasePressures }) };
    return vapourFraction === 0 ? { vapourFraction, liquid } : { vapourFraction, vapour };
  };
}
