// What a model along one coordinate cannot represent.
import { rangeOf } from '../../common/arithmetic.js';
import type { EquilibriumState, ExplicitState, ReservoirModel } from '../../reservoir/model.js';
import { DAY } from '../../reservoir/schedule.js';

/** Above any reservoir fluid's, in kg/m³. */
const HEAVIEST_FLUID = 1300;
/** Of the pressure, beyond what gravity explains. */
const PRESSURE_SPREAD = 0.02;

/** The cells of each well that ever flows, at each report step in which it does. */
function flowingWells({ schedule }: ReservoirModel) {
  return schedule.reportSteps.flatMap(({ wells }, step) =>
    wells.flatMap((settings, well) => {
      if (!settings || settings.status === 'shut' || settings.connections.length === 0) return [];
      const cells = settings.connections.map(({ cell }) => cell);
      return [{ name: schedule.wellNames[well], settings, cells, start: schedule.reportSteps[step - 1]?.endTime ?? 0 }];
    }),
  );
}

export const wellConnections = (model: ReservoirModel) => flowingWells(model)[0].settings.connections;
export const openingTime = (model: ReservoirModel): number => flowingWells(model)[0].start;

function wellObstacle(model: ReservoirModel): string | undefined {
  const flowing = flowingWells(model);
  if (flowing.length === 0) return 'has no well that is ever open';
  const [first] = flowing;
  const other = flowing.find(({ name }) => name !== first.name);
  if (other) return `has wells ${first.name} and ${other.name}, and wells that interfere need the full grid`;
  if (model.fluid.phases.length > 1 && flowing.some(({ settings }) => settings.injectedPhase)) {
    return `injects through well ${first.name}, and a displacement does not follow the pressure front`;
  }
  const open = new Set(first.cells);
  const changed = flowing.find(({ cells }) => cells.length !== open.size || cells.some((cell) => !open.has(cell)));
  const cause = 'which would move the pressure front';
  if (changed) return `opens or shuts connections of well ${first.name} at day ${changed.start / DAY}, ${cause}`;
  const isWorkedOver = flowing.some(({ settings }) =>
    settings.closurePolicy?.economicLimits?.workover.startsWith('completion'),
  );
  return isWorkedOver && open.size > 1 ? `lets WECON shut connections of well ${first.name}, ${cause}` : undefined;
}

function contactObstacle({ grid, fluid, regions }: ReservoirModel, initial: EquilibriumState): string | undefined {
  const has = (phase: string): boolean => fluid.phases.some((present) => present === phase);
  const tops = initial.regions.map(() => Infinity);
  const bottoms = initial.regions.map(() => -Infinity);
  for (let cell = 0; cell < grid.cellCount; cell++) {
    const region = regions.equilibrium?.[cell] ?? 0;
    // A contact at the very edge of the rock, as decks often put it, is not within it.
    tops[region] = Math.min(tops[region], grid.depth[cell] - 0.45 * grid.thickness[cell]);
    bottoms[region] = Math.max(bottoms[region], grid.depth[cell] + 0.45 * grid.thickness[cell]);
  }
  const isCut = (contact: 'waterContactDepth' | 'gasContactDepth'): boolean =>
    initial.regions.some(({ [contact]: depth }, region) => depth > tops[region] && depth < bottoms[region]);
  const cause = 'within the grid (EQUIL), and shells cannot show fluids that gravity has parted';
  if (has('water') && fluid.phases.length > 1 && isCut('waterContactDepth')) return `has a water contact ${cause}`;
  return has('oil') && has('gas') && isCut('gasContactDepth') ? `has a gas-oil contact ${cause}` : undefined;
}

function pressureObstacle({ grid, gravity }: ReservoirModel, { pressure }: ExplicitState): string | undefined {
  const [[lowest, highest], [top, bottom]] = [rangeOf(pressure), rangeOf(grid.depth)];
  if (highest - lowest <= PRESSURE_SPREAD * highest + HEAVIEST_FLUID * gravity * (bottom - top)) return undefined;
  return 'starts with a PRESSURE that is far from even, and shells cannot show the flow that follows';
}

/** Why the model cannot be reduced, if it cannot, as a clause to follow "the deck". */
export function obstacleIn(model: ReservoirModel): string | undefined {
  const { aquifers, initialState } = model;
  if (model.thermal) return 'is thermal, and heat does not follow the pressure front';
  if (aquifers?.length) return 'has an aquifer, which sends a pressure front of its own';
  return (
    wellObstacle(model) ??
    (initialState.kind === 'equilibrium' ? contactObstacle(model, initialState) : pressureObstacle(model, initialState))
  );
}
