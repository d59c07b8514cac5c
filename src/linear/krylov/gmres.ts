import { Basis } from '../vector-space.js';
import { type KrylovMethod, type LinearProblem, type LinearResult, residual, stopped } from './krylov.js';

/** The least-squares problem of GMRES, kept triangular by Givens rotations. */
class Hessenberg {
  readonly columns: Float64Array[];
  private readonly cosines: Float64Array;
  private readonly sines: Float64Array;
  private readonly target: Float64Array;

  constructor(size: number) {
    this.columns = Array.from({ length: size }, () => new Float64Array(size + 1));
    this.cosines = new Float64Array(size);
    this.sines = new Float64Array(size);
    this.target = new Float64Array(size + 1);
  }

  start(norm: number): void {
    this.target[0] = norm;
  }

  /** Takes in column j and returns the residual's norm, or -1 if the column adds nothing. */
  rotate(j: number): number {
    const { cosines, sines, target } = this;
    const column = this.columns[j];
    for (let i = 0; i < j; i++) {
      const upper = column[i];
      column[i] = cosines[i] * upper + sines[i] * column[i + 1];
      column[i + 1] = cosines[i] * column[i + 1] - sines[i] * upper;
    }
    const length = Math.hypot(column[j], column[j + 1]);
    if (length === 0) return -1;
    cosines[j] = column[j] / length;
    sines[j] = column[j + 1] / length;
    column[j] = length;
    target[j + 1] = -sines[j] * target[j];
    target[j] *= cosines[j];
    return Math.abs(target[j + 1]);
  }

  solve(count: number, solution: Float64Array): void {
    for (let i = count - 1; i >= 0; i--) {
      let sum = this.target[i];
      for (let j = i + 1; j < count; j++) sum -= this.columns[j][i] * solution[j];
      solution[i] = sum / this.columns[i][i];
    }
  }
}

/** Makes vector j + 1 a unit vector orthogonal to those before, by classical Gram-Schmidt, and fills its column. */
function orthonormalise(basis: Basis, j: number, column: Float64Array): void {
  const w = basis.at(j + 1);
  column.fill(0);
  // Pythagoras gives the new length before the subtraction, so scaling takes no pass of its own. Where cancellation
  // makes that estimate wrong, orthogonality is poor too, and a second pass mends both.
  for (let pass = 0, scale = 1; pass < 3; pass++) {
    const products = basis.project(w, j + 2);
    let remaining = products[j + 1];
    for (let i = 0; i <= j; i++) remaining -= products[i] ** 2;
    const estimate = Math.sqrt(Math.max(remaining, 1e-16 * products[j + 1])) || 1;
    for (let i = 0; i <= j; i++) {
      column[i] += scale * products[i];
      products[i] /= -estimate;
    }
    const length = basis.addTo(w, 1 / estimate, j + 1);
    scale *= estimate;
    column[j + 1] = scale * length;
    if (!(Math.abs(length - 1) > 1e-9)) return;
  }
}

/** Without the directions, a cycle's correction is only as exact as a preconditioner in single precision. */
const INFLEXIBLE_REDUCTION = 1e-6;

/**
 * Restarted GMRES, preconditioned on the right. The flexible form (Saad, 1993) keeps the preconditioned directions; the
 * other needs half the memory, and one more application of the preconditioner in each cycle.
 */
export function gmres(problem: LinearProblem, restart: number, flexible: boolean): KrylovMethod {
  const { matrix, space, preconditioner } = problem;
  const basis = new Basis(space, restart + 1);
  const directions = new Basis(space, restart);
  const hessenberg = new Hessenberg(restart);
  const correct = (x: Float64Array, count: number): void => {
    hessenberg.solve(count, (flexible ? directions : basis).coefficients);
    if (flexible) {
      directions.addTo(x, 1, count);
      return;
    }
    basis.addTo(basis.at(count), 0, count);
    preconditioner.apply(basis.at(count), directions.at(0));
    space.combine(x, 1, x, 1, directions.at(0));
  };
  return (b, x, rule) => {
    const initialNorm = space.norm(b);
    let norm = initialNorm;
    let iterations = 0;
    space.clear(x);
    for (let start = b; ; start = basis.at(0)) {
      let result: LinearResult | undefined = stopped(rule, iterations, norm, initialNorm);
      if (result) return result;
      space.combine(basis.at(0), 1 / norm, start, 0, start);
      hessenberg.start(norm);
      const startNorm = norm;
      let count = 0;
      while (count < restart && !result && (flexible || norm > INFLEXIBLE_REDUCTION * startNorm)) {
        const direction = directions.at(flexible ? count : 0);
        preconditioner.apply(basis.at(count), direction);
        matrix.multiply(direction, basis.at(count + 1));
        orthonormalise(basis, count, hessenberg.columns[count]);
        iterations++;
        const estimate = hessenberg.rotate(count);
        if (estimate < 0) {
          result = { reason: 'breakdown', iterations, relativeResidual: norm / initialNorm };
        } else {
          norm = estimate;
          count++;
          result = stopped(rule, iterations, norm, initialNorm);
        }
      }
      if (count > 0) correct(x, count);
      if (result && (flexible || result.reason !== 'converged')) return result;
      norm = residual(problem, b, x, basis.at(0));
      if (norm >= startNorm) return { reason: 'stagnated', iterations, relativeResidual: norm / initialNorm };
    }
  };
}
