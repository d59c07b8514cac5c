import { z } from 'zod';
import { deckField } from '../case-file/fields.js';
import { count, positive } from '../case-file/quantity.js';
import { type AdaptiveCase, bottleneckField, refineField } from './adaptive-deck.js';

export { check } from './adaptive-deck.js';

export const schema = z
  .strictObject({
    deck: deckField(),
    refinements: count(1, 5).default(3).describe("How often the coarsest boxes are halved to give the deck's cells."),
    slab: positive('day').optional().describe('The longest that a coarsest box lasts.'),
    thresholdFactor: positive().default(1).describe('Above 1, fewer boxes are refined.'),
    bottleneck: bottleneckField,
    refine: refineField,
  })
  .transform(
    ({ deck, refinements, slab, thresholdFactor, bottleneck, refine }): AdaptiveCase => ({
      deck,
      longestStep: slab,
      settings: { method: 'space-time', refinements, thresholdFactor, bottleneck, refinesAll: refine === 'everywhere' },
    }),
  );
