import { join } from 'node:path';
import { readDeck } from '../input/read-deck.js';
import { SolverOptionError } from '../linear/option-rules.js';
import type { LinearSolverOptions } from '../linear/options.js';
import { Checkpoints } from '../output/checkpoints/checkpoints.js';
import { CheckpointError } from '../output/checkpoints/error.js';
import { identify } from '../output/checkpoints/identity.js';
import { leftOverWarning } from '../output/left-overs.js';
import { RunResults } from '../output/run-results.js';
import { type RunStatistics, runStatistics } from '../output/run-statistics.js';
import type { SummaryVector } from '../output/summary-vector.js';
import type { Host } from '../parallel/host.js';
import { checkThreadCount, withThreads } from '../parallel/run-ranks.js';
import { sharedArray } from '../parallel/shared-array.js';
import type { NewtonOptions } from '../reservoir/localized/options.js';
import { modelSize } from '../reservoir/model.js';
import { RANK_PROGRAM } from '../reservoir/program-address.js';
import { defaultThreads, rankCount } from '../reservoir/rank-count.js';
import { DAY } from '../reservoir/schedule.js';
import { type SimulationOptions, simulate } from '../reservoir/simulate.js';
import type { PartitionChoice } from './choose-partition.js';
import type { DeckVariant } from './on-deck/deck-variant.js';

const CHECKPOINT_SECONDS = 60;

/** One accepted time step. */
export interface Progress {
  /** Simulated so far. */
  readonly days: number;
  readonly totalDays: number;
  readonly steps: number;
}

/** The part of an `AbortSignal` that is used, so that the package's types need neither Node's nor a browser's. */
interface StopSignal {
  readonly aborted: boolean;
  addEventListener(type: 'abort', listener: () => void): void;
  removeEventListener(type: 'abort', listener: () => void): void;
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
  /** Newton's method on only the cells that are changing, for tight rock. */
  readonly newton?: NewtonOptions;
  /** Where the result files go. Without it, none are written. */
  readonly outputDirectory?: string;
  /** Also writes a VTK time series there, for ParaView. */
  readonly vtk?: boolean;
  /** Also writes a timeline of the ranks there, for Perfetto. */
  readonly timeline?: boolean;
  /** Whether to write the HTML report there; by default, yes. */
  readonly report?: boolean;
  /** In seconds; by default 60. A checkpoint is saved there at the first report step after each interval. */
  readonly checkpointEvery?: number;
  /** Continues from the checkpoint there, or starts from the beginning if there is none. */
  readonly resume?: boolean;
  /** Ends the run after the current time step, with a checkpoint. It then resolves, with `interrupted` set. */
  readonly signal?: StopSignal;
  /** With `resume`, called before the first step with how far the checkpoint had come, or nothing if there is none. */
  readonly onResume?: (from: Progress | undefined) => void;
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
  const { writeTimeline } = await import('../output/timeline.js');
  return (timelines) => writeTimeline(join(directory, `${name}.trace.json`), name, timelines);
}

/**
 * Reads an Eclipse deck and simulates it. Rejects with an `InputError`, `CapacityError`, `PartitionError`,
 * `SolverOptionError`, `CheckpointError` or `OutputError`.
 */
export function runDeck(path: string, options: RunOptions = {}): Promise<RunResult> {
  return withThreads((host) => runDeckOn(host, path, options));
}

export function checkRunOptions({ threads, checkpointEvery, resume }: RunOptions, hasDirectory: boolean): void {
  if (threads !== undefined) checkThreadCount(threads);
  if (checkpointEvery !== undefined && !(typeof checkpointEvery === 'number' && checkpointEvery >= 0)) {
    throw new CheckpointError(`checkpointEvery must be a number of seconds, 0 or more, not ${checkpointEvery}`);
  }
  if (!hasDirectory && (resume || checkpointEvery !== undefined)) {
    throw new CheckpointError('checkpoints need an outputDirectory');
  }
}

