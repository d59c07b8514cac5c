import { z } from 'zod';
import { sum } from '../../common/arithmetic.js';
import { STANDARD_GRAVITY } from '../../common/constants.js';
import type { PolymerFlood } from '../../methods/adaptive/polymer/description.js';
import type { CaseContext } from '../case-file/context.js';
import { deckField, refuse } from '../case-file/fields.js';
import { count, fraction, nonNegative, positive, quantity } from '../case-file/quantity.js';
import { table } from '../case-file/table.js';
import { readSection, type SectionRock } from './amr-deck.js';
import { rockOfCells } from './amr-rock.js';

/** On the finest level: what a rank's 4 GiB hold with room to spare. */
const MOST_CELLS = 2 ** 22;
/** More would take days, and are a mistaken unit. */
const MOST_PORE_VOLUMES = 100;

const composition = z.strictObject({ saturation: fraction(), concentration: fraction() });

export const schema = z
  .strictObject({
    deck: deckField().optional(),
    row: count(1, 1e6).optional().describe("The deck's j; by default 1."),
    section: z.strictObject({
      length: positive('m').optional(),
      height: positive('m').optional(),
      width: positive('m').optional(),
      cells: z.tuple([count(2, 4096), count(1, 4096)]).describe('Of the coarsest level: along the section, and down.'),
    }),
    refinements: count(0, 6),
    rock: table(
      {
        depth: { unit: 'm', atLeast: 0 },
        porosity: { unit: '', above: 0, atMost: 1 },
        permeability: { unit: 'mD', above: 0 },
        distance: { unit: 'm', atLeast: 0, isOptional: true },
        'vertical permeability': { unit: 'mD', above: 0, isOptional: true },
      },
      1,
    )
      .optional()
      .describe('Each row holds from its depth below the top, and its distance from the injector, to the next.'),
    oil: z.strictObject({ viscosity: positive('cP'), density: positive('kg/m3') }),
    water: z.strictObject({ viscosity: positive('cP'), density: positive('kg/m3') }),
    polymerViscosity: positive('cP').describe('Of the aqueous phase at a concentration of 1.'),
    coreyExponent: count(1, 6).default(2),
    gravity: nonNegative('m/s2').default(STANDARD_GRAVITY),
    initial: composition,
    injected: composition,
    rate: positive('m3/day'),
    duration: positive('day'),
    frames: count(1, 100).default(4),
    jump: quantity('', { above: 0, atMost: 1 }).default(0.01).describe('Cells at a greater jump or kink are refined.'),
    pressureEvery: count(1, 1000).default(1).describe('Steps of the coarsest level between pressure solves.'),
  })
  .superRefine(({ deck, row, rock, section, refinements }, context) => {
    const sizes = (['length', 'height', 'width'] as const).map((name) => [['section', name], section[name]] as const);
    for (const [path, value] of [...sizes, [['rock'], rock] as const]) {
      if (!deck === !value) refuse(context, path, deck ? 'comes from the deck' : 'is missing');
    }
    if (row && !deck) refuse(context, ['row'], 'needs a deck');
    const cells = section.cells[0] * section.cells[1] * 4 ** refinements;
    if (cells > MOST_CELLS) {
      refuse(context, ['refinements'], `give ${cells} cells on the finest level, and the most is ${MOST_CELLS}`);
    }
  });

export type PolymerCase = z.output<typeof schema>;

export function buildFlood(input: PolymerCase, context: CaseContext): PolymerFlood {
  const { deck, row = 1, section, rock: given, oil, water, polymerViscosity, coreyExponent, ...fields } = input;
  const { length, height, width, rock } = deck
    ? readSection(deck, row, context)
    : ({ ...section, rock: given } as SectionRock);
  const [nx, ny] = section.cells.map((cells) => cells * 2 ** fields.refinements);
  const cellSize = [length / nx, height / ny, width] as const;
  const cells = rockOfCells(rock, [nx, ny], cellSize);
  if (typeof cells === 'string') return context.reject([deck ? 'deck' : 'rock'], cells);
  const poreVolume = sum(cells.porosity) * cellSize[0] * cellSize[1] * cellSize[2];
  const throughput = (fields.rate * fields.duration) / poreVolume;
  if (throughput > MOST_PORE_VOLUMES) {
    const cause = `injects ${throughput.toPrecision(3)} pore volumes, and the most is ${MOST_PORE_VOLUMES}`;
    context.reject(['duration'], cause);
  }
  const fluids = {
    oilViscosity: oil.viscosity,
    waterViscosity: water.viscosity,
    polymerViscosity,
    oilDensity: oil.density,
    waterDensity: water.density,
    exponent: coreyExponent,
  };
  return { ...fields, fluids, section: { nx, ny, cellSize, ...cells } };
}

export const check = buildFlood;
