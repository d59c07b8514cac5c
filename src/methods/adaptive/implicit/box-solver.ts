// Solves one time step on the mesh that the flags ask for.
import {
  clamp,
  compileKernel,
  forRange,
  maximum,
  read,
  readInteger,
  realVariable,
  write,
} from '../../../../kernels/formula/index.js';
import type { SolverFactory } from '../../../linear/configure.js';
import type { LinearSolverOptions } from '../../../linear/options.js';
import { Reduction } from '../../../parallel/collectives.js';
import type { Rank } from '../../../parallel/rank.js';
import { choppedPressure, LARGEST_SATURATION_CHANGE } from '../../../reservoir/chops.js';
import type { NewtonOutcome } from '../../../reservoir/newton.js';
import { describeNewtonStop, solveNewton } from '../../numerics/newton.js';
import { SharedSystem } from '../shared-system.js';
import { BoxWells } from './box-wells.js';
import { Boxes } from './boxes.js';
import { BoxEquations } from './equations.js';
import { type Field, VALUE } from './field.js';

/** The engine's: the boxes' errors over the step, as a share of the pore volume. */
const MEAN_TOLERANCE = 1e-4;
const ROUGH_TOLERANCE = 1e-3;
/** The error may rise while a front moves through the cells, one in each iteration. */
const RULE = { tolerance: 1, maxIterations: 30, allowsGrowth: true, shortestFraction: 0.1 };
const LOOSEST_LINEAR_TOLERANCE = 0.05;
const TIGHTEST_LINEAR_TOLERANCE = 0.01;
const ATMOSPHERE = 1e5;
const PAIR = [0, 1];

/** The share of its allowance that the amounts which a step creates would use. */
type MassError = (created: readonly number[]) => number;

export class BoxSolver {
  readonly boxes: Boxes;
  /** For each box, the residuals of the guess that the last rough solve started from. */
  readonly firstResiduals: Float64Array;
  private readonly system: SharedSystem;
  private readonly equations: BoxEquations;
  private readonly wells: BoxWells;
  private readonly unknowns: Float64Array;
  private readonly remembered: Float64Array;
  /** Each component's residuals, and the errors without sign. */
  private readonly sums: Float64Array;
  private readonly guess: (boxCount: number, share: number) => void;
  private readonly move: (boxCount: number, fraction: number) => void;
  private readonly sumErrors: (nodeCount: number) => void;
  private readonly keepChanges: (leafCount: number) => void;
  private readonly keepValues: (leafCount: number) => void;

  /** `team` has the communicator of all the ranks. */
  constructor(
    team: Rank,
    private readonly field: Field,
    substeps: readonly number[],
    options: LinearSolverOptions,
    createSolver: SolverFactory,
  ) {
    const { arena } = team;
    const { memory } = arena;
    const { values, changes, mesh } = field;
    const boxes = new Boxes(field, substeps);
    const system = new SharedSystem(team, 2, boxes.capacity, options, createSolver);
    const [unknowns, remembered, firstResiduals] = [0, 1, 2].map(() =>
      arena.reserve(Float64Array, 2 * boxes.capacity.nodes),
    );
    this.boxes = boxes;
    this.firstResiduals = firstResiduals;
    this.system = system;
    this.unknowns = unknowns;
    this.remembered = remembered;
    this.sums = arena.zeros(Float64Array, 3);
    this.equations = new BoxEquations(field, boxes, system, unknowns);
    this.wells = new BoxWells(field.reservoir, boxes, system, unknowns);
    this.guess = compileKernel(memory, 'guessBoxes', ['integer', 'real'], (count, share) =>
      forRange(0, count, (box) => {
        const block = readInteger(boxes.blocks, box);
        const [pressure, water] = PAIR.map((u) => read(values, [block, VALUE.width, u]));
        const [rise, wetting] = PAIR.map((u) => read(changes, [block, 2, u]).times(read(boxes.ends, box).times(share)));
        write(unknowns, [box, 2, 0], choppedPressure(pressure, rise, ATMOSPHERE));
        write(unknowns, [box, 2, 1], clamp(water.plus(wetting), 0, 1));
      }),
    );
    this.move = compileKernel(memory, 'moveBoxes', ['integer', 'real'], (count, fraction) =>
      forRange(0, count, (box) => {
        const [pressure, water] = PAIR.map((u) => read(remembered, [box, 2, u]));
        const [rise, wetting] = PAIR.map((u) => read(system.solution, [box, 2, u]).times(fraction.negated()));
        const chopped = clamp(wetting, -LARGEST_SATURATION_CHANGE, LARGEST_SATURATION_CHANGE);
        write(unknowns, [box, 2, 0], choppedPressure(pressure, rise, ATMOSPHERE));
        write(unknowns, [box, 2, 1], clamp(water.plus(chopped), 0, 1));
      }),
    );
    this.sumErrors = compileKernel(memory, 'sumBoxErrors', ['integer'], (count) => {
      const totals = Array.from(this.sums, () => realVariable());
      forRange(0, count, (node) => {
        const [water, oil] = PAIR.map((c) => read(system.residual, [node, 2, c]));
        for (const [k, term] of [water, oil, maximum(water.magnitude(), oil.magnitude())].entries())
          totals[k].add(term);
      });
      for (const [k, total] of totals.entries()) write(this.sums, k, total.get());
    });
    const compileKeep = (keepsValues: boolean): ((leafCount: number) => void) =>
      compileKernel(memory, 'keepLastBoxes', ['integer'], (count) =>
        forRange(0, count, (leaf) => {
          const [block, box] = [readInteger(mesh.leaves, leaf), readInteger(boxes.firstOfLeaf, [leaf, 1, 1]).minus(1)];
          const last = PAIR.map((u) => read(unknowns, [box, 2, u]));
          const kept = keepsValues ? [...last, ...field.propertiesAt(last).amounts] : [];
          for (const u of PAIR) write(changes, [block, 2, u], last[u].minus(read(values, [block, VALUE.width, u])));
          for (const [k, value] of kept.entries()) write(values, [block, VALUE.width, k], value);
        }),
      );
    this.keepChanges = compileKeep(false);
    this.keepValues = compileKeep(true);
  }

