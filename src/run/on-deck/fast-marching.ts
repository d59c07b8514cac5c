import { join } from 'node:path';
import type { CaseContext } from '../../input/case-file/context.js';
import { type FastMarchingCase, reduceDeck } from '../../input/cases/fast-marching.js';
import { amendment } from '../../input/cases/reservoir.js';
import type { DeckCase } from '../../input/deck-case.js';
import { REDUCTION_PROGRAM, simulateReduced } from '../../methods/fast-marching/reduced-run.js';
import { type DrainageTables, drainageSection, drainageTables, tableText } from '../../output/cases/fast-marching.js';
import { writeWholeFile } from '../../output/output-file.js';
import { protectInputs } from '../../output/protect-inputs.js';
import type { Host } from '../../parallel/host.js';
import { checkThreadCount } from '../../parallel/run-ranks.js';
import type { DeckOutcome } from '../cases/case-kind.js';
import { refuseOptions } from '../cases/refuse-options.js';
import type { RunOptions } from '../run-deck.js';
import { runVariant, type StandIn } from './deck-variant.js';

const TABLES = ['drainage', 'shells'] as const;

export async function run(
  input: FastMarchingCase,
  context: CaseContext,
  host: Host,
  options: RunOptions,
): Promise<DeckOutcome> {
  const { outputDirectory, threads = 1 } = options;
  refuseOptions(context, ['kind'], 'fast-marching', {
    '--partition': options.partition !== undefined,
    '--newton': options.newton !== undefined,
  });
  checkThreadCount(threads);
  if (threads > 1) context.warn('fast-marching runs on one thread');
  const paths =
    outputDirectory === undefined ? [] : TABLES.map((table) => join(outputDirectory, `${context.name}.${table}.csv`));
  protectInputs(context.files, paths);
  host.warmUp(REDUCTION_PROGRAM, 1);
  let tables: DrainageTables | undefined;

  async function standIn(deck: DeckCase): Promise<StandIn> {
    const reduction = await reduceDeck(input, deck, context, host);
    const found = drainageTables(deck, reduction);
    tables = found;
    return {
      model: reduction.model,
      sections: [drainageSection(found, reduction)],
      simulate(settings) {
        for (const [index, path] of paths.entries()) writeWholeFile(path, tableText(found[TABLES[index]]));
        return simulateReduced(deck.model.grid, reduction, -deck.units.rootTime.toSI, settings);
      },
    };
  }
  const changes = { deck: input.deck, reading: { amend: amendment(input, context) }, standIn };
  const result = await runVariant(changes, context, host, { ...options, threads: 1 });
  return { ...result, tables };
}
