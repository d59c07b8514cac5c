import { PartitionError } from '../../partition/cells.js';
import { InputError } from '../input/problems.js';
import { CheckpointError } from '../output/checkpoints/error.js';
import { OutputError } from '../output/output-file.js';
import { CapacityError } from '../parallel/capacity.js';
import { MpiError } from '../parallel/mpi/error.js';
import { EXIT_STATUS } from './exit-status.js';
import { printWarning } from './format.js';

/** Prints an error without its stack, and returns the exit status that it calls for. */
export function reportError(error: unknown, prefix = ''): number {
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof InputError) for (const warning of error.warnings) printWarning(warning);
  const lines = error instanceof InputError ? message.split('\n') : [message];
  for (const line of lines) console.error(`error: ${prefix}${line}`);
  const isBadInput =
    error instanceof InputError ||
    error instanceof CapacityError ||
    error instanceof CheckpointError ||
    error instanceof MpiError ||
    // One that a rank raised has lost its class on the way.
    (error instanceof Error && error.name === 'SolverOptionError') ||
    error instanceof PartitionError ||
    (error instanceof OutputError && !error.isOutOfSpace);
  return isBadInput ? EXIT_STATUS.badInput : EXIT_STATUS.failed;
}
