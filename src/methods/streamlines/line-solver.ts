// Transport along one line, in time of flight: third-order ENO fluxes and Shu and Osher's Runge-Kutta method.
import {
  choose,
  clamp,
  forRange,
  type Integer,
  maximum,
  minimum,
  Real,
  realVariable,
  repeatWhile,
} from '../../../kernels/formula/index.js';
import type { Arena } from '../../parallel/memory.js';
import type { LineFluid } from './fluid.js';
import { Rows } from './rows.js';
import { difference, distance, nearerZero, scaled, sum, vectorVariable } from './vectors.js';

/** What leaves a node is kept as means over these parts of the step, for the lines that start from it. */
const WINDOWS = [0, 0.5, 0.8, 1];
const LENGTHS = WINDOWS.slice(1).map((end, w) => end - WINDOWS[w]);
const COURANT_NUMBER = 0.8;
/** Wave speeds say nothing of a phase that is not yet mobile, so a substep may also change a content only by this. */
const LARGEST_CHANGE = 0.15;
const MOST_SUBSTEPS = 10_000;
/** A node that is overfull by some share speeds up the flow out of it by this many times the share. */
const VOLUME_GAIN = 4;
/** Times the pressure solve's velocity. Lines along the edge of a finger may want more, but would swamp the others. */
const FASTEST = 5;
/** In time steps: waves get no further than this in time of flight, and beyond it the pressure solve's velocity holds. */
export const REACH = 5;
/** Nodes are numbered from here, from the downstream end, with two ghosts at each end. */
export const FIRST_NODE = 2;

/** The value at the downstream face of the third of five nodes, kept within its neighbours' so that none overshoots. */
function faceValue([a, b, c, d, e]: readonly Real[]): Real {
  const [behind, ahead] = [c.minus(b), d.minus(c)];
  const rise = (): Real[] => {
    const bend = ahead.minus(behind);
    const [step, limit] = choose(
      ahead.magnitude().below(behind.magnitude()),
      () => [ahead.times(0.5).minus(nearerZero(bend, e.minus(d).minus(ahead)).over(6)), ahead],
      () => [behind.times(0.5).plus(nearerZero(bend, behind.minus(b.minus(a))).over(3)), behind],
    );
    return [clamp(step, minimum(limit, 0), maximum(limit, 0))];
  };
  return c.plus(choose(behind.times(ahead).above(0), rise, () => [0])[0]);
}

type Field =
  'pace' | 'gain' | 'end' | 'content' | 'stage' | 'flux' | 'faces' | 'velocity' | 'push' | 'swelling' | 'passed';

export class LineSolver {
  /** Of what crosses a face: the flux, and where volumes change, the velocity over the pressure solve's. */
  private readonly passedWidth: number;
  /** Of the same for all the windows. */
  readonly stepWidth: number;
  /**
   * A node's `pace` is the inverse of its length in time, and `end` is the segment after its last. What has `passed` its
   * downstream face is by window; the first upstream ghost has what enters the line.
   */
  readonly nodes: Rows<Field>;

  constructor(
    arena: Arena,
    private readonly fluid: LineFluid,
    mostNodes: number,
  ) {
    const { width } = fluid;
    this.passedWidth = width + Number(fluid.changesVolume);
    this.stepWidth = LENGTHS.length * this.passedWidth;
    this.nodes = new Rows(arena, 'double', mostNodes, {
      ...{ pace: 1, gain: 1, end: 1, velocity: 1, push: 1, swelling: 1 },
      ...{ content: width, stage: width, flux: width, faces: width, passed: this.stepWidth },
    });
  }

  /** A formula: what passes throughout a step at a steady flux. */
  steady(flux: readonly Real[]): Real[] {
    return LENGTHS.flatMap(() => [...flux, Real.of(1)].slice(0, this.passedWidth));
  }

  /** A formula: the mean of what has passed, with these weights on the windows. */
  mean(passed: readonly Real[], weights: readonly Real[] = LENGTHS.map(Real.of)): Real[] {
    return weights.map((weight, w) => scaled(this.inWindow(passed, w), weight)).reduce(sum);
  }

  /** A formula: the mean over the first half of the step. */
  firstHalf(passed: readonly Real[]): Real[] {
    return this.inWindow(passed, 0);
  }

  /** A formula: takes the nodes before `ghost` through a time step. */
  solve(ghost: Integer, timeStep: Real): void {
    const { nodes, fluid } = this;
    const done = realVariable(0);
    const entering = nodes.get(ghost, 'passed');
    repeatWhile(
      () => done.get().below(1 - 1e-9),
      () => {
        const start = done.get();
        const left = Real.of(1).minus(start);
        const wanted = minimum(this.findPace(ghost, entering, start, timeStep).times(timeStep), MOST_SUBSTEPS);
        const share = left.over(Real.fromInteger(wanted.times(left).truncated().plus(1)));
        const overlaps = LENGTHS.map((_, w) =>
          maximum(minimum(start.plus(share), WINDOWS[w + 1]).minus(maximum(start, WINDOWS[w])), 0),
        );
        const inflow = this.mean(entering, scaled(overlaps, share.inverse())).slice(0, fluid.width);
        const weights = overlaps.map((overlap, w) => overlap.over(LENGTHS[w]));
        for (const stage of [0, 1, 2]) {
          if (stage > 0) this.findFluxes(ghost);
          this.takeStage(stage, ghost, inflow, share.times(timeStep), weights);
        }
        done.set(start.plus(share));
      },
    );
  }

