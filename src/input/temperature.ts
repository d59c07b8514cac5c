import type { UnitSystem } from './units.js';

/** A deck's temperatures are in degrees Celsius or Fahrenheit, but critical ones in kelvin or degrees Rankine. */
export function temperatureScale({ name }: UnitSystem) {
  const [degree, zero, label] = name === 'FIELD' ? [5 / 9, 459.67, 'F'] : [1, 273.15, 'C'];
  return {
    label,
    /** In kelvin. */
    degree,
    toKelvin: (value: number): number => (value + zero) * degree,
    fromKelvin: (kelvin: number): number => kelvin / degree - zero,
  };
}
