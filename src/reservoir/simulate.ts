import { availableParallelism } from 'node:os';
import { partitionGrid } from '../../partition/partition.js';
import type { LinearSolverOptions } from '../linear/options.js';
import { checkThreadCount, runRanks } from '../parallel/run-ranks.js';
import { distribute } from './distribution.js';
import type { ReservoirModel } from './model.js';
import type { RankInput, RankResult } from './rank-program.js';
import type { SimulationResult, StepReport } from './reports.js';

export interface SimulationOptions {
  /** By default from the cores and the model's size. A model with fewer cells gets one for each cell. */
  readonly threads?: number;
  /** A part, from 0, for each active cell, leaving none empty. Each part gets a thread, whatever `threads` says. */
  readonly partition?: Int32Array;
  readonly solver?: LinearSolverOptions;
  readonly onStep?: (report: StepReport) => void;
}

/** With fewer cells than this, a thread spends more on meeting the others than it saves them. */
const CELLS_PER_THREAD = 2000;

export function defaultThreads(cellCount: number): number {
  return Math.max(1, Math.min(availableParallelism(), Math.floor(cellCount / CELLS_PER_THREAD)));
}

/** Runs a model's schedule on worker threads. A run that cannot converge resolves, with `failure` set. */
export async function simulate(model: ReservoirModel, options: SimulationOptions = {}): Promise<SimulationResult> {
  const { grid } = model;
  const wanted = options.partition
    ? options.partition.reduce((parts, part) => Math.max(parts, part + 1), 1)
    : (options.threads ?? defaultThreads(grid.cellCount));
  checkThreadCount(wanted);
  const threads = Math.min(wanted, grid.cellCount);
  const distribution = distribute(model, options.partition ?? partitionGrid(grid, threads), threads);
  const results = await runRanks<RankInput, StepReport, RankResult>(
    new URL('./rank-program.js', import.meta.url),
    threads,
    { model, distribution, solver: options.solver ?? {} },
    options.onStep,
  );
  const { statistics: _, ...totals } = results[0];
  return { ...totals, ranks: results.map(({ statistics }) => statistics) };
}
