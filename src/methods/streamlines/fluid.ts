// What streamlines ask of a fluid. All methods are formulas.
import type { Integer, Real } from '../../../kernels/formula/index.js';
import type { SaturationState } from '../../fluid/saturation-functions.js';

export interface NodeFlow {
  /** What a unit volume of the flow carries. */
  readonly flux: readonly Real[];
  /** Of the fastest wave, over the speed of the total flow. */
  readonly speed: Real;
  /** The volume of the content, over that of the pores. */
  readonly filling: Real;
}

/** A phase in a cell. */
export interface Parcel {
  readonly saturation: Real;
  readonly viscosity: Real;
  readonly density: Real;
  /** By component, in a unit of its volume. */
  readonly amounts: readonly Real[];
}

/** A content is what a unit of pore volume holds, as `width` numbers of the size of saturations. */
export interface LineFluid {
  readonly width: number;
  /** Whether volumes change on mixing, and with pressure by enough to matter along a line. */
  readonly changesVolume: boolean;
  /** From amounts in a unit of volume, and back. */
  fromAmounts(amounts: readonly Real[], pressure: Real): Real[];
  toAmounts(content: readonly Real[], pressure: Real): Real[];
  /** Starts a node of a line. */
  begin(node: Integer, pressure: Real): void;
  /** Brings up to date what `flowAt` holds fixed. */
  refresh?(node: Integer, content: readonly Real[]): void;
  flowAt(node: Integer, content: readonly Real[]): NodeFlow;
  /** How far a content may be corrected, part by part, when a step has moved so much of it. */
  leeway(content: readonly Real[], moved: readonly Real[]): Real[];
  /** A cell's phases, and whatever else `curves` needs to know of them. */
  parcelsOf(cell: Integer): { parcels: Parcel[]; character: Real[] };
  readonly characterWidth: number;
  /** From the saturations of the model's phases. */
  curves(saturations: readonly Real[], character: readonly Real[]): SaturationState;
}
