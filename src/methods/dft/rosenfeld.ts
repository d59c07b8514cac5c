// Rosenfeld's (1989) excess free energy of hard spheres, in units of kT and the diameter. For one size of sphere his six
// weighted densities are multiples of three: over the ball, over the shell, and a vector over the shell.
import { log } from '../../../kernels/formula/functions.js';
import { Real } from '../../../kernels/formula/index.js';
import type { Functional } from './description.js';

/** Keeps the antisymmetrised term finite in the solid, where no sphere's shell reaches. */
const LEAST_SHELL = 1e-4;

/** The numerator of the third term, with its slopes by the shell's density and by the vector's square. */
const TRIPLES: Record<Functional, (shell: Real, vectorSquared: Real) => [Real, Real, Real]> = {
  rosenfeld: (shell, vectorSquared) => [
    shell.times(shell.times(shell).minus(vectorSquared.times(3))),
    shell.times(shell).minus(vectorSquared).times(3),
    shell.times(-3),
  ],
  // Rosenfeld, Schmidt, Löwen and Tarazona (1997): n₂³ (1 − ξ²)³, which vanishes around a sphere that is held in place.
  antisymmetrised(shell, vectorSquared) {
    const inverse = shell
      .times(shell)
      .plus(LEAST_SHELL ** 2)
      .inverse();
    const root = shell.minus(vectorSquared.times(shell).times(inverse));
    const slope = root.times(root).times(3);
    const steepening = shell
      .times(shell)
      .minus(LEAST_SHELL ** 2)
      .times(inverse)
      .times(inverse);
    return [
      root.times(root).times(root),
      slope.times(vectorSquared.times(steepening).plus(1)),
      slope.times(shell).times(inverse).negated(),
    ];
  },
};

/** The energy density, and its slope by each weighted density. Derivatives of the slopes then give the Jacobian. */
export function excessFreeEnergy(
  functional: Functional,
  [packing, shell, ...vector]: readonly Real[],
): { energy: Real; slopes: Real[] } {
  const free = Real.of(1).minus(packing);
  const crowding = free.inverse();
  const logarithm = log(free).times(-1 / Math.PI);
  const vectorSquared = Real.sum(vector.map((component) => component.times(component)));
  const pairs = shell
    .times(shell)
    .minus(vectorSquared)
    .times(crowding)
    .over(2 * Math.PI);
  const [triples, byShell, bySquare] = TRIPLES[functional](shell, vectorSquared).map((part) =>
    part.times(crowding.times(crowding).over(24 * Math.PI)),
  );
  const vectorSlope = bySquare.times(2).minus(crowding.over(Math.PI));
  return {
    energy: shell.times(logarithm).plus(pairs).plus(triples),
    slopes: [
      shell.over(Math.PI).plus(pairs).plus(triples.times(2)).times(crowding),
      logarithm.plus(shell.times(crowding).over(Math.PI)).plus(byShell),
      ...vector.map((component) => component.times(vectorSlope)),
    ],
  };
}

/** In a uniform fluid either functional is the Percus-Yevick equation of state. */
export function bulkFluid(density: number): { bulkPressure: number; excessChemicalPotential: number } {
  const packing = (Math.PI / 6) * density;
  const free = 1 - packing;
  return {
    bulkPressure: (density * (1 + packing + packing ** 2)) / free ** 3,
    excessChemicalPotential: (packing * (14 - 13 * packing + 5 * packing ** 2)) / (2 * free ** 3) - Math.log(free),
  };
}
