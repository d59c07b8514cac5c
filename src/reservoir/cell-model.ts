// What the engine asks of a model's physics. The methods are formulas: they run while kernels are compiled.
import type { Integer, Real } from '../../kernels/formula/index.js';
import type { ByPhase } from '../fluid/description.js';

export interface PhaseFlow {
  readonly pressure: Real;
  readonly density: Real;
  /** Weighs the density against a neighbour's, where an absent phase has none of its own; by default, evenly. */
  readonly presence?: Real;
  /** By component: the amount that flows for each unit of transmissibility and of potential difference. */
  readonly mobilities: readonly Real[];
}

/** With derivatives by the cell's unknowns, of which pressure is the first. */
export interface CellProperties {
  readonly pressure: Real;
  readonly poreVolume: Real;
  readonly saturation: ByPhase<Real>;
  /** By component. */
  readonly amounts: readonly Real[];
  /** By component, the volume that one more unit would add, if the model knows it without solving for it. */
  readonly partialVolumes?: readonly Real[];
  readonly phases: readonly PhaseFlow[];
  /** For each of `phases`, relative permeability over viscosity. */
  readonly phaseMobilities: readonly Real[];
  /** Their sum. */
  readonly totalMobility: Real;
  /** The volume that amounts of the components would take up in this cell. */
  volumeOf(amounts: readonly Real[]): Real;
}

export interface CellModel {
  /** As many as a cell has unknowns. */
  readonly components: readonly string[];
  /** `stateWidth` numbers for each node: the unknowns, then whatever gives them meaning. */
  readonly state: Float64Array;
  readonly stateWidth: number;
  /** Unused derivatives cost nothing unless a model solves for them; `valuesOnly` spares it that. */
  evaluate(cell: Integer, valuesOnly?: boolean): CellProperties;
  /** The last component's flow to a neighbour, whose unknowns are numbered after the cell's, for a unit conductance. */
  conducted?(cell: Integer, neighbour: Integer): Real;
  /** Adds as much of `change` to the unknowns as is safe, and lets phases appear and vanish. */
  update(cell: Integer, change: readonly Real[]): void;
  /** For a model whose updates learn from those before: the next has nothing to do with them. */
  forgetUpdates?(): void;
  /** Collective. Follows the updates of the solved cells, with what is better done for all at once. */
  settle?(): void;
  /** The change of the unknowns since an earlier state, as `update` takes it, and the largest of a saturation. */
  changeSince(cell: Integer, earlier: Float64Array): { unknowns: Real[]; saturation: Real };
  /** The density of amounts of the components in a well next to the cell. */
  wellboreDensity(cell: Integer, pressure: Real, amounts: readonly Real[]): Real;
}