  private inWindow(passed: readonly Real[], window: number): Real[] {
    return passed.slice(window * this.passedWidth, (window + 1) * this.passedWidth);
  }

  private downstream(ghost: Integer, body: (node: Integer) => void): void {
    forRange(FIRST_NODE, ghost, (count) => body(ghost.minus(count).plus(FIRST_NODE - 1)));
  }

  /** Finds the first stage's fluxes, and returns the stable number of substeps in a second. */
  private findPace(ghost: Integer, entering: readonly Real[], done: Real, timeStep: Real): Real {
    const { nodes, fluid } = this;
    const isNow = LENGTHS.map((_, w) => Real.fromInteger(done.below(WINDOWS[w + 1]).and(done.below(WINDOWS[w]).not())));
    const arriving = this.mean(entering, isNow);
    const [before, velocity] = [
      vectorVariable(arriving.slice(0, fluid.width)),
      realVariable(arriving[fluid.width] ?? 1),
    ];
    const fastest = realVariable();
    this.downstream(ghost, (node) => {
      const [content, pace] = [nodes.get(node, 'content'), nodes.one(node, 'pace')];
      fluid.refresh?.(node, content);
      const { flux: carried, speed, filling } = fluid.flowAt(node, content);
      if (fluid.changesVolume) velocity.set(this.correctVelocity(node, velocity.get(), filling, timeStep));
      const factor = fluid.changesVolume ? velocity.get() : 1;
      const flux = scaled(carried, factor);
      const waves = fluid.changesVolume
        ? maximum(speed.times(factor), VOLUME_GAIN).times(nodes.one(node, 'gain'))
        : speed;
      const limit = maximum(waves.over(COURANT_NUMBER), distance(flux, before.get()).over(LARGEST_CHANGE));
      fastest.set(maximum(fastest.get(), limit.times(pace)));
      nodes.set(node, { flux });
      before.set(flux);
    });
    const first = ghost.minus(1);
    const jumps = LENGTHS.map((_, w) =>
      distance(nodes.get(first, 'flux'), this.inWindow(entering, w)).times(
        Real.fromInteger(done.below(WINDOWS[w + 1])),
      ),
    );
    return maximum(fastest.get(), jumps.reduce(maximum).times(nodes.one(first, 'pace')).over(LARGEST_CHANGE));
  }

  /**
   * The explicit correction for volume change on mixing: what does not fit a node speeds up all that lies downstream.
   * The `swelling` learns the part that keeps coming, which would otherwise need a lasting excess to drive it.
   */
  private correctVelocity(node: Integer, upstream: Real, filling: Real, timeStep: Real): Real {
    const { nodes } = this;
    const reach = nodes.one(node, 'pace').times(timeStep).times(REACH);
    const inherited = upstream.minus(1).times(reach.over(reach.plus(1)));
    const push = filling.minus(1).times(VOLUME_GAIN);
    const velocity = clamp(inherited.plus(push).plus(nodes.one(node, 'swelling')).plus(1), 0, FASTEST);
    nodes.set(node, { velocity, push });
    return velocity;
  }

  private findFluxes(ghost: Integer): void {
    const { nodes, fluid } = this;
    forRange(FIRST_NODE, ghost, (node) => {
      const { flux } = fluid.flowAt(node, nodes.get(node, 'stage'));
      nodes.set(node, { flux: scaled(flux, fluid.changesVolume ? nodes.one(node, 'velocity') : 1) });
    });
  }

  /** Each stage starts from the substep's content, with a mean of the face fluxes so far. */
  private takeStage(
    stage: number,
    ghost: Integer,
    inflow: readonly Real[],
    substep: Real,
    weights: readonly Real[],
  ): void {
    const { nodes, fluid } = this;
    for (const k of [0, 1]) {
      nodes.set(ghost.plus(k), { flux: inflow });
      nodes.set(k, { flux: nodes.get(FIRST_NODE, 'flux') });
    }
    const entering = vectorVariable(inflow);
    this.downstream(ghost, (node) => {
      const stencil = [2, 1, 0, -1, -2].map((offset) => nodes.get(node.plus(offset), 'flux'));
      const faces = inflow.map((_, c) => faceValue(stencil.map((flux) => flux[c])));
      const total = stage === 0 ? faces : sum(nodes.get(node, 'faces'), scaled(faces, stage === 1 ? 1 : 4));
      const leaving = scaled(total, 1 / [1, 2, 6][stage]);
      const courant = nodes.one(node, 'pace').times(substep);
      const net = difference(entering.get(), scaled(leaving, fluid.changesVolume ? nodes.one(node, 'gain') : 1));
      const content = sum(nodes.get(node, 'content'), scaled(net, courant.times(stage === 1 ? 0.5 : 1)));
      entering.set(leaving);
      if (stage < 2) return nodes.set(node, { stage: content, faces: total });
      const passed = [...leaving, nodes.one(node, 'velocity')].slice(0, this.passedWidth);
      nodes.set(node, { content });
      nodes.add(
        node,
        'passed',
        weights.flatMap((weight) => scaled(passed, weight)),
      );
      // This rate damps the correction critically.
      if (fluid.changesVolume)
        nodes.add(node, 'swelling', [
          nodes
            .one(node, 'push')
            .times(courant)
            .times(VOLUME_GAIN / 4),
        ]);
    });
  }
}
