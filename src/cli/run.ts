import path from 'node:path';
import { type Command, Option } from 'commander';
import type { LinearSolverOptions } from '../linear/options.js';
import type { Host } from '../parallel/host.js';
import type { NewtonOptions } from '../reservoir/localized/options.js';
import type { LoadedCase } from '../run/cases/load-case.js';
import type { RunOptions, RunResult } from '../run/run-deck.js';
import { amountOf, boxDimensions, isCaseFile, positiveInteger } from './arguments.js';
import { EXIT_STATUS } from './exit-status.js';
import { counted, duration, printWarning } from './format.js';
import { type HostFlags, withHost } from './host.js';
import { Interruption } from './interruption.js';
import { restrainingLater, restrainOptimiser } from './optimiser.js';
import { describeResumption, progressDisplay } from './progress.js';
import { solverFlag } from './solver-flag.js';

interface RunFlags extends HostFlags {
  readonly threads?: number;
  readonly refine?: [number, number, number];
  readonly out?: string;
  readonly timeline?: boolean;
  readonly vtk?: boolean;
  readonly report: boolean;
  readonly checkpointEvery?: number;
  readonly resume?: boolean;
  readonly partition?: string;
  readonly solver?: LinearSolverOptions;
  readonly newton?: NewtonOptions['method'];
  readonly newtonCutoff?: number;
  readonly newtonLayers?: number;
}

/** What one deck and an ensemble have in common. */
async function optionsOf(flags: RunFlags): Promise<RunOptions> {
  const { threads, refine, solver, vtk, timeline, report, checkpointEvery, resume } = flags;
  const partition =
    flags.partition === undefined
      ? undefined
      : (await import('./partition-choice.js')).partitionChoice(flags.partition);
  const newton = { method: flags.newton, cutoff: flags.newtonCutoff, layers: flags.newtonLayers };
  return {
    newton: Object.values(newton).some((value) => value !== undefined) ? newton : undefined,
    threads,
    refine,
    solver,
    partition,
    vtk,
    timeline,
    report,
    checkpointEvery,
    resume,
    onWarning: printWarning,
  };
}

async function load(file: string, { threads }: RunFlags): Promise<LoadedCase> {
  const { openDocument } = await import('../input/case-file/document.js');
  return (await import('../run/cases/load-case.js')).loadCase(openDocument(file), { threads, onWarning: printWarning });
}

async function start(
  host: Host,
  file: string,
  flags: RunFlags,
  options: RunOptions,
  loaded?: LoadedCase,
): Promise<RunResult> {
  if (!isCaseFile(file)) return (await import('../run/run-deck.js')).runDeckOn(host, file, options);
  return (await import('../run/cases/run-loaded-case.js')).runOnDeck(
    loaded ?? (await load(file, flags)),
    host,
    options,
  );
}

async function run(
  host: Host,
  deck: string,
  flags: RunFlags,
  interruption: Interruption,
  loaded?: LoadedCase,
): Promise<void> {
  const progress = await progressDisplay(!flags.mpi);
  const outputDirectory = flags.out ?? path.dirname(deck);
  const options: RunOptions = {
    ...(await optionsOf(flags)),
    outputDirectory,
    signal: interruption.signal,
    onResume: (from) => console.log(describeResumption(from, outputDirectory)),
    onStep(step) {
      interruption.listen();
      progress.update(step);
    },
  };
  const { statistics } = await start(host, deck, flags, options, loaded).finally(progress.stop);

  const { cells, ranks, steps, failedSteps, newtonIterations, linearIterations, failure, interrupted } = statistics;
  const base = path.join(outputDirectory, statistics.case);
  const files = `${base}.{SMSPEC,UNSMRY,csv,run.json}`;
  console.log(
    [
      `${statistics.case}: ${counted(cells, 'cell')} on ${counted(ranks, flags.mpi ? 'MPI rank' : 'thread')} in ${duration(statistics.seconds.total)}`,
      `${counted(steps, 'time step')} (${failedSteps} cut), ${counted(newtonIterations, 'Newton iteration')}, ` +
        `${counted(linearIterations, 'linear iteration')}`,
      ...(statistics.localized
        ? [`Cell work of ${statistics.localized.cellWork.toFixed(1)} iterations on the whole field`]
        : []),
      ...(statistics.meshShare === undefined
        ? []
        : [`The mesh had ${(100 * statistics.meshShare).toFixed(1)}% of the fine grid's unknowns`]),
      `Mass balance error ${statistics.massBalanceError.toExponential(1)}`,
      `${failure || interrupted ? 'Results so far' : 'Results'}: ${files}`,
      ...(flags.report ? [`Report: ${base}.html`] : []),
      ...(interrupted ? [`Stopped; add --resume to continue from ${base}.checkpoint`] : []),
    ].join('\n'),
  );
  if (interrupted) process.exitCode = interruption.exitStatus;
  if (failure) {
    console.error(`error: ${failure}`);
    process.exitCode = EXIT_STATUS.failed;
  }
}

