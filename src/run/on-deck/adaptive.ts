import type { CaseContext } from '../../input/case-file/context.js';
import { type AdaptiveCase, reading } from '../../input/cases/adaptive-deck.js';
import type { Host } from '../../parallel/host.js';
import { refuseOptions, wantsCheckpoints } from '../cases/refuse-options.js';
import type { RunOptions, RunResult } from '../run-deck.js';
import { runVariant } from './deck-variant.js';

const PROGRAM = new URL('../../methods/adaptive/implicit/program.js', import.meta.url);
/** Few of the cells are solved for, and every thread repeats the regridding. */
const WORK_SHARE = 0.04;

export function run(input: AdaptiveCase, context: CaseContext, host: Host, options: RunOptions): Promise<RunResult> {
  const { deck, settings } = input;
  refuseOptions(context, ['kind'], settings.method, {
    checkpoints: wantsCheckpoints(options),
    '--mpi': host.processes !== undefined,
    '--partition': options.partition !== undefined,
    'the solver option dump': options.solver?.dump !== undefined,
    'schwarz.ordering=potential': options.solver?.schwarz?.ordering === 'potential',
  });
  return runVariant(
    { deck, reading: reading(input), program: { address: PROGRAM, settings }, workShare: WORK_SHARE },
    context,
    host,
    options,
  );
}
