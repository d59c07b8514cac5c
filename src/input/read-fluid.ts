import type { CompositionalFluid } from '../fluid/compositional/description.js';
import { Deck } from './deck.js';
import { DeckParser } from './deck-parser.js';
import { buildCompositionalFluid, compositionAt } from './model/compositional-fluid.js';
import type { UnitSystemName } from './units.js';

/** A deck's fluid, in SI units. */
export interface FluidCase {
  readonly fluid: CompositionalFluid;
  /** Those that the deck is written in. */
  readonly units: UnitSystemName;
  readonly temperature?: number;
  readonly standardConditions: { readonly pressure: number; readonly temperature: number };
  /** Absent if the deck gives none, or only one that varies with depth. */
  readonly composition?: readonly number[];
  /** Present if the deck gives compositions against depth. */
  readonly compositionAt?: (depth: number) => readonly number[];
  /** Each with file and line. */
  readonly warnings: readonly string[];
}

/** Reads the equation-of-state fluid of an Eclipse deck, and passes over the rest. Throws an `InputError`. */
export function readFluid(path: string): FluidCase {
  const deck = new Deck(path, { readsFluidOnly: true });
  const { log, compositional: input } = deck;
  new DeckParser(deck).parse();
  const fluid = log.attempt(() => buildCompositionalFluid(deck));
  if (log.errorCount > 0 || !fluid) throw log.toError();
  const [table, ...others] = input.compositionsByDepth ?? [];
  if (others.some((other) => JSON.stringify(other) !== JSON.stringify(table))) {
    log.warn(deck.locate('ZMFVD'), 'ZMFVD: only the table of the first equilibration region is used');
  }
  const isUniform = table?.rows.every((row) => row.join() === table.rows[0].join());
  return {
    fluid,
    units: deck.units.name,
    temperature: input.temperature,
    standardConditions: input.standard,
    composition: input.composition ?? (isUniform ? table.rows[0] : undefined),
    compositionAt: table && ((depth) => compositionAt(table, depth)),
    warnings: log.warnings,
  };
}
