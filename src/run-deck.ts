import { join } from 'node:path';
import type { PartitionChoice } from './choose-partition.js';
import { readDeck } from './input/read-deck.js';
import type { LinearSolverOptions } from './linear/options.js';
import { FieldResults } from './output/field-results.js';
import { ResultFiles } from './output/result-files.js';
import { type RunStatistics, runStatistics } from './output/run-statistics.js';
import { summaryColumns } from './output/summary.js';
import type { SummaryVector } from './output/summary-vector.js';
import type { Host } from './parallel/host.js';
import { checkThreadCount, withThreads } from './parallel/run-ranks.js';
import { RANK_PROGRAM } from './reservoir/program-address.js';
import { defaultThreads, rankCount } from './reservoir/rank-count.js';
import { type SimulationOptions, simulate } from './reservoir/simulate.js';

const DAY = 86_400;

/** One accepted time step. */
export interface Progress {
  /** Simulated so far. */
  readonly days: number;
  readonly totalDays: number;
  readonly steps: number;
}

export interface RunOptions {
  /** By default, chosen from the cores and the model's size. */
  readonly threads?: number;
  /** How cells are shared among the threads; by default `hilbert-columns`. */
  readonly partition?: PartitionChoice;
  /** Splits each cell into this many along i, j and k. */
  readonly refine?: readonly [number, number, number];
  /** The linear solver's components and settings. */
  readonly solver?: LinearSolverOptions;
  /** Where the result files go. Without it, none are written. */
  readonly outputDirectory?: string;
  /** Also writes a VTK time series there, for ParaView. */
  readonly vtk?: boolean;
  /** Also writes a timeline of the ranks there, for Perfetto. */
  readonly timeline?: boolean;
  /** Whether to write the HTML report there; by default, yes. */
  readonly report?: boolean;
  /** Called for each of the deck's warnings, before the first step. */
  readonly onWarning?: (warning: string) => void;
  /** Called after each time step is written. An exception ends the run. */
  readonly onStep?: (progress: Progress) => void;
}

export interface RunResult {
  /** In the deck's units, by labels such as `TIME`, `FOPR`, `WBHP:PROD`, `RPR:2` and `BPR:1,1,3`. */
  readonly summary: ReadonlyMap<string, SummaryVector>;
  /** The positions, in each vector's values, of the time steps that end a report step. */
  readonly reportSteps: readonly number[];
  /** Its `failure` is set when the run could not converge; `summary` then holds the results so far. */
  readonly statistics: RunStatistics;
}

async function timelineWriter(directory: string | undefined, name: string): Promise<SimulationOptions['onTimelines']> {
  if (directory === undefined) return undefined;
  const { writeTimeline } = await import('./output/timeline.js');
  return (timelines) => writeTimeline(join(directory, `${name}.trace.json`), name, timelines);
}

/**
 * Reads an Eclipse deck and simulates it. Rejects with an `InputError`, `CapacityError`, `PartitionError`,
 * `SolverOptionError` or `OutputError`.
 */
export function runDeck(path: string, options: RunOptions = {}): Promise<RunResult> {
  return withThreads((host) => runDeckOn(host, path, options));
}

export async function runDeckOn(host: Host, path: string, options: RunOptions): Promise<RunResult> {
  if (options.threads !== undefined) checkThreadCount(options.threads);
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  const deck = readDeck(path, {
    describesGrid: options.vtk,
    refine: options.refine && (await import('./input/model/refinement.js')).refinement(options.refine),
    onSize: (cells) => host.warmUp(RANK_PROGRAM, Math.min(options.threads ?? Infinity, defaultThreads(cells))),
  });
  const read = elapsed();
  for (const warning of deck.warnings) options.onWarning?.(warning);

  const { outputDirectory, threads } = options;
  const partition =
    options.partition === undefined
      ? undefined
      : (await import('./choose-partition.js')).choosePartition(deck.model, options.partition, host, threads);
  const solver =
    options.solver &&
    (await import('./linear/options.js')).readNewtonSolverOptions(options.solver, deck.model.fluid.phases.length);
  // A model that is too large is refused before any earlier results are overwritten.
  rankCount(deck.model, host, { threads, partition });
  const columns = summaryColumns(deck);
  const files = outputDirectory === undefined ? undefined : new ResultFiles(outputDirectory, deck, columns);
  const fields = outputDirectory === undefined ? undefined : await FieldResults.open(outputDirectory, deck, options);
  const totalDays = (deck.model.schedule.reportSteps.at(-1)?.endTime ?? 0) / DAY;
  const reportSteps: number[] = [];
  let steps = 0;
  try {
    const result = await simulate(deck.model, {
      host,
      threads,
      solver,
      partition,
      frames: fields?.requests,
      onFrame: (frame) => fields?.addFrame(frame),
      onTimelines: options.timeline ? await timelineWriter(outputDirectory, deck.name) : undefined,
      onStep(step) {
        const row = columns.map((column) => column.record(step));
        files?.addStep(step.reportStep, row);
        fields?.addStep(step);
        if (step.endsReportStep) reportSteps.push(steps);
        steps++;
        options.onStep?.({ days: step.time / DAY, totalDays, steps });
      },
    });
    const statistics = runStatistics(deck, result, { read, total: elapsed() });
    files?.finish(statistics);
    fields?.finish(statistics);
    const summary = new Map(columns.map(({ label, unit, values }) => [label, { unit, values }]));
    return { summary, reportSteps, statistics };
  } catch (error) {
    fields?.abandon(error);
    throw error;
  } finally {
    files?.close();
    fields?.close();
  }
}
