// What the kinds that run a deck on an adaptive mesh have in common.
import { z } from 'zod';
import type { AdaptiveSettings } from '../../methods/adaptive/implicit/program.js';
import type { CaseContext } from '../case-file/context.js';
import { fraction } from '../case-file/quantity.js';
import type { DeckSource, ReadOptions } from '../deck.js';
import { type Feature, refuseFeatures } from '../model/features.js';
import { withLongestStep } from '../model/longest-step.js';
import { readDeck } from '../read-deck.js';

export interface AdaptiveCase {
  readonly deck: DeckSource;
  readonly settings: AdaptiveSettings;
  readonly longestStep?: number;
}

export const refineField = z
  .enum(['flagged', 'everywhere'])
  .default('flagged')
  .describe('everywhere gives the fine grid, to check against.');

export const bottleneckField = fraction()
  .default(0.01)
  .describe('A block stays split if it conducts under this share of what its sides let in.');

const LACKS: readonly Feature[] = [
  'other phases than oil and water',
  'three dimensions',
  'heat',
  'aquifers',
  'an equation of state',
  'a second continuum',
  'non-neighbour connections',
  'end-point scaling',
  'saturation regions',
  'PVT regions',
  'rock regions',
];

export function reading({ settings, longestStep }: AdaptiveCase): ReadOptions {
  const amend: ReadOptions['amend'] = (deckCase, deck) => {
    refuseFeatures(deck, deckCase.model, LACKS, `the ${settings.method} method`);
    return withLongestStep(deckCase, longestStep);
  };
  return { amend };
}

export function check(input: AdaptiveCase, context: CaseContext): void {
  for (const warning of readDeck(input.deck, reading(input)).warnings) context.warn(warning);
}