async function runAll(decks: readonly string[], flags: RunFlags, command: Command): Promise<void> {
  const [file] = decks;
  if (decks.length > 1 && decks.some(isCaseFile)) command.error('error: case files run one at a time');
  // Under MPI only the first process reads the case.
  const loaded = isCaseFile(file) && !flags.mpi ? await load(file, flags) : undefined;
  if (loaded && 'method' in loaded.kind) {
    const options = { ...(await optionsOf(flags)), outputDirectory: flags.out ?? path.dirname(file) };
    return (await import('./run-method.js')).runMethodCommand(loaded, options);
  }
  if (flags.mpi || decks.length > 1) restrainOptimiser();
  const interruption = new Interruption();
  if (decks.length > 1) {
    if (flags.mpi) command.error('error: --mpi runs one deck at a time');
    await (await import('./ensemble.js')).runEnsembleCommand(decks, await optionsOf(flags), flags.out, interruption);
    return;
  }
  // A batch system signals every process, and the first needs the others to save. Only it will speak.
  if (flags.mpi) interruption.listen(true);
  await withHost(flags, (host) => run(flags.mpi ? host : restrainingLater(host), file, flags, interruption, loaded));
}

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('simulate an Eclipse deck, several as an ensemble, or a case file')
    .argument('<deck...>', 'the .DATA files, or one .yaml file')
    .option('--threads <count>', "worker threads (default: from the cores and the model's size)", positiveInteger)
    .addOption(new Option('--mpi', 'run as one of the processes that mpirun starts').conflicts('threads'))
    .addOption(
      new Option('--mpi-library <file>', "MPI's shared library (default: the system's)")
        .implies({ mpi: true })
        .conflicts('threads'),
    )
    .option('--partition <method or file>', 'a partitioning method, or a part file (default: hilbert-columns)')
    .option('--refine <IxJxK>', 'split each cell into this many along i, j and k', boxDimensions)
    .option('--out <directory>', "where the results go (default: the deck's directory)")
    .addOption(new Option('--vtk', 'also write a VTK time series, for ParaView').conflicts('refine'))
    .option('--timeline', 'also write a timeline of the ranks, for Perfetto')
    .option('--no-report', 'do not write the HTML report')
    .option(
      '--checkpoint-every <seconds>',
      'save at the first report step after each interval (default: 60)',
      amountOf('seconds'),
    )
    .option('--resume', 'continue from the checkpoint among the results, if there is one')
    .addOption(solverFlag())
    .addOption(
      new Option('--newton <method>', 'localized and decomposed work only on the cells that are changing').choices([
        'standard',
        'localized',
        'decomposed',
      ]),
    )
    .option(
      '--newton-cutoff <bar>',
      'for those two, the least change of pressure that counts (default: 0.02)',
      amountOf('bar'),
    )
    .option('--newton-layers <count>', 'and the layers of cells added around a change (default: 2)', positiveInteger)
    .action(runAll);
}
