// Lohrenz, Bray and Clark (1964). The correlation works in kelvin, atmospheres, grams per mole and centipoise.
import { dot } from '../../../kernels/formula/dense.js';
import { polynomial, power, sqrt } from '../../../kernels/formula/functions.js';
import { chained, choose, Real } from '../../../kernels/formula/index.js';
import { ATMOSPHERIC_PRESSURE, CENTIPOISE } from '../../common/constants.js';
import type { Component, CompositionalFluid } from './description.js';

export const VISCOSITY_COEFFICIENTS: readonly number[] = [0.1023, 0.023364, 0.058533, -0.040758, 0.0093324];

/** The constants that `viscosityScale` takes. */
const SCALING: readonly ((component: Component) => number)[] = [
  ({ molarMass }) => 1000 * molarMass,
  ({ criticalPressure }) => criticalPressure / ATMOSPHERIC_PRESSURE,
  ({ criticalTemperature }) => criticalTemperature,
];

/** The viscosity that makes others dimensionless. */
function viscosityScale([molarMass, pressure, temperature]: readonly Real[]): Real {
  const fourthPower = pressure.times(pressure).times(pressure.times(pressure));
  return sqrt(molarMass)
    .times(power(fourthPower.over(temperature), 1 / 6))
    .times(CENTIPOISE);
}

/** Stiel and Thodos (1961). */
function diluteViscosity(component: Component, temperature: Real): Real {
  const reduced = temperature.over(component.criticalTemperature);
  const [scaled] = choose(
    reduced.above(1.5),
    () => [power(reduced.times(4.58).minus(1.67), 0.625).times(17.78e-5)],
    () => [power(reduced, 0.94).times(34e-5)],
  );
  return scaled.times(viscosityScale(SCALING.map((constant) => Real.of(constant(component)))));
}

export function viscosity(
  { components, viscosityCoefficients = VISCOSITY_COEFFICIENTS }: CompositionalFluid,
  temperature: Real,
  composition: readonly Real[],
  molarDensity: Real,
): Real {
  const mean = (property: (component: Component) => number): Real => dot(composition, components.map(property));
  const weight = ({ molarMass }: Component): number => Math.sqrt(molarMass);
  const dilute = components.map((each) => diluteViscosity(each, temperature).times(weight(each)));
  const volume = mean((each) => each.viscosityVolume ?? each.criticalVolume);
  const means = [dot(composition, dilute), mean(weight), molarDensity.times(volume), ...SCALING.map(mean)];
  return chained(means, ([weighted, totalWeight, reducedDensity, ...constants]) => {
    const root = polynomial(viscosityCoefficients, reducedDensity);
    const square = root.times(root);
    return [weighted.over(totalWeight).plus(square.times(square).minus(1e-4).times(viscosityScale(constants)))];
  })[0];
}
