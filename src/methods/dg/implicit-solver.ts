import type { BlockMatrix } from '../../linear/block-matrix.js';
import { configure, type Physics, type SolverComponents } from '../../linear/configure.js';
import type { LinearResult } from '../../linear/krylov/krylov.js';
import { LinearSolver } from '../../linear/linear-solver.js';
import type { LinearSolverOptions } from '../../linear/options.js';
import type { Domain } from '../../reservoir/domain.js';
import type { Discretisation } from './links.js';

const CPR_ITERATIONS = 40;
const FALLBACK_ITERATIONS = 240;
/** A residual this small still serves Newton's method. */
const USABLE = 0.02;

/**
 * Groups a rank's corners that meet at a point; each well is a group of its own. The ILU deals with the jumps between
 * them, which leaves multigrid a continuous pressure with about a twentieth of the unknowns.
 */
export function cornersByPoint({ halo, ownedCellCount, subdomain }: Domain, { twins }: Discretisation): Int32Array {
  const corners = subdomain.cartesianIndex.subarray(0, ownedCellCount);
  const rowOf = new Map(Array.from(corners, (corner, row) => [corner, row]));
  const groups = new Int32Array(halo.owned).fill(-1);
  for (let first = 0, count = 0; first < halo.owned; first++) {
    if (groups[first] >= 0) continue;
    groups[first] = count++;
    const members = first < ownedCellCount ? [first] : [];
    for (const member of members) {
      for (const twin of twins.subarray(4 * corners[member], 4 * corners[member] + 4)) {
        const row = rowOf.get(twin);
        if (row === undefined || groups[row] >= 0) continue;
        groups[row] = groups[first];
        members.push(row);
      }
    }
  }
  return groups;
}

/**
 * Where gas lies on oil in a thin element, upstream mobilities can leave the pressure equation far from the kind that
 * multigrid smooths. The ILU alone is slow but does not mind, so it takes over a solve that CPR fails.
 */
export class ImplicitSolver extends LinearSolver {
  static async create(matrix: BlockMatrix, given: LinearSolverOptions, physics: Physics): Promise<LinearSolver> {
    const components = await configure(matrix, given, physics);
    if ((given.preconditioner ?? 'cpr') !== 'cpr') return new LinearSolver(matrix, given, components);
    const fallback = await configure(matrix, { ...given, preconditioner: 'schwarz', dump: undefined }, physics);
    return new ImplicitSolver(matrix, { maxIterations: CPR_ITERATIONS, ...given }, components, fallback);
  }

  private constructor(
    matrix: BlockMatrix,
    options: LinearSolverOptions,
    components: SolverComponents,
    private readonly fallback: SolverComponents,
  ) {
    super(matrix, options, components);
  }

  override solve(b: Float64Array, x: Float64Array, tolerance: number): LinearResult {
    const first = super.solve(b, x, tolerance);
    if (first.reason === 'converged' || first.relativeResidual < USABLE) return first;
    this.fallback.preconditioner.update(true);
    const second = this.fallback.method(b, x, { tolerance, maxIterations: FALLBACK_ITERATIONS });
    return { ...second, iterations: first.iterations + second.iterations };
  }
}
