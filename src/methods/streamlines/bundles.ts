// Follows a round's lines in bundles, each of which goes to whichever rank is free.
import {
  compileKernel,
  forRange,
  type Integer,
  integerVariable,
  Real,
  readInteger,
  when,
} from '../../../kernels/formula/index.js';
import { dealOut, Reduction } from '../../parallel/collectives.js';
import type { Rank } from '../../parallel/rank.js';
import type { LineParts, Lines } from './lines.js';
import { Rows } from './rows.js';
import { difference } from './vectors.js';

/** In a round, where the lines are few enough, so that the ranks end together. */
const BUNDLES = 128;
const LARGEST_BUNDLE = 256;
/** That a bundle's lines could have, were they all of the greatest length. */
const MOST_SEGMENTS = 2 ** 20;
/** A prime that keeps a partial line's draws apart from the one that chose its cell. */
const SPACING = 7919;

export const largestBundle = (longestLine: number): number =>
  Math.min(Math.ceil(MOST_SEGMENTS / longestLine), LARGEST_BUNDLE);

/**
 * Neighbouring bundles cross the same cells, which a rank then has in its cache, so they are dealt in runs. Each set
 * of runs takes a third of what is left, which evens the ranks out towards the end.
 */
function runStarts(bundles: number, ranks: number): number[] {
  const starts = [0];
  for (let done = 0; done < bundles; ) {
    const length = Math.ceil((bundles - done) / (3 * ranks));
    for (let rank = 0; rank < ranks && done < bundles; rank++) {
      done = Math.min(done + length, bundles);
      starts.push(done);
    }
  }
  return starts;
}

export class Bundles {
  /** For each line from a well: the inlet that it reaches, and for a unit of its flux, the volume and amounts that it brings. */
  private readonly yields: Rows<'inlet' | 'velocity' | 'amounts' | 'earlyExcess'>;
  private readonly allYields: Reduction;
  private readonly seeds: Int32Array;
  private readonly follow: (start: number, end: number, salt: number, isFromWells: number, timeStep: number) => number;

  constructor(
    private readonly rank: Rank,
    private readonly parts: LineParts,
    lines: Lines,
    componentCount: number,
  ) {
    const { field, fluid, wells, tracer, solver, estimates } = parts;
    const { arena, communicator } = rank;
    this.seeds = arena.reserve(Int32Array, Math.max(field.cellCount, wells.mostOutlets));
    this.yields = new Rows(arena, 'double', wells.mostOutlets, {
      inlet: 1,
      velocity: 1,
      amounts: componentCount,
      earlyExcess: componentCount,
    });
    this.allYields = new Reduction(communicator, this.yields.values as Float64Array);
    const formula = (start: Integer, end: Integer, salt: Integer, isFromWells: Integer, timeStep: Real): Real => {
      const count = integerVariable(0);
      forRange(start, end, (line) => {
        const seed = readInteger(this.seeds, line);
        const byPlace = readInteger(field.places, seed).times(SPACING);
        const key = byPlace.plus(line.minus(byPlace).times(isFromWells));
        const { inlet } = lines.follow(seed, key.plus(salt), timeStep, (segment, sample) => {
          const cell = tracer.cellOf(segment);
          // A cell that an earlier round has reached keeps its estimate.
          estimates.write(count.get(), cell, sample);
          count.set(count.get().plus(estimates.has(cell).not()));
          when(isFromWells.and(segment.equals(0)), () => {
            const [mean, early] = [solver.mean(sample.passed), solver.firstHalf(sample.passed)];
            const [amounts, earlier] = [mean, early].map((flux) =>
              fluid.toAmounts(flux.slice(0, fluid.width), field.cells.one(cell, 'pressure')),
            );
            this.yields.set(line, {
              velocity: mean[fluid.width] ?? 1,
              amounts,
              earlyExcess: difference(earlier, amounts),
            });
          });
        });
        when(isFromWells, () => this.yields.set(line, { inlet: Real.fromInteger(inlet) }));
      });
      return Real.fromInteger(count.get());
    };
    const signature = ['integer', 'integer', 'integer', 'integer', 'real'] as const;
    this.follow = compileKernel(arena.memory, 'followBundle', signature, formula);
  }

  /** Collective. Returns, for each of the wells' outlets, its line's row of the yields. */
  fromWells(salt: number, timeStep: number): Float64Array[] {
    const { outlets } = this.parts.wells;
    const { width } = this.yields;
    this.yields.values.fill(0);
    this.fromCells(
      Int32Array.from(outlets, ({ cell }) => cell),
      salt,
      timeStep,
      true,
    );
    // Each is zero on all ranks but one, so the sum does not depend on which that was.
    const values = this.allYields.reduce();
    return outlets.map((_, line) => values.subarray(line * width, (line + 1) * width));
  }

  /** Collective. Adds the lines' samples to the estimates. */
  fromCells(cells: Int32Array, salt: number, timeStep: number, isFromWells = false): void {
    const { communicator, stopwatch } = this.rank;
    const { estimates, tracer } = this.parts;
    if (cells.length === 0) return;
    const size = Math.min(Math.ceil(cells.length / BUNDLES), largestBundle(tracer.longest));
    this.seeds.set(cells);
    const phase = stopwatch.enter('transport');
    const starts = runStarts(Math.ceil(cells.length / size), communicator.size);
    dealOut(communicator, starts.length - 1, (run) => {
      for (let bundle = starts[run]; bundle < starts[run + 1]; bundle++) {
        const end = Math.min((bundle + 1) * size, cells.length);
        estimates.post(bundle, this.follow(bundle * size, end, salt, Number(isFromWells), timeStep));
      }
    });
    stopwatch.enter(phase);
    estimates.endRound();
  }
}
