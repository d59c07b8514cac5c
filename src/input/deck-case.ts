import type { ReservoirModel } from '../reservoir/model.js';
import type { CellOutput } from './model/output-requests.js';
import type { SummaryRequest } from './summary-vectors.js';
import type { UnitSystem } from './units.js';

/** A deck, read and validated: the model to simulate, and how its results are to be reported. */
export interface DeckCase {
  /** The deck's file name without its extension. */
  readonly name: string;
  readonly title: string;
  /** UTC. */
  readonly start: Date;
  readonly units: UnitSystem;
  readonly model: ReservoirModel;
  readonly summary: readonly SummaryRequest[];
  readonly cellOutput: CellOutput;
  /** Each with file and line. */
  readonly warnings: readonly string[];
}
