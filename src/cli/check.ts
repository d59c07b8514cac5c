import type { Command } from 'commander';
import { counted, printWarning } from './format.js';

async function check(deck: string): Promise<void> {
  const { checkDeck } = await import('../check-deck.js');
  const { cells, wells, reportSteps, warnings } = checkDeck(deck);
  for (const warning of warnings) printWarning(warning);
  const sizes = [counted(cells, 'active cell'), counted(wells, 'well'), counted(reportSteps, 'report step')];
  console.log(`${deck}: no errors; ${sizes.join(', ')}`);
}

export function addCheckCommand(program: Command): void {
  program
    .command('check')
    .description('list the problems in a deck without running it')
    .argument('<deck>', 'the .DATA file')
    .action(check);
}
