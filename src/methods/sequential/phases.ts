// How a total flux divides among the phases, with each taken from its own upstream side (Brenier and Jaffré, 1991).
import { choose, maximum, Real, select } from '../../../kernels/formula/index.js';
import type { CellProperties, PhaseFlow } from '../../reservoir/cell-model.js';
import { doubleDensity } from '../../reservoir/fluxes.js';
import type { Face } from './flow.js';

export interface MovingPhase extends PhaseFlow {
  /** Relative permeability over viscosity. */
  readonly mobility: Real;
}

/** Keeps a face at which nothing is mobile from dividing zero by zero. */
export const LEAST_MOBILITY = 1e-30;

/** A cell's phases as a list of numbers, with pressures above the cell's own and their contents times `filling`. */
export function packPhases({ pressure, phases, phaseMobilities }: CellProperties, filling: Real): Real[] {
  return phases.flatMap((phase, index) => [
    phase.pressure === pressure ? Real.of(0) : phase.pressure.minus(pressure),
    phase.density.value,
    phase.presence?.value ?? Real.of(1),
    phaseMobilities[index],
    ...phase.mobilities.map((mobility) => mobility.times(filling)),
  ]);
}

export function unpackPhases(values: readonly Real[], size: number): MovingPhase[] {
  const width = size + 4;
  return Array.from({ length: values.length / width }, (_, phase) => {
    const [pressure, density, presence, mobility, ...mobilities] = values.slice(phase * width, (phase + 1) * width);
    return { pressure, density, presence, mobility, mobilities };
  });
}

/** By component, the amounts in a unit volume of what flows from a cell with these phases. */
export function carriedBy(phases: readonly MovingPhase[]): Real[] {
  const perTotal = maximum(Real.sum(phases.map(({ mobility }) => mobility)), LEAST_MOBILITY).inverse();
  return phases[0].mobilities.map((_, c) => Real.sum(phases.map(({ mobilities }) => mobilities[c])).times(perTotal));
}

type Conductor = Pick<Face, 'transmissibility' | 'halfHead'>;

/** By phase, what capillarity and gravity add to the difference of the cells' pressures, times the transmissibility. */
const drivesOf = (own: readonly MovingPhase[], other: readonly MovingPhase[], face: Conductor): Real[] =>
  own.map((phase, p) =>
    phase.pressure
      .minus(other[p].pressure)
      .minus(doubleDensity(phase, other[p], 0).times(face.halfHead))
      .times(face.transmissibility),
  );

/** The volume that flows from the cell with the `own` phases to the `other`, whose pressure is lower by `drop`. */
export function totalFlux(
  own: readonly MovingPhase[],
  other: readonly MovingPhase[],
  drop: Real,
  face: Conductor,
): Real {
  const drives = drivesOf(own, other, face).map((drive) => drive.plus(drop.times(face.transmissibility)));
  // Directions are too irregular to branch on.
  const flows = drives.map((drive, p) => {
    const inflow = drive.times(Real.fromInteger(drive.below(0)));
    return drive.minus(inflow).times(own[p].mobility).plus(inflow.times(other[p].mobility));
  });
  return Real.sum(flows);
}

/** By component, the rates that make up such a flux. */
export function ratesAcross(
  own: readonly MovingPhase[],
  other: readonly MovingPhase[],
  flux: Real,
  face: Conductor,
): Real[] {
  const drives = drivesOf(own, other, face);
  const pull = (p: number, mobilityOf: (q: number, lead: Real) => Real): Real =>
    flux.plus(
      Real.sum(
        drives.map((drive, q) => {
          const lead = drives[p].minus(drive);
          return q === p ? 0 : lead.times(mobilityOf(q, lead));
        }),
      ),
    );
  const upstream = own.map((phase, p) => {
    // Were this phase still, those that it leads would flow backwards, and the rest forwards.
    const onward = pull(p, (q, lead) => select(lead.above(0), other[q].mobility.value, own[q].mobility.value));
    return choose(
      onward.below(0),
      () => [other[p].mobility, ...other[p].mobilities],
      () => [phase.mobility, ...phase.mobilities],
    );
  });
  const perTotal = maximum(Real.sum(upstream.map(([mobility]) => mobility)), LEAST_MOBILITY).inverse();
  const gradients = own.map((_, p) => pull(p, (q) => upstream[q][0]).times(perTotal));
  return own[0].mobilities.map((_, c) => Real.sum(gradients.map((gradient, p) => gradient.times(upstream[p][c + 1]))));
}
