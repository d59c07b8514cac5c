import type { Physics as SolverPhysics } from '../linear/configure.js';
import type { Rank } from '../parallel/rank.js';
import type { AquiferSet } from './aquifers/aquifer-set.js';
import { CellAssembly } from './assembly.js';
import type { CellModel } from './cell-model.js';
import { ConvergenceMeter, type Imbalance } from './convergence.js';
import { type CellSelection, Domain } from './domain.js';
import { Jacobian } from './jacobian.js';
import type { Localization } from './newton.js';
import { createPhysics, type Observation, type Physics } from './physics.js';
import type { ReportStep } from './schedule.js';
import type { CellArray } from './snapshots/snapshot.js';
import { StateHistory, type StepChange } from './state-history.js';
import type { Subdomain } from './subdomain.js';
import { WellSet } from './wells/well-set.js';

/** A rank's part of the reservoir and its wells, as equations to be solved step by step. All calls are collective. */
export class Reservoir {
  readonly cells: CellModel;
  readonly jacobian: Jacobian;
  /** Where the linear solver leaves the Newton correction. */
  readonly correction: Float64Array;
  readonly wells: WellSet;
  aquifers?: AquiferSet;
  localization?: Localization;
  /** What a method besides Newton's carries for each cell. */
  readonly methodArrays: Record<string, CellArray> = {};
  readonly history: StateHistory;
  readonly meter: ConvergenceMeter;
  /** Of the last accepted state. */
  observation: Observation;
  readonly assembly: CellAssembly;
  private timeStep = 1;

  /** Also loads the parts that only some models have. */
  static async create(rank: Rank, subdomain: Subdomain, selection?: CellSelection): Promise<Reservoir> {
    const domain = new Domain(rank, subdomain, selection);
    const physics = await createPhysics(domain);
    const reservoir = new Reservoir(rank, domain, physics);
    if (subdomain.aquifers) {
      const { AquiferSet } = await import('./aquifers/aquifer-set.js');
      reservoir.aquifers = new AquiferSet(domain, physics.cells, reservoir.jacobian);
    }
    return reservoir;
  }

  private constructor(
    readonly rank: Rank,
    readonly domain: Domain,
    readonly physics: Physics,
  ) {
    const { cells } = physics;
    domain.halo.update(cells.state, cells.stateWidth);
    this.cells = cells;
    this.jacobian = new Jacobian(domain, cells.components.length);
    this.correction = rank.arena.zeros(Float64Array, this.jacobian.residual.length);
    this.assembly = new CellAssembly(domain, cells, this.jacobian, physics.oldAmounts);
    this.wells = new WellSet(domain, physics, this.jacobian);
    this.history = new StateHistory(domain, cells, this.correction);
    this.meter = new ConvergenceMeter(domain, this.jacobian);
    this.observation = this.observe();
  }

  get solverPhysics(): Required<SolverPhysics> {
    const { jacobian, cells } = this;
    return { pressureWeights: jacobian.pressureWeights, potential: { values: cells.state, stride: cells.stateWidth } };
  }

  /** What is carried from step to step for each cell, by its name in a checkpoint. */
  get carriedArrays(): Record<string, CellArray> {
    const { cells, physics, history, jacobian } = this;
    return {
      unknowns: { width: cells.stateWidth, values: cells.state },
      amounts: { width: jacobian.size, values: physics.oldAmounts },
      lastChange: { width: jacobian.size, values: history.lastChange },
      ...physics.carriedArrays,
      ...this.methodArrays,
      ...this.localization?.carriedArrays,
    };
  }

  /** The same for the whole field. */
  get memories(): Record<string, object> {
    const { physics, wells, aquifers } = this;
    return {
      ...physics.memories,
      ...this.localization?.memories,
      closures: wells.closures.memory,
      ...(aquifers && { aquifers: aquifers.memory }),
    };
  }

  /** Once what is carried has been overwritten, brings up to date what follows from it. */
  resume(): void {
    this.history.resume();
    this.localization?.resume();
    this.scaleEquations();
  }

  /** With the length of the last step, starts from a guess that its change goes on. */
  beginStep(reportStep: ReportStep, timeStep: number, lastStep = 0): void {
    this.rank.stopwatch.enter('wells');
    this.timeStep = timeStep;
    this.aquifers?.beginStep(timeStep);
    this.physics.beginStep?.(reportStep, timeStep);
    this.wells.beginStep(reportStep);
    this.rank.stopwatch.enter('update');
    this.cells.forgetUpdates?.();
    if (lastStep > 0) this.history.extrapolate(Math.min(timeStep / lastStep, 1));
    this.cells.forgetUpdates?.();
    this.localization?.beginStep(timeStep);
  }

  /** Linearises about the current state. Without the matrix, which is then left unusable, it only measures. */
  assemble(withMatrix = true): Imbalance {
    const assembly = withMatrix ? this.assembly.withMatrix : this.assembly.residualOnly;
    const { stopwatch } = this.rank;
    stopwatch.enter('properties');
    assembly.accumulate(1 / this.timeStep);
    stopwatch.enter('fluxes');
    assembly.addFluxes();
    stopwatch.enter('wells');
    this.aquifers?.assemble();
    this.wells.assemble();
    stopwatch.enter('update');
    return this.meter.measure(this.timeStep);
  }

  acceptStep(): StepChange {
    this.rank.stopwatch.enter('reporting');
    this.observation = this.observe();
    return this.history.accept();
  }

  private observe(): Observation {
    const observation = this.physics.observe();
    this.scaleEquations();
    return observation;
  }

  private scaleEquations(): void {
    this.jacobian.scales.set(this.physics.componentVolumes());
  }

  rejectStep(): void {
    this.history.restore();
    this.wells.forget();
  }
}
