// Over one time step, either model acts as a fixed pressure behind a fixed conductance.
import { valueAt } from '../../fluid/curves.js';
import type { Curve } from '../../fluid/description.js';
import { lowerBound } from '../../parallel/halo.js';
import type { CarterTracy, Fetkovich } from './description.js';

export interface Influx {
  /** The rate for a unit difference of pressure. */
  readonly conductance: number;
  /** How far the driving pressure is below the initial one. */
  readonly depletion: number;
}

/** Van Everdingen and Hurst (1949), table 1: an infinite radial aquifer at a constant rate. */
const INFINITE_RING: Curve = {
  x: [
    0.01, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9, 10, 15,
    20, 25, 30, 40, 50, 60, 70, 80, 90, 100, 150, 200, 250, 300, 400, 500, 600, 700, 800, 900, 1000,
  ],
  y: [
    0.112, 0.229, 0.315, 0.376, 0.424, 0.469, 0.503, 0.564, 0.616, 0.659, 0.702, 0.735, 0.772, 0.802, 0.927, 1.02,
    1.101, 1.169, 1.275, 1.362, 1.436, 1.5, 1.556, 1.604, 1.651, 1.829, 1.96, 2.067, 2.147, 2.282, 2.388, 2.476, 2.55,
    2.615, 2.672, 2.723, 2.921, 3.064, 3.173, 3.263, 3.406, 3.516, 3.608, 3.684, 3.75, 3.809, 3.86,
  ],
};

/** The dimensionless pressure and its slope. */
export function influenceAt(time: number, table = INFINITE_RING): [number, number] {
  const { x, y } = table;
  const last = x.length - 1;
  // By the end of its table, the infinite ring has become a line source.
  if (table === INFINITE_RING && time > x[last]) return [y[last] + 0.5 * Math.log(time / x[last]), 0.5 / time];
  const right = Math.min(Math.max(lowerBound(x, time), 1), last);
  return [valueAt(table, time, 'extrapolated'), (y[right] - y[right - 1]) / (x[right] - x[right - 1])];
}

/** Fetkovich (1971). The conductance is the mean over a step in which the tank runs down. */
export function fetkovich({ capacity, productivityIndex }: Fetkovich, total: number, timeStep: number): Influx {
  const conductance = (-capacity * Math.expm1((-timeStep * productivityIndex) / capacity)) / timeStep;
  return { conductance, depletion: total / capacity };
}

/** Carter and Tracy (1960), for a step from `time`. */
export function carterTracy(
  model: CarterTracy,
  viscosity: number,
  total: number,
  time: number,
  timeStep: number,
): Influx {
  const timeConstant = model.timeOverViscosity * viscosity;
  const [pressure, slope] = influenceAt((time + timeStep) / timeConstant, model.influence);
  return {
    conductance: model.capacity / (pressure * timeConstant - time * slope),
    depletion: (total * slope) / model.capacity,
  };
}
