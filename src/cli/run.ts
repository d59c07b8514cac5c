import path from 'node:path';
import { type Command, Option } from 'commander';
import type { LinearSolverOptions } from '../linear/options.js';
import type { Host } from '../parallel/host.js';
import { boxDimensions, positiveInteger } from './arguments.js';
import { EXIT_STATUS } from './exit-status.js';
import { counted, duration, printWarning } from './format.js';
import { type HostFlags, withHost } from './host.js';
import { progressDisplay } from './progress.js';
import { solverFlag } from './solver-flag.js';

interface RunFlags extends HostFlags {
  readonly threads?: number;
  readonly refine?: [number, number, number];
  readonly out?: string;
  readonly timeline?: boolean;
  readonly vtk?: boolean;
  readonly report: boolean;
  readonly partition?: string;
  readonly solver?: LinearSolverOptions;
}

async function run(host: Host, deck: string, flags: RunFlags): Promise<void> {
  const { threads, out } = flags;
  const partition =
    flags.partition === undefined
      ? undefined
      : (await import('./partition-choice.js')).partitionChoice(flags.partition);
  const [{ runDeckOn }, progress] = await Promise.all([import('../run-deck.js'), progressDisplay(!flags.mpi)]);
  const outputDirectory = out ?? path.dirname(deck);
  const { statistics } = await runDeckOn(host, deck, {
    threads,
    refine: flags.refine,
    solver: flags.solver,
    partition,
    outputDirectory,
    timeline: flags.timeline,
    vtk: flags.vtk,
    report: flags.report,
    onWarning: printWarning,
    onStep: progress.update,
  }).finally(progress.stop);

  const { cells, ranks, steps, failedSteps, newtonIterations, linearIterations, failure } = statistics;
  const base = path.join(outputDirectory, statistics.case);
  const files = `${base}.{SMSPEC,UNSMRY,csv,run.json}`;
  console.log(
    [
      `${statistics.case}: ${counted(cells, 'cell')} on ${counted(ranks, flags.mpi ? 'MPI rank' : 'thread')} in ${duration(statistics.seconds.total)}`,
      `${counted(steps, 'time step')} (${failedSteps} cut), ${counted(newtonIterations, 'Newton iteration')}, ` +
        `${counted(linearIterations, 'linear iteration')}`,
      `Mass balance error ${statistics.massBalanceError.toExponential(1)}`,
      `${failure ? 'Results so far' : 'Results'}: ${files}`,
      ...(flags.report ? [`Report: ${base}.html`] : []),
    ].join('\n'),
  );
  if (failure) {
    console.error(`error: ${failure}`);
    process.exitCode = EXIT_STATUS.failed;
  }
}

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('simulate an Eclipse deck')
    .argument('<deck>', 'the .DATA file')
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
    .addOption(solverFlag())
    .action((deck: string, flags: RunFlags) => withHost(flags, (host) => run(host, deck, flags)));
}
