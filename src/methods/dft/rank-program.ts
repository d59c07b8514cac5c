// What every rank runs: solves for the density, and brings it and its integrals to the first rank.

import { sumOf } from '../../common/arithmetic.js';
import { exchangeUnsized, gatherIntegers, sumOverRanks } from '../../parallel/collectives.js';
import { type Communicator, wordsOf } from '../../parallel/communicator.js';
import type { Rank } from '../../parallel/rank.js';
import { describeNewtonStop, type NewtonResult, solveNewton } from '../numerics/newton.js';
import type { DftProblem, DftSolution } from './description.js';
import { Equations, TOLERANCE } from './equations.js';
import { Mesh } from './mesh.js';
import { Nodes } from './nodes.js';
import { bulkFluid } from './rosenfeld.js';
import { rowsReached, weightStencils } from './stencils.js';
import { Subdomain } from './subdomain.js';

/** Undefined if the walls leave no room for the fluid. */
export type DftOutcome = DftSolution | { readonly failure: string } | undefined;

const RULE = { tolerance: TOLERANCE, maxIterations: 25, shortestFraction: 1 / 32 };

function describeFailure(result: NewtonResult, { functional }: DftProblem): string {
  const remedy = functional === 'rosenfeld' ? 'the antisymmetrised functional' : 'a finer spacing';
  return (
    `the density did not converge: ${describeNewtonStop(result)}. Spheres may be freezing, or locking into corners ` +
    `or cavities, where the functional diverges; try a lower density, or ${remedy}`
  );
}

/** Empty on all ranks but the first. */
function gatherDensity(communicator: Communicator, shownAt: readonly number[], values: Float64Array, count: number) {
  const pairs = new Float64Array(2 * values.length);
  pairs.set(shownAt);
  pairs.set(values, values.length);
  if (communicator.rank > 0) {
    exchangeUnsized(communicator, [{ peer: 0, words: wordsOf(pairs) }], []);
    return new Float64Array();
  }
  const others = Array.from({ length: communicator.size - 1 }, (_, n) => n + 1);
  const received = exchangeUnsized(communicator, [], others).map(({ words }) => new Float64Array(words.buffer));
  const density = new Float64Array(count);
  for (const part of [pairs, ...received]) {
    for (let n = 0, half = part.length / 2; n < half; n++) if (part[n] >= 0) density[part[n]] = part[half + n];
  }
  return density;
}

/** Only the first rank's outcome has the density. */
export function solveOnRank(rank: Rank, problem: DftProblem): DftOutcome {
  const { communicator } = rank;
  const { reducedDensity } = problem;
  const mesh = new Mesh(problem);
  const stencils = weightStencils(mesh);
  const subdomain = new Subdomain(rank, mesh, rowsReached(stencils, mesh));
  const nodes = new Nodes(subdomain);
  const isTrueAnywhere = (flag: boolean): boolean => sumOverRanks(communicator, [Number(flag)])[0] > 0;
  if (!isTrueAnywhere(nodes.hasRoom)) return undefined;
  const equations = new Equations(subdomain, nodes, stencils, problem);
  const result = solveNewton(equations, RULE);
  if (result.reason !== 'converged') return { failure: describeFailure(result, problem) };

  const bulk = bulkFluid(reducedDensity);
  const { logDensity } = equations;
  const density = logDensity.map((logarithm) => reducedDensity * Math.exp(logarithm));
  const integral = (weights: readonly number[], integrand: (n: number) => number): number =>
    sumOf(weights, (weight, n) => weight * integrand(n));
  const localEnergy = (n: number): number => logDensity[n] - 1 + nodes.potentials[n] - bulk.excessChemicalPotential;
  const spacing = problem.spacing / problem.diameter;
  const [volume, wallArea, spheres, grandPotential, contact, contactArea] = sumOverRanks(communicator, [
    nodes.volume,
    nodes.wallArea / spacing,
    integral(nodes.volumes, (n) => density[n]),
    integral(nodes.volumes, (n) => density[n] * localEnergy(n)) + equations.excessFreeEnergy(),
    integral(nodes.contactAreas, (n) => density[n]),
    integral(nodes.contactAreas, () => 1),
  ]).map((sum) => sum * spacing ** mesh.dimension);
  const [nx, ny, nz] = mesh.axes.map((axis) => axis.inside);
  return {
    dimensions: [nx, ny, nz],
    density: gatherDensity(communicator, nodes.shownAt, density, nx * ny * nz),
    ...bulk,
    volume,
    wallArea,
    spheres,
    grandPotential,
    contactDensity: contactArea > 0 ? contact / contactArea : undefined,
    wallMeetsBulk: isTrueAnywhere(nodes.wallMeetsBulk),
    newtonIterations: result.iterations,
    linearIterations: equations.linearIterations,
    unknowns: [...gatherIntegers(communicator, Int32Array.of(density.length))],
  };
}

export function run(rank: Rank, problem: DftProblem, emit: (outcome: DftOutcome) => void): void {
  const outcome = solveOnRank(rank, problem);
  if (rank.communicator.rank === 0) emit(outcome);
}
