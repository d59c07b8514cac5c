import { z } from 'zod';
import { deckField } from '../case-file/fields.js';
import { count, fraction, positive } from '../case-file/quantity.js';
import { type AdaptiveCase, bottleneckField, refineField } from './adaptive-deck.js';

export { check } from './adaptive-deck.js';

export const schema = z
  .strictObject({
    deck: deckField(),
    blocks: z
      .array(count(2, 32))
      .min(1)
      .refine(
        (sizes) => sizes.every((size, k) => k === 0 || (size < sizes[k - 1] && sizes[k - 1] % size === 0)),
        'must descend, and each size must divide the one before',
      )
      .default([8, 4, 2])
      .describe("The cells along a block's side, from the coarsest blocks to the finest."),
    sweptSize: count(1, 32).default(2).describe('The largest blocks behind the front; 1 keeps the cells.'),
    saturationJump: fraction()
      .default(0.02)
      .describe('A block that differs more from a neighbour is split, down to sweptSize.'),
    longestStep: positive('day').optional(),
    bottleneck: bottleneckField,
    refine: refineField,
  })
  .transform(
    ({ deck, blocks, sweptSize, saturationJump, longestStep, bottleneck, refine }): AdaptiveCase => ({
      deck,
      longestStep,
      settings: {
        method: 'dynamic-coarsening',
        sizes: [...blocks, 1],
        sweptSize,
        saturationJump,
        bottleneck,
        refinesAll: refine === 'everywhere',
      },
    }),
  );
