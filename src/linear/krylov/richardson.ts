import { type KrylovMethod, type LinearProblem, residual, stopped } from './krylov.js';

/** A residual that has grown this much is not coming back. */
const DIVERGED = 1e6;

/** The preconditioner alone, applied to each residual in turn. */
export function richardson(problem: LinearProblem): KrylovMethod {
  const { space, preconditioner } = problem;
  const [r, z] = [space.create(), space.create()];
  return (b, x, rule) => {
    const initialNorm = space.norm(b);
    space.clear(x);
    for (let iterations = 0, norm = initialNorm; ; iterations++) {
      const result = stopped(rule, iterations, norm, initialNorm);
      if (result) return result;
      if (norm > DIVERGED * initialNorm)
        return { reason: 'diverged', iterations, relativeResidual: norm / initialNorm };
      preconditioner.apply(iterations === 0 ? b : r, z);
      space.combine(x, 1, x, 1, z);
      norm = residual(problem, b, x, r);
    }
  };
}
