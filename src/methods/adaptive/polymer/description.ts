// A polymer flood of a vertical section, from an injector along its left edge to a producer along its right. SI units.

export interface PolymerFluids {
  readonly oilViscosity: number;
  /** The aqueous phase's is linear in the concentration, between these at 0 and at 1. */
  readonly waterViscosity: number;
  readonly polymerViscosity: number;
  readonly oilDensity: number;
  readonly waterDensity: number;
  /** Of both relative permeabilities; a whole number. */
  readonly exponent: number;
}

export interface Composition {
  readonly saturation: number;
  readonly concentration: number;
}

/** Arrays go by cell of the finest level: along the section fastest, then downwards. */
export interface Section {
  readonly nx: number;
  readonly ny: number;
  /** Along the section, downwards and across it. */
  readonly cellSize: readonly [number, number, number];
  readonly porosity: Float64Array;
  readonly permeability: readonly [Float64Array, Float64Array];
}

export interface PolymerFlood {
  readonly section: Section;
  /** Halvings from the coarsest cells to the section's. */
  readonly refinements: number;
  /** Of the largest saturation or concentration: cells with a greater second difference are refined. */
  readonly jump: number;
  /** Steps of the coarsest level from one pressure solve and regridding to the next. */
  readonly pressureEvery: number;
  readonly fluids: PolymerFluids;
  readonly gravity: number;
  readonly initial: Composition;
  readonly injected: Composition;
  readonly rate: number;
  readonly duration: number;
  /** Frames after the first, evenly spaced. */
  readonly frames: number;
}

/** By cell of the section. */
export interface FloodFrame {
  readonly time: number;
  readonly saturation: Float64Array;
  readonly concentration: Float64Array;
  /** Above that at the top of the producer. */
  readonly pressure: Float64Array;
  readonly level: Uint8Array;
}

export interface FloodRecord {
  readonly time: number;
  /** Volumes since the start. Polymer's is that of solution at a concentration of 1. */
  readonly water: number;
  readonly polymer: number;
  readonly pressureDrop: number;
  readonly cells: number;
}

export interface FloodResult {
  readonly frames: readonly FloodFrame[];
  /** What has been produced, at each pressure solve. */
  readonly history: readonly FloodRecord[];
  readonly poreVolume: number;
  /** The aqueous part of what was injected; the rest was oil. */
  readonly waterInjected: number;
  /** Of water and of polymer, the worse, relative to the initial and injected amount. */
  readonly massBalanceError: number;
  readonly cellUpdates: number;
  readonly linearIterations: number;
}
