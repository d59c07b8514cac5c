import type { ByPhase, Curve, PhasePvt } from '../../fluid/description.js';
import type { Rock } from '../../reservoir/model.js';
import type { DeckRecord } from '../syntax/record.js';

/** The PROPS and SOLUTION data that come once for each region. */
export class RegionTables {
  densities?: ByPhase<number>[];
  rocks?: Rock[];
  /** By keyword. */
  readonly pvt = new Map<string, PhasePvt[]>();
  /** By keyword: the columns of each table. */
  readonly saturation = new Map<string, number[][][]>();
  isThreePointScaling = false;
  /** With end-point scaling, a relative permeability up to this counts as zero. */
  immobilePermeability = 1e-6;
  readonly depthCurves = new Map<string, Curve[]>();
  equilibrium?: DeckRecord[];
  asksForQuiescence = false;
}
