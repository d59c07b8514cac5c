import type { BlockMatrix } from '../block-matrix.js';
import type { KrylovMethod, StopReason } from '../krylov/krylov.js';
import { VectorSpace } from '../vector-space.js';

/**
 * Restarts a method from the true residual until that meets the tolerance, since the residual that a method keeps
 * drifts from it. `weights` turn the residual of a scaled system into that of the original one, up to a factor.
 */
export function refined(method: KrylovMethod, matrix: BlockMatrix, weights: Float64Array): KrylovMethod {
  const space = new VectorSpace(matrix.halo.rank.arena, matrix);
  const [r, trial] = [space.create(), space.create()];
  const weightedNorm = (vector: Float64Array): number => {
    let sum = 0;
    for (let i = 0; i < space.length; i++) sum += (weights[i] * vector[i]) ** 2;
    return Math.sqrt(space.sum(sum));
  };
  return (b, x, { tolerance, maxIterations }) => {
    const initialNorm = weightedNorm(b);
    let relativeResidual = initialNorm === 0 ? 0 : 1;
    let iterations = 0;
    let reason: StopReason = 'converged';
    space.clear(x);
    space.copy(r, b);
    for (let pass = 0, before = Infinity; relativeResidual > tolerance; pass++) {
      if (reason !== 'converged') return { reason, iterations, relativeResidual };
      if (!(relativeResidual < 0.7 * before)) return { reason: 'stagnated', iterations, relativeResidual };
      // The first pass solves the scaled system, which may leave the original's residual higher than it found it.
      if (pass > 0) before = relativeResidual;
      // Of unit length, it stays well within single precision's range.
      const length = space.norm(r);
      space.combine(r, 1 / length, r, 0, r);
      const wanted = pass === 0 ? tolerance : Math.max(1e-12, (0.1 * tolerance) / relativeResidual);
      const result = method(r, trial, { tolerance: wanted, maxIterations: maxIterations - iterations });
      iterations += result.iterations;
      reason = result.reason;
      space.combine(trial, 1, x, length, trial);
      matrix.multiply(trial, r);
      space.combine(r, 1, b, -1, r);
      const reached = weightedNorm(r) / initialNorm;
      if (!Number.isFinite(reached)) return { reason: 'not-finite', iterations, relativeResidual };
      space.copy(x, trial);
      relativeResidual = reached;
    }
    return { reason: 'converged', iterations, relativeResidual };
  };
}
