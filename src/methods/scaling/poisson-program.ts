// What every rank runs for the model problems of Liu, Wang, Yang and Chen. Each builds only its own rows.
import type { Dimensions } from '../../grid/geometry.js';
import { configure } from '../../linear/configure.js';
import type { LinearResult, StoppingRule } from '../../linear/krylov/krylov.js';
import type { LinearSolverOptions } from '../../linear/options.js';
import { poissonMatrix } from '../../linear/poisson.js';
import { sumOverRanks } from '../../parallel/collectives.js';
import type { RankProgram } from '../../parallel/run-ranks.js';
import { Stopwatch, type Timeline } from '../../parallel/stopwatch.js';
import type { RankStatistics } from '../../reservoir/reports.js';

export interface PoissonInput {
  readonly dimensions: Dimensions;
  readonly task: { readonly products: number } | { readonly solver: LinearSolverOptions; readonly rule: StoppingRule };
  readonly keepsTimeline: boolean;
}

export interface PoissonResult {
  readonly solve?: LinearResult;
  readonly statistics: RankStatistics;
  readonly timeline?: Timeline;
}

export const run: RankProgram<PoissonInput, never, PoissonResult> = async (
  given,
  { dimensions, task, keepsTimeline },
) => {
  const { communicator, arena } = given;
  // The clock starts when the last thread has.
  sumOverRanks(communicator, [0]);
  const stopwatch = new Stopwatch(communicator.traffic);
  if (keepsTimeline) stopwatch.keepTimeline();
  const matrix = poissonMatrix({ ...given, stopwatch }, arena, dimensions);
  const { halo } = matrix;
  const [b, x] = [arena.zeros(Float64Array, halo.length).fill(1), arena.zeros(Float64Array, halo.length)];
  const sentBefore = communicator.traffic.sentBytes;
  let solve: LinearResult | undefined;
  if ('products' in task) {
    stopwatch.enter('products');
    for (let product = 0; product < task.products; product++) matrix.multiply(b, x);
  } else {
    stopwatch.enter('preconditionerUpdate');
    const { method, preconditioner } = await configure(matrix, task.solver);
    preconditioner.update(true);
    stopwatch.enter('linearSolve');
    solve = method(b, x, task.rule);
  }
  stopwatch.enter('done');
  const statistics = {
    cells: halo.owned,
    ghostCells: halo.length - halo.owned,
    seconds: stopwatch.seconds,
    waitingSeconds: stopwatch.waitingSeconds,
    sentBytes: communicator.traffic.sentBytes - sentBefore,
    memoryBytes: given.memory.highWaterMark,
  };
  return { solve, statistics, timeline: stopwatch.timeline };
};
