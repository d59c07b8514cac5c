import { availableParallelism } from 'node:os';
import { ConvergenceError } from '../../../common/convergence-error.js';
import { createRank } from '../../../parallel/rank.js';
import { type RankProgram, runRanks } from '../../../parallel/run-ranks.js';
import type { FloodResult, PolymerFlood } from './description.js';
import { runFlood } from './flood.js';

/** With fewer cells than this on the finest level, a thread costs more than it saves. */
const CELLS_PER_THREAD = { uniform: 50_000, onPatches: 250_000 };

/** Errors lose their class between threads, so a failure is sent as its message. */
export const run: RankProgram<PolymerFlood, FloodResult | string, void> = async (rank, flood, emit) => {
  const outcome = await runFlood(rank, flood).catch((error) => {
    if (error instanceof ConvergenceError) return error.message;
    throw error;
  });
  if (rank.communicator.rank === 0) emit(outcome);
};

export async function solveFlood(flood: PolymerFlood, given?: number): Promise<FloodResult> {
  const cells = flood.section.porosity.length;
  const least = CELLS_PER_THREAD[flood.refinements > 0 ? 'onPatches' : 'uniform'];
  const threads = given ?? Math.min(availableParallelism(), Math.ceil(cells / least));
  if (threads === 1) return runFlood(createRank(), flood);
  const outcomes: (FloodResult | string)[] = [];
  await runRanks(new URL(import.meta.url), threads, flood, (outcome: FloodResult | string) => outcomes.push(outcome));
  if (typeof outcomes[0] === 'string') throw new ConvergenceError(outcomes[0]);
  return outcomes[0];
}
