import { type KrylovMethod, type LinearProblem, stopped } from './krylov.js';

/** BiCGSTAB (van der Vorst, 1992), preconditioned on the right. An iteration applies the preconditioner twice. */
export function bicgstab({ matrix, space, preconditioner }: LinearProblem): KrylovMethod {
  const [r, p, v, t, z] = Array.from({ length: 5 }, () => space.create());
  return (b, x, rule) => {
    const initialNorm = space.norm(b);
    let norm = initialNorm;
    let rho = initialNorm ** 2;
    space.clear(x);
    space.copy(r, b);
    space.copy(p, b);
    for (let iterations = 0; ; iterations++) {
      const result = stopped(rule, iterations, norm, initialNorm);
      if (result) return result;
      preconditioner.apply(p, z);
      matrix.multiply(z, v);
      const alpha = rho / space.dot(b, v);
      if (alpha === 0 || Math.abs(alpha) === Infinity) {
        return { reason: 'breakdown', iterations, relativeResidual: norm / initialNorm };
      }
      space.combine(x, 1, x, alpha, z);
      space.combine(r, 1, r, -alpha, v);
      norm = space.norm(r);
      if (!(norm > rule.tolerance * initialNorm)) continue;
      preconditioner.apply(r, z);
      matrix.multiply(z, t);
      const omega = space.dot(t, r) / space.dot(t, t);
      if (omega === 0) return { reason: 'breakdown', iterations: iterations + 1, relativeResidual: norm / initialNorm };
      space.combine(x, 1, x, omega, z);
      space.combine(r, 1, r, -omega, t);
      norm = space.norm(r);
      const next = space.dot(b, r);
      const beta = (next / rho) * (alpha / omega);
      rho = next;
      space.combine(p, beta, p, -beta * omega, v);
      space.combine(p, 1, p, 1, r);
    }
  };
}
