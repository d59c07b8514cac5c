import { type KrylovMethod, type LinearProblem, stopped } from './krylov.js';

/**
 * Conjugate gradients for a definite matrix of either sign. Each direction is made conjugate to the last explicitly
 * (Notay, 2000), because a preconditioner in single precision, or with overlap, is not quite symmetric.
 */
export function conjugateGradients({ matrix, space, preconditioner }: LinearProblem): KrylovMethod {
  const [r, z, p, q] = Array.from({ length: 4 }, () => space.create());
  return (b, x, rule) => {
    const initialNorm = space.norm(b);
    let norm = initialNorm;
    let curvature = 0;
    space.clear(x);
    space.copy(r, b);
    for (let iterations = 0; ; iterations++) {
      const result = stopped(rule, iterations, norm, initialNorm);
      if (result) return result;
      preconditioner.apply(r, iterations === 0 ? p : z);
      if (iterations > 0) space.combine(p, 1, z, -space.dot(z, q) / curvature, p);
      matrix.multiply(p, q);
      const previous = curvature;
      curvature = space.dot(p, q);
      if (curvature === 0 || Math.sign(curvature) === -Math.sign(previous)) {
        return { reason: curvature ? 'indefinite' : 'breakdown', iterations, relativeResidual: norm / initialNorm };
      }
      const step = space.dot(p, r) / curvature;
      space.combine(x, 1, x, step, p);
      space.combine(r, 1, r, -step, q);
      norm = space.norm(r);
    }
  };
}
