import type { z } from 'zod';
import { reduceOn } from '../../methods/fast-marching/reduced-run.js';
import type { Reduction } from '../../methods/fast-marching/reduction.js';
import type { Host } from '../../parallel/host.js';
import type { CaseContext } from '../case-file/context.js';
import { count } from '../case-file/quantity.js';
import type { DeckCase } from '../deck-case.js';
import { readDeck } from '../read-deck.js';
import { amendment, schema as reservoirSchema } from './reservoir.js';

export const schema = reservoirSchema.extend({
  shellsPerDecade: count(5, 1000).default(40).describe('For each tenfold rise in the time of flight.'),
});

export type FastMarchingCase = z.output<typeof schema>;

export async function reduceDeck(
  input: FastMarchingCase,
  { model }: DeckCase,
  context: CaseContext,
  host?: Host,
): Promise<Reduction> {
  const reduction = await reduceOn(host, model, input.shellsPerDecade);
  if (typeof reduction !== 'string') return reduction;
  return context.reject(['deck'], `fast marching cannot represent this deck: it ${reduction}`);
}

export async function check(input: FastMarchingCase, context: CaseContext): Promise<void> {
  const deckCase = readDeck(input.deck, { amend: amendment(input, context) });
  for (const warning of deckCase.warnings) context.warn(warning);
  await reduceDeck(input, deckCase, context);
}
