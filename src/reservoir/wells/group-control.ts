import { Reduction } from '../../parallel/collectives.js';
import type { Communicator } from '../../parallel/communicator.js';
import type { WellSettings } from '../schedule.js';
import { GroupTree, type Hold } from './group-tree.js';
import { rateOf, STREAM_WIDTH, streamsIn } from './stream.js';
import type { Well } from './well.js';

const MOST_PASSES = 8;
/** Of a well's reservoir rate and each of its surface rates. */
const TOLERANCE = 1e-7;

const hasGroupLimits = (settings?: WellSettings): boolean =>
  settings?.groups?.some(({ controls }) => Object.values(controls).some(({ limits }) => limits.length > 0)) ?? false;

/**
 * Holds wells to their groups' targets for the current cell states, so that the targets are met when a step converges.
 * Every rank gathers all wells' rates and shares the targets out in the same way. All calls are collective.
 */
export class GroupController {
  private readonly reduction: Reduction;
  private readonly gathered: Float64Array[];
  /** By well: its stream at its own limits, as last solved under its group's, and as allotted. */
  private readonly capacities: Float64Array[];
  private readonly solved: Float64Array[];
  private readonly allotted: Float64Array[];
  private readonly potentials: Float64Array[];
  private readonly estimates: Float64Array[];
  private settings: readonly (WellSettings | undefined)[] = [];
  private tree?: GroupTree;

  constructor(
    communicator: Communicator,
    private readonly wells: readonly Well[],
    wellCount: number,
  ) {
    const streams = (): Float64Array[] => streamsIn(new Float64Array(STREAM_WIDTH * wellCount));
    this.reduction = new Reduction(communicator, STREAM_WIDTH * wellCount);
    this.gathered = streamsIn(this.reduction.values);
    this.capacities = streams();
    this.solved = streams();
    this.allotted = streams();
    this.potentials = streams();
    this.estimates = streams();
  }

  holdOn(well: number): Hold | undefined {
    return this.tree?.holds[well];
  }

  /** After the wells' own `beginStep`. Guide rates are the potentials now, and are held through the step. */
  beginStep(settings: readonly (WellSettings | undefined)[]): void {
    this.settings = settings;
    this.tree = undefined;
    if (!settings.some(hasGroupLimits)) return;
    this.gather(this.potentials, (well, stream) => well.findPotential(stream), false);
    this.tree = new GroupTree(settings, this.potentials, this.allotted);
    this.apply();
    for (const well of this.wells) if (this.holdOn(well.place.well)) well.updateHeads();
  }

  /** A well's mixture changes as it is choked, and with it what the well adds to other limits; hence the passes. */
  apply(): void {
    const { tree, capacities, solved, allotted, estimates } = this;
    if (!tree) return;
    this.gather(capacities, (well, stream) => well.findCapacity(stream));
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      for (const [well, estimate] of estimates.entries()) {
        const control = tree.holds[well]?.limit.control;
        const scale = control ? rateOf(control, capacities[well]) / rateOf(control, solved[well]) : Number.NaN;
        for (let k = 0; k < STREAM_WIDTH; k++)
          estimate[k] = scale > 0 && scale < Infinity ? solved[well][k] * scale : capacities[well][k];
      }
      tree.allocate(estimates);
      this.gather(solved, (well, stream) => {
        const control = tree.holds[well.place.well]?.limit.control;
        const rate = control ? rateOf(control, allotted[well.place.well]) : 0;
        well.holdTo(control, rate / (well.settings?.efficiency ?? 1), stream);
      });
      const isSettled = (stream: Float64Array, well: number): boolean =>
        stream.every((rate, k) => !(Math.abs(rate - allotted[well][k]) > TOLERANCE * Math.abs(capacities[well][k])));
      if (solved.every(isSettled)) return;
    }
  }

  private gather(into: Float64Array[], find: (well: Well, stream: Float64Array) => void, isAveraged = true): void {
    const { reduction, gathered } = this;
    reduction.values.fill(0);
    for (const well of this.wells) {
      const stream = gathered[well.place.well];
      if (well.isActive) find(well, stream);
      if (!well.isOwned) stream.fill(0);
    }
    reduction.reduce();
    for (const [well, stream] of into.entries()) {
      const efficiency = isAveraged ? (this.settings[well]?.efficiency ?? 1) : 1;
      for (let k = 0; k < STREAM_WIDTH; k++) stream[k] = gathered[well][k] * efficiency;
    }
  }
}
