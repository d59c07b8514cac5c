// What flow needs to know of a phase.
import { dot } from '../../../kernels/formula/dense.js';
import { chained, type Real } from '../../../kernels/formula/index.js';
import type { CompositionalFluid } from './description.js';
import { type Conditions, Mixture } from './equation-of-state.js';
import { viscosity } from './viscosity.js';

export interface PhaseProperties<T = Real> {
  /** Mole fractions. */
  readonly composition: readonly T[];
  /** In mol/m³. */
  readonly molarDensity: T;
  readonly density: T;
  readonly viscosity: T;
}

export function packPhase<T>({ molarDensity, density, viscosity, composition }: PhaseProperties<T>): T[] {
  return [molarDensity, density, viscosity, ...composition];
}

export function unpackPhase<T>([molarDensity, density, viscosity, ...composition]: readonly T[]): PhaseProperties<T> {
  return { composition, molarDensity, density, viscosity };
}

/** As `packPhase` gives them. */
export function propertiesAtDensity(
  fluid: CompositionalFluid,
  { temperature }: Conditions,
  composition: readonly Real[],
  molarDensity: Real,
): Real[] {
  const molarMasses = fluid.components.map(({ molarMass }) => molarMass);
  return packPhase({
    composition,
    molarDensity,
    density: molarDensity.times(dot(composition, molarMasses)),
    viscosity: viscosity(fluid, temperature, composition, molarDensity),
  });
}

/** The same, from a root of the cubic. */
export function propertiesAtRoot(
  fluid: CompositionalFluid,
  conditions: Conditions,
  composition: readonly Real[],
  root: Real,
): Real[] {
  return chained(composition, (fractions) => {
    const molarVolume = new Mixture(fluid, conditions, fractions).molarVolume(root);
    return propertiesAtDensity(fluid, conditions, fractions, molarVolume.inverse());
  });
}