/** A member of an ensemble has a share of the `cores`, and a last checkpoint so that it is not run again on resuming. */
export async function runDeckOn(
  host: Host,
  subject: string | DeckVariant,
  options: RunOptions,
  member?: { readonly cores: number },
): Promise<RunResult> {
  const { outputDirectory, signal, refine } = options;
  checkRunOptions(options, outputDirectory !== undefined);
  const started = performance.now();
  const elapsed = (): number => (performance.now() - started) / 1000;
  const cores = member?.cores;
  const variant: DeckVariant = typeof subject === 'string' ? { deck: subject } : subject;
  const { program, workShare = 1 } = variant;
  const coresFor = (cells: number): number => defaultThreads(cells * workShare, cores);
  const sourceFiles = new Set(variant.files);
  const deck = readDeck(variant.deck, {
    ...variant.reading,
    describesGrid: options.vtk || variant.reading?.describesGrid,
    refine: refine && (await import('../input/model/refinement.js')).refinement(refine),
    onFile: (file) => sourceFiles.add(file),
    onSize: (cells) =>
      host.warmUp(program?.address ?? RANK_PROGRAM, Math.min(options.threads ?? Infinity, coresFor(cells))),
  });
  const standIn = await variant.standIn?.(deck);
  const read = elapsed();
  for (const warning of deck.warnings) options.onWarning?.(warning);

  const partition =
    options.partition === undefined
      ? undefined
      : (await import('./choose-partition.js')).choosePartition(
          deck.model,
          options.partition,
          host,
          options.threads,
          cores,
        );
  const solver =
    options.solver &&
    (await import('../linear/options.js')).readNewtonSolverOptions(options.solver, modelSize(deck.model).blockSize);
  const newton =
    options.newton === undefined
      ? undefined
      : (await import('../reservoir/localized/options.js')).readNewtonOptions(options.newton, solver);
  if (newton && program) throw new SolverOptionError(`this kind of case has no ${newton.method} Newton`);
  // Those methods choose cells by their pressure, and heat moves without it.
  if (newton && deck.model.thermal) throw new SolverOptionError(`a thermal deck has no ${newton.method} Newton`);
  // A model that is too large is refused before any earlier results are overwritten.
  const size = modelSize((standIn ?? deck).model);
  const threads = rankCount(size, host, { threads: options.threads, partition, cores: coresFor(size.cells) });
  const results = await RunResults.open(deck, outputDirectory, { ...options, sections: standIn?.sections });
  const leftOvers = outputDirectory !== undefined && leftOverWarning(outputDirectory, deck, options);
  if (leftOvers) options.onWarning?.(leftOvers);
  const fixedOptions = {
    case: variant.digest,
    refine,
    solver: { ...solver, dump: undefined },
    newton,
    vtk: options.vtk || undefined,
    report: options.report === false ? false : undefined,
  };
  const checkpoints =
    outputDirectory === undefined
      ? undefined
      : new Checkpoints(join(outputDirectory, deck.name), identify(sourceFiles, fixedOptions));
  const saved = options.resume ? checkpoints?.load() : undefined;
  const totalDays = (deck.model.schedule.reportSteps.at(-1)?.endTime ?? 0) / DAY;
  const progressAt = (time: number): Progress => ({ days: time / DAY, totalDays, steps: results.steps });
  const stop = sharedArray(Int32Array, 1).fill(Number(signal?.aborted ?? false));
  const askToStop = (): number => Atomics.store(stop, 0, 1);
  signal?.addEventListener('abort', askToStop);
  try {
    if (saved) results.resume(saved.results);
    if (options.resume) options.onResume?.(saved && progressAt(saved.time));
    const run = standIn?.simulate ?? simulate.bind(undefined, deck.model);
    const result = await run({
      host,
      program,
      threads,
      solver,
      newton,
      partition,
      onTimelines: options.timeline ? await timelineWriter(outputDirectory, deck.name) : undefined,
      frames: results.frameRequests,
      resumeFrom: saved?.snapshot,
      snapshots: {
        seconds: checkpoints && (options.checkpointEvery ?? CHECKPOINT_SECONDS),
        includesEnd: member !== undefined,
        stop,
      },
      onSnapshot: (snapshot) => checkpoints?.save(snapshot, results.save(), results.keptFiles),
      onFrame(frame) {
        checkpoints?.beforeResults();
        results.addFrame(frame);
      },
      onStep(step) {
        checkpoints?.beforeResults();
        results.addStep(step);
        options.onStep?.(progressAt(step.time));
      },
    });
    await checkpoints?.settle();
    checkpoints?.beforeResults();
    const statistics = runStatistics(deck, result, { read, total: elapsed() });
    results.finish(statistics);
    const summary = new Map(results.columns.map(({ label, unit, values }) => [label, { unit, values }]));
    return { summary, reportSteps: results.reportSteps, statistics };
  } catch (error) {
    await checkpoints?.settle();
    results.abandon(error);
    throw error;
  } finally {
    signal?.removeEventListener('abort', askToStop);
    results.close();
  }
}