  /** Collective. Builds the mesh, and guesses its unknowns from a share of the field's changes. */
  prepare(share: number): void {
    const { field, boxes } = this;
    field.reservoir.rank.stopwatch.enter('regridding');
    if (field.buildMesh()) {
      boxes.build();
      const { wells } = boxes.linkEnds;
      this.system.reshape(boxes.nodeCount, boxes.from.subarray(0, wells), boxes.to.subarray(0, wells));
    }
    this.guess(boxes.count, share);
  }

  /** Collective. Without `massError` the solve is a rough one, to guide a finer mesh. */
  solve(timeStep: number, massError?: MassError): NewtonOutcome {
    const { system, boxes, field } = this;
    const { rank, domain, jacobian } = field.reservoir;
    const sums = new Reduction(system.communicator, this.sums);
    let [linearIterations, solves] = [0, 0];
    const result = solveNewton(
      {
        residualNorm: () => {
          this.equations.assemble(timeStep);
          rank.stopwatch.enter('wells');
          this.wells.assemble();
          rank.stopwatch.enter('update');
          if (!massError && solves === 0) system.gather(system.residual, this.firstResiduals);
          this.sumErrors(system.halo.owned);
          const totals = sums.reduce();
          const created = PAIR.map((c) => (totals[c] / jacobian.scales[c]) * timeStep);
          const mean = (totals[2] * timeStep) / domain.fieldPoreVolume / (massError ? MEAN_TOLERANCE : ROUGH_TOLERANCE);
          // Pressure answers to errors far below the tolerance, so even a good guess gets one correction.
          return Math.max(mean, massError?.(created) ?? 0, solves === 0 ? 2 : 0);
        },
        solve: (norm) => {
          this.wells.steer(() => this.equations.assemble(timeStep));
          const wanted = Math.min(LOOSEST_LINEAR_TOLERANCE, Math.max(TIGHTEST_LINEAR_TOLERANCE, 0.3 / norm));
          const { iterations, reason, relativeResidual } = system.solve(wanted);
          rank.stopwatch.enter('update');
          linearIterations += iterations;
          solves++;
          this.remembered.set(this.unknowns.subarray(0, 2 * boxes.count));
          return reason === 'converged' || relativeResidual < 0.5;
        },
        move: (fraction) => this.move(boxes.count, fraction),
      },
      RULE,
    );
    const failure = result.reason === 'converged' ? undefined : `Newton's method failed: ${describeNewtonStop(result)}`;
    return { iterations: result.iterations, linearIterations, failure };
  }

  /** Makes the solution the guess for another mesh, whose new leaves are of the given level. */
  keepAsGuess(level: number): void {
    this.field.reservoir.rank.stopwatch.enter('regridding');
    this.keepChanges(this.field.mesh.leafCount);
    this.field.complete('changes', level);
  }

  /** Ends the step, and gives the engine's cells and wells its result. */
  accept(): void {
    const { field } = this;
    field.reservoir.rank.stopwatch.enter('regridding');
    this.keepValues(field.mesh.leafCount);
    field.complete('changes');
    field.complete('values');
    this.wells.deliver();
  }
}

/** Collective. Chooses a step's mesh and solves on it. The first guess repeats a `share` of the last step's changes. */
export type AdaptiveStep = (timeStep: number, share: number, massError: MassError) => NewtonOutcome;
