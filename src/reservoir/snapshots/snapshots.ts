import type { LinearSolver } from '../../linear/linear-solver.js';
import { sumOverRanks } from '../../parallel/collectives.js';
import { OrderedGather } from '../../parallel/ordered-gather.js';
import { gatherValues } from '../../parallel/values.js';
import type { Reservoir } from '../reservoir.js';
import type { Stepper } from '../stepper.js';
import type { CellArray, Snapshot } from './snapshot.js';

/** FNV-1a, a word at a time. */
function signatureOf(arrays: readonly Int32Array[]): number {
  let hash = 0x811c9dc5;
  for (const words of arrays) for (let i = 0; i < words.length; i++) hash = Math.imul(hash ^ words[i], 0x01000193);
  return hash;
}

/** Takes and restores snapshots, between time steps. All calls are collective. */
export class Snapshots {
  private readonly signature: number;
  private gather?: OrderedGather;

  constructor(
    private readonly reservoir: Reservoir,
    private readonly stepper: Stepper,
    private readonly solver: LinearSolver,
  ) {
    const { lower, upper, rows } = reservoir.jacobian.matrix;
    const patterns = [lower, upper].flatMap(({ starts, columns }) => [
      starts.subarray(0, rows + 1),
      columns.subarray(0, starts[rows]),
    ]);
    this.signature = signatureOf([reservoir.domain.subdomain.cartesianIndex, ...patterns]);
  }

  /** Only the first rank gets it. It holds the run's live objects, so it must be sent before the next step. */
  take(): Snapshot | undefined {
    const { reservoir, stepper, solver, signature } = this;
    const { rank, subdomain, ownedCellCount } = reservoir.domain;
    const phase = rank.stopwatch.enter('checkpoints');
    this.gather ??= new OrderedGather(rank.communicator, subdomain.cartesianIndex.subarray(0, ownedCellCount));
    const cells: Record<string, CellArray> = {};
    for (const [name, { width, values }] of Object.entries(reservoir.carriedArrays)) {
      const all = this.gather.collect(values, width);
      if (all) cells[name] = { width, values: all };
    }
    const parts = gatherValues(rank.communicator, {
      wells: reservoir.wells.save(stepper.lastReportStep),
      origin: { signature, matrix: solver.multigrid?.origin },
    });
    rank.stopwatch.enter(phase);
    if (parts.length === 0) return undefined;
    return {
      cells,
      memories: this.memories,
      wells: Object.assign({}, ...parts.map(({ wells }) => wells)),
      solver: { memory: solver.memory, ranks: parts.map(({ origin }) => origin) },
    };
  }

  /** From the rank's share of a snapshot. What the snapshot lacks keeps its initial value. */
  restore(share: Snapshot): void {
    const { reservoir, stepper } = this;
    const { halo } = reservoir.domain;
    for (const [name, { width, values }] of Object.entries(reservoir.carriedArrays)) {
      values.set(share.cells[name]?.values ?? []);
      if (values.length === halo.length * width) halo.update(values, width);
    }
    for (const [name, memory] of Object.entries(this.memories)) Object.assign(memory, share.memories[name]);
    reservoir.resume();
    reservoir.wells.restore(stepper.lastReportStep, share.wells);
    this.restoreSolver(share.solver);
  }

  private get memories(): Record<string, object> {
    const { progress, controller, balance } = this.stepper;
    return { progress, timeSteps: controller.memory, massBalance: balance.books, ...this.reservoir.memories };
  }

  /** Under another partition, the first solve builds a new hierarchy. */
  private restoreSolver({ memory, ranks }: Snapshot['solver']): void {
    const { communicator } = this.reservoir.rank;
    const origin = ranks[communicator.rank];
    const fits = ranks.length === communicator.size && origin?.signature === this.signature;
    if (sumOverRanks(communicator, [Number(!fits)])[0] > 0) return;
    Object.assign(this.solver.memory, memory);
    if (origin?.matrix) this.solver.multigrid?.rebuildFrom(origin.matrix);
  }
}
