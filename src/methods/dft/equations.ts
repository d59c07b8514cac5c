// The Euler-Lagrange equation at every unknown, for the logarithm of the density over the bulk's, which keeps it positive.
// The Jacobian is never stored: its product with a vector is the residual's two convolutions, in single precision.
import { exp, log } from '../../../kernels/formula/functions.js';
import {
  compileKernel,
  forRange,
  type Integer,
  minimum,
  Real,
  read,
  readInteger,
  realVariable,
  write,
} from '../../../kernels/formula/index.js';
import { gmres } from '../../linear/krylov/gmres.js';
import type { KrylovMethod } from '../../linear/krylov/krylov.js';
import { VectorSpace } from '../../linear/vector-space.js';
import { rankStarts } from '../../parallel/collectives.js';
import { Halo } from '../../parallel/halo.js';
import type { NewtonSystem } from '../numerics/newton.js';
import type { DftProblem } from './description.js';
import { prepareIntegrals } from './integrals.js';
import type { Nodes } from './nodes.js';
import { bulkFluid, excessFreeEnergy } from './rosenfeld.js';
import type { Stencil } from './stencils.js';
import type { Subdomain } from './subdomain.js';

/** On the residual's root mean square, in kT. */
export const TOLERANCE = 1e-8;
const RESTART = 60;
const MAX_LINEAR_ITERATIONS = 2 * RESTART;
/** Steps are solved more tightly as the residual falls, as far as single precision allows and the tolerance needs. */
const LOOSEST_STEP = 0.03;
const TIGHTEST_STEP = 1e-4;
/** Past this share of a density, a step's fall goes on in the logarithm. */
const LINEAR_FALL = 0.9;

/** All calls are collective. */
export class Equations implements NewtonSystem {
  readonly logDensity: Float64Array;
  linearIterations = 0;
  /** Over this rank's centres, at the last residual, in cubed spacings. */
  readonly excessFreeEnergy: () => number;
  readonly move: (fraction: number) => void;
  private readonly unknownCount: number;
  private readonly space: VectorSpace;
  private readonly residual: Float64Array;
  private readonly start: Float64Array;
  private readonly step: Float64Array;
  private readonly evaluate: () => void;
  private readonly krylov: KrylovMethod;
  private readonly rule = { tolerance: 0, maxIterations: MAX_LINEAR_ITERATIONS };

  constructor(
    subdomain: Subdomain,
    nodes: Nodes,
    stencils: readonly Stencil[],
    { reducedDensity, functional }: DftProblem,
  ) {
    const { rank } = subdomain;
    const { arena } = rank;
    const places = arena.copy(Int32Array, nodes.unknowns.places);
    const potentials = arena.copy(Float64Array, nodes.potentials);
    const centreVolumes = arena.copy(Float64Array, nodes.centreVolumes);
    const halo = new Halo(rank, arena, rankStarts(rank.communicator, places.length), new Int32Array());
    const space = new VectorSpace(arena, { halo, blockSize: 1 });
    const [logDensity, residual, start, step, input, output] = Array.from({ length: 6 }, () => space.create());
    const forUnknowns = (body: (n: Integer, place: Integer) => void): void =>
      forRange(0, places.length, (n) => body(n, readInteger(places, n)));

    const { centres, create } = prepareIntegrals(subdomain, nodes, stencils);
    const state = create(Float64Array, (weighted) => excessFreeEnergy(functional, weighted).slopes);
    for (const place of nodes.fixed) state.density[place] = 1;
    const setDensity = compileKernel(arena.memory, 'setDensity', [], () =>
      forUnknowns((n, place) => write(state.density, place, exp(read(logDensity, n)))),
    );
    const { excessChemicalPotential } = bulkFluid(reducedDensity);
    const setResidual = compileKernel(arena.memory, 'setResidual', [], () =>
      forUnknowns((n, place) => {
        const local = read(logDensity, n).plus(read(potentials, n));
        write(residual, n, local.plus(state.result(place)).minus(excessChemicalPotential));
      }),
    );
    this.evaluate = () => {
      setDensity();
      state.evaluate(reducedDensity);
      setResidual();
    };
    // The packing is linear in the density. A step in the logarithm would add to it at second order, and in a tight
    // cavity, where it is nearly 1, only tiny steps would be possible.
    this.move = compileKernel(arena.memory, 'move', ['real'], (fraction) =>
      forUnknowns((n) => {
        const fall = read(step, n).times(fraction);
        const linear = minimum(fall, LINEAR_FALL);
        write(
          logDensity,
          n,
          read(start, n)
            .plus(log(Real.of(1).minus(linear)))
            .minus(fall.minus(linear)),
        );
      }),
    );
    this.excessFreeEnergy = compileKernel(arena.memory, 'excessFreeEnergy', [], () => {
      const sum = realVariable();
      forRange(0, centres.length, (n) => {
        const { energy } = excessFreeEnergy(
          functional,
          state.weighted.map((field) => read(field, readInteger(centres, n))),
        );
        sum.add(energy.times(read(centreVolumes, n)));
      });
      return sum.get();
    });

    const change = create(Float32Array, (changes, place) => {
      const direction = Real.of(0).asUnknown(0);
      const weighted = state.weighted.map((field, n) => read(field, place).plus(direction.times(changes[n])));
      return excessFreeEnergy(functional, weighted).slopes.map((slope) => slope.derivative(0));
    });
    const setChange = compileKernel(arena.memory, 'setChange', [], () =>
      forUnknowns((n, place) => write(change.density, place, read(state.density, place).times(read(input, n)))),
    );
    const setProduct = compileKernel(arena.memory, 'setProduct', [], () =>
      forUnknowns((n, place) => write(output, n, change.result(place))),
    );
    const multiply = (x: Float64Array, product: Float64Array): void => {
      space.copy(input, x);
      setChange();
      change.evaluate(reducedDensity);
      setProduct();
      space.combine(product, 1, x, 1, output);
    };
    // In the logarithm the ideal gas's part of the Jacobian is the identity, which is all the scaling that it needs.
    const preconditioner = { update: () => {}, apply: (r: Float64Array, z: Float64Array) => space.copy(z, r) };
    this.krylov = gmres({ matrix: { multiply }, space, preconditioner }, RESTART, false);
    this.unknownCount = halo.globalCount;
    this.space = space;
    this.logDensity = logDensity;
    this.residual = residual;
    this.start = start;
    this.step = step;
  }

  residualNorm(): number {
    this.evaluate();
    return this.space.norm(this.residual) / Math.sqrt(this.unknownCount);
  }

  solve(residualNorm: number): boolean {
    this.space.copy(this.start, this.logDensity);
    this.rule.tolerance = Math.max(Math.min(residualNorm, LOOSEST_STEP), TIGHTEST_STEP, TOLERANCE / 3 / residualNorm);
    const { iterations, relativeResidual } = this.krylov(this.residual, this.step, this.rule);
    this.linearIterations += iterations;
    return relativeResidual < 0.5;
  }
}
