import { type Command, InvalidArgumentError } from 'commander';
import { positiveInteger } from './arguments.js';
import type { SolveFlags } from './solve-action.js';
import { solverFlag } from './solver-flag.js';

function reduction(text: string): number {
  if (!(Number(text) > 0 && Number(text) < 1)) throw new InvalidArgumentError('It must be above 0 and below 1.');
  return Number(text);
}

export function addSolveCommand(program: Command): void {
  program
    .command('solve')
    .description('solve a linear system in Matrix Market format')
    .argument('<matrix>', 'the file of A')
    .argument('[right-hand-side]', 'the file of b (default: all ones)')
    .option('--threads <count>', "worker threads (default: from the cores and the matrix's size)", positiveInteger)
    .option('--rtol <ratio>', 'the norm of b - A x to reach, over that of b (default: 1e-8)', reduction)
    .option(
      '--block-size <count>',
      "unknowns in each cell, pressure first (default: the file's, or 1)",
      positiveInteger,
    )
    .addOption(solverFlag())
    .option('--write <file>', 'write the solution')
    .action(async (matrix: string, rightHandSide: string | undefined, flags: SolveFlags) => {
      const { solveAction } = await import('./solve-action.js');
      await solveAction(matrix, rightHandSide, flags);
    });
}
