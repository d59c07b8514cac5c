// What the sequential mode asks of a transport method, and the methods that there are.

import type { FieldSource } from '../../reservoir/cell-fields.js';
import type { CellArray } from '../../reservoir/snapshots/snapshot.js';
import type { StreamlineSettings } from '../streamlines/streamlines.js';
import type { Flow } from './flow.js';
import type { MultidimensionalSettings } from './multidimensional/multidimensional.js';
import type { ParticleSettings } from './particles/orders.js';
import type { PressureEquation } from './pressure.js';
import type { RelaxationSettings } from './relaxation/relaxation.js';

export interface Transport {
  /** In place of the engine's own. */
  readonly pressureEquation?: PressureEquation;
  /** For a method whose steps cost the same however long they are, and so may pass over report times. */
  readonly strides?: {
    /** How many times as long its steps may be as the fully implicit method's. */
    readonly stretch: number;
    /** Like `flow.withdrawn`: what the first half of the last step took, less what the second did. */
    readonly earlyExcess: Float64Array;
  };
  /** For a checkpoint: what it carries from step to step for each node, besides the amounts. */
  readonly carriedArrays?: Record<string, CellArray>;
  /** Collective. Comes before each pressure solve, which starts from the amounts that it leaves. */
  beforePressure?(): void;
  /**
   * Collective. Moves the owned cells' `flow.contents.amounts` through a step, and adds what the wells take to
   * `flow.withdrawn`. If it cannot, every rank returns why, and the step is tried again, shorter.
   */
  advance(timeStep: number): string | undefined;
  /** Cell results of its own. */
  readonly fields?: FieldSource;
  /** On the first rank, as the run ends: plain data for files of its own. */
  results?(): unknown;
}

/** Plain data, as the case gives it. */
export type TransportSettings =
  { readonly method: 'upwind' } | RelaxationSettings | MultidimensionalSettings | ParticleSettings | StreamlineSettings;

/** Collective. Loads only the method that is asked for. */
export async function createTransport(
  flow: Flow,
  settings: Exclude<TransportSettings, ParticleSettings>,
): Promise<Transport> {
  switch (settings.method) {
    case 'upwind':
      return new (await import('./upwind.js')).Upwind(flow);
    case 'relaxation':
      return new (await import('./relaxation/relaxation.js')).Relaxation(flow, settings);
    case 'multidimensional':
      return new (await import('./multidimensional/multidimensional.js')).Multidimensional(flow, settings);
    case 'streamlines':
      return new (await import('../streamlines/streamlines.js')).Streamlines(flow, settings);
  }
}
