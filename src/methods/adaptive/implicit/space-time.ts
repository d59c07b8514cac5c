// Li and Wheeler's sequential refinement: each mesh's solution flags the boxes to halve, and is the guess for the next.
import { log } from '../../../../kernels/formula/functions.js';
import {
  type Integer,
  increase,
  maximum,
  Real,
  read,
  readInteger,
  when,
  write,
} from '../../../../kernels/formula/index.js';
import { STATUS } from '../mesh.js';
import type { AdaptiveStep, BoxSolver } from './box-solver.js';
import type { Field } from './field.js';

export interface SpaceTimeSettings {
  readonly method: 'space-time';
  readonly refinements: number;
  /** On the thresholds. */
  readonly thresholdFactor: number;
  readonly refinesAll: boolean;
}

/** A box that saturation varies more across, in space and time, is halved into cells. */
const VARIATION = 0.1;
/**
 * On each coarser level the threshold is this much lower: halving a box there costs no more, and mends eight times the
 * space and time. The paper halves about half the boxes of every level, in smooth rock and rough alike.
 */
const GRADING = 3;
/** Of the largest residual: smaller ones have no say in the threshold. */
const NEGLIGIBLE = 0.01;
const TOTAL = { largest: 0, count: 1, logarithms: 2, width: 3 } as const;

export function sequentialRefinement(field: Field, solver: BoxSolver, settings: SpaceTimeSettings): AdaptiveStep {
  const { blocks, flags, mesh, changes } = field;
  const totals = blocks.arena.zeros(Float64Array, TOTAL.width);
  const firstBox = (block: Integer, leavesOn = 0): Integer =>
    readInteger(solver.boxes.firstOfLeaf, [readInteger(mesh.leafOf, block), 1, leavesOn]);
  const flagVariations = blocks.compileOver('flagVariations', (block, threshold, level) => {
    const substeps = Real.fromInteger(firstBox(block, 1).minus(firstBox(block)));
    const parts = [flags.jump(level, block), read(changes, [block, 2, 1]).over(substeps)];
    const square = Real.sum(parts.map((part) => part.times(part)));
    when(square.below(threshold.times(threshold)).not(), () => flags.mark(block));
  });
  // Of the first guess, in the equation for water.
  const residualOf = (block: Integer): Real => read(solver.firstResiduals, [firstBox(block), 2, 0]).magnitude();
  const findLargest = blocks.compileOver('largestResidual', (block) =>
    write(totals, TOTAL.largest, maximum(read(totals, TOTAL.largest), residualOf(block))),
  );
  const sumLogarithms = blocks.compileOver('sumLogarithms', (block, least) =>
    when(residualOf(block).above(least), () => {
      increase(totals, TOTAL.count, Real.of(1));
      increase(totals, TOTAL.logarithms, log(residualOf(block)));
    }),
  );
  const flagResiduals = blocks.compileOver('flagResiduals', (block, threshold) =>
    when(residualOf(block).above(threshold), () => flags.mark(block)),
  );

  function flag(level: number): void {
    const { thresholdFactor, refinements, refinesAll } = settings;
    const leaves = mesh.select(blocks.levels[level], STATUS.leaf);
    flagVariations(
      leaves,
      refinesAll ? 0 : (thresholdFactor * VARIATION) / GRADING ** (refinements - 1 - level),
      level,
    );
    // On finer meshes the guess is interpolated from a solution, and its residuals no longer show the front.
    if (level > 0) return;
    totals.fill(0);
    findLargest(leaves);
    sumLogarithms(leaves, NEGLIGIBLE * totals[TOTAL.largest]);
    const geometricMean = Math.exp(totals[TOTAL.logarithms] / totals[TOTAL.count]);
    if (totals[TOTAL.count] > 0) flagResiduals(leaves, thresholdFactor * geometricMean);
  }

  return (timeStep, share, massError) => {
    const effort = { iterations: 0, linearIterations: 0 };
    field.resetFlags();
    for (let level = 0; ; level++) {
      const isLast = level === settings.refinements;
      solver.prepare(level === 0 ? share : 1);
      const outcome = solver.solve(timeStep, isLast ? massError : undefined);
      effort.linearIterations += outcome.linearIterations;
      effort.iterations += outcome.iterations;
      if (isLast || outcome.failure) return { ...outcome, ...effort, pace: outcome.iterations };
      solver.keepAsGuess(level + 1);
      flag(level);
    }
  };
}
