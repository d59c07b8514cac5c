// Incompressible pressure on all levels at once, by conjugate gradients and algebraic multigrid.
//
// Two fine cells beside one coarse cell are driven together, by their mean pressure (Losasso, Fedkiw and Osher, 2006).
// Driven each by its own, they would mistake a gradient along the interface for one across it. In the matrix that only
// weakens the link between the two, so it stays symmetric.
import {
  compileKernel,
  decrease,
  forRange,
  type Integer,
  increase,
  integerVariable,
  Real,
  read,
  readInteger,
  realVariable,
  repeatWhile,
  when,
  write,
  writeInteger,
} from '../../../../kernels/formula/index.js';
import { ConvergenceError } from '../../../common/convergence-error.js';
import { solverFactory } from '../../../linear/configure.js';
import type { LinearSolverOptions } from '../../../linear/options.js';
import { sumOverRanks } from '../../../parallel/collectives.js';
import type { Rank } from '../../../parallel/rank.js';
import { counter, either, lesser } from '../counting.js';
import type { Mesh } from '../mesh.js';
import { SharedSystem } from '../shared-system.js';

const OPTIONS: LinearSolverOptions = { method: 'cg', preconditioner: 'amg', maxIterations: 300 };

export class CompositePressure {
  /** Input, by block: the total mobility, and gravity times the density that it weighs. */
  readonly mobility: Float64Array;
  readonly weight: Float64Array;
  /** Input, by block: it gains `sources` less `leaks` times its pressure. */
  readonly sources: Float64Array;
  readonly leaks: Float64Array;
  /** By block: the first guess, and then the solution. */
  readonly pressure: Float64Array;
  /** Output, by block and axis: the volume rate in through its near side, for the finer block of each link. */
  readonly flows: Float64Array;
  private readonly system: SharedSystem;
  /** By link: the conductance in the matrix, and the flow from its first leaf. */
  private readonly conductances: Float32Array;
  private readonly linkFlows: Float64Array;
  /** For each two fine cells beside a coarse one: their links to it, and that from the first to the second. */
  private readonly pairs: Int32Array;
  private pairCount = 0;
  /** By link, its place in `flows`. */
  private readonly places: Int32Array;
  private readonly findPairs: (links: number) => number;
  private readonly findFlows: (links: number, pairs: number) => void;
  private readonly assemble: (owned: number, links: number) => number;
  private readonly correct: (leaves: number) => void;

  static async create(rank: Rank, mesh: Mesh): Promise<CompositePressure> {
    const cells = mesh.leaves.length;
    const system = new SharedSystem(rank, 1, { nodes: cells, links: 2 * cells }, OPTIONS, await solverFactory(OPTIONS));
    return new CompositePressure(mesh, system);
  }

  private constructor(
    private readonly mesh: Mesh,
    system: SharedSystem,
  ) {
    const { arena, count } = mesh.blocks;
    const { memory } = arena;
    const reals = (length: number): Float64Array => arena.zeros(Float64Array, length);
    this.system = system;
    [this.mobility, this.weight, this.sources, this.leaks, this.pressure] = [0, 1, 2, 3, 4].map(() => reals(count));
    this.flows = reals(2 * count);
    this.conductances = arena.reserve(Float32Array, mesh.from.length);
    this.linkFlows = arena.reserve(Float64Array, mesh.from.length);
    this.pairs = arena.reserve(Int32Array, 2 * mesh.from.length);
    this.places = arena.reserve(Int32Array, mesh.from.length);
    this.findPairs = compileKernel(memory, 'pairLinks', ['integer'], (links) => {
      const pairs = counter();
      forRange(0, links, (link) => this.placeLink(link, pairs.next));
      return Real.fromInteger(pairs.get());
    });
    this.findFlows = compileKernel(memory, 'compositeFlows', ['integer', 'integer'], (links, pairs) => {
      forRange(0, links, (link) => this.driveLink(link));
      forRange(0, pairs, (pair) => this.drivePair(pair));
    });
    this.assemble = compileKernel(memory, 'assembleComposite', ['integer', 'integer'], (owned, links) =>
      this.assembleFormula(owned, links),
    );
    this.correct = compileKernel(memory, 'correctPressure', ['integer'], (leaves) =>
      forRange(0, leaves, (leaf) =>
        decrease(this.pressure, readInteger(mesh.leaves, leaf), read(system.solution, leaf)),
      ),
    );
  }

  /** Collective. Follows the mesh, in which neighbours differ by a level at most. */
  reshape(): void {
    const { from, to, leafCount, linkCount } = this.mesh;
    this.system.reshape(leafCount, from.subarray(0, linkCount), to.subarray(0, linkCount));
    this.pairCount = this.findPairs(linkCount);
  }

  /** Collective. Until the norm of the cells' imbalances is below `tolerance`. Returns the iterations. */
  solve(tolerance: number): number {
    const { mesh, system } = this;
    this.findFlows(mesh.linkCount, this.pairCount);
    const squares = this.assemble(system.halo.owned, system.linksBefore(mesh.linkCount));
    const norm = Math.sqrt(sumOverRanks(system.communicator, [squares])[0]);
    if (norm <= tolerance) return 0;
    const { reason, iterations } = system.solve(tolerance / norm);
    if (reason !== 'converged') throw new ConvergenceError(`the pressure did not converge (${reason})`);
    this.correct(mesh.leafCount);
    this.findFlows(mesh.linkCount, this.pairCount);
    return iterations;
  }

  private placeLink(link: Integer, nextPair: () => Integer): void {
    const { from, to, sides, leaves, leafLevels, leafOf, blocks } = this.mesh;
    const [leaf, other, side] = [from, to, sides].map((list) => readInteger(list, link));
    const [block, level, axis] = [readInteger(leaves, leaf), readInteger(leafLevels, leaf), side.shiftedRight(1)];
    const { stride } = blocks.shapeOf(level);
    writeInteger(
      this.places,
      link,
      block
        .plus(side.and(1).times(either(axis, stride, 1)))
        .times(2)
        .plus(axis),
    );
    const along = block.plus(either(axis, 1, stride));
    const isSibling = readInteger(blocks.parent, along).equals(readInteger(blocks.parent, block));
    when(readInteger(leafLevels, other).below(level).and(isSibling), () => {
      const search = (start: Integer, first: Integer, second: Integer): Integer => {
        const at = integerVariable(start);
        repeatWhile(
          () => readInteger(from, at.get()).equals(first).and(readInteger(to, at.get()).equals(second)).not(),
          () => at.set(at.get().plus(1)),
        );
        return at.get();
      };
      // Links are in the order of their first leaves, and a leaf has at most four.
      const [sibling, pair] = [readInteger(leafOf, along), nextPair()];
      const links = [link, search(link, sibling, other), search(link.minus(lesser(link, 3)), leaf, sibling)];
      for (const [k, each] of links.entries()) writeInteger(this.pairs, [pair, 3, k], each);
    });
  }

  private keepFlow(link: Integer, flow: Real): void {
    write(this.linkFlows, link, flow);
    const sign = Real.fromInteger(readInteger(this.mesh.sides, link).and(1).times(2).minus(1));
    write(this.flows, readInteger(this.places, link), flow.times(sign));
  }

  private driveLink(link: Integer): void {
    const { mesh } = this;
    const ends = [mesh.from, mesh.to].map((leaves) => readInteger(mesh.leaves, readInteger(leaves, link)));
    const at = (array: Float64Array): Real[] => ends.map((block) => read(array, block));
    const [mobilities, weights, depths, pressures] = [this.mobility, this.weight, mesh.blocks.depth, this.pressure].map(
      at,
    );
    const mobility = mobilities[0].times(mobilities[1]).over(Real.sum(mobilities)).times(2);
    const conductance = mobility.times(read(mesh.transmissibility, link)).roundedToSingle();
    const head = Real.sum(weights).times(depths[0].minus(depths[1])).times(0.5);
    write(this.conductances, link, conductance);
    this.keepFlow(link, pressures[0].minus(pressures[1]).minus(head).times(conductance));
  }

  private drivePair(pair: Integer): void {
    const { conductances, linkFlows } = this;
    const links = [0, 1, 2].map((k) => readInteger(this.pairs, [pair, 3, k]));
    const [first, second, between] = links.map((link) => read(conductances, link));
    const flow = read(linkFlows, links[0]).plus(read(linkFlows, links[1]));
    const share = first.over(first.plus(second));
    this.keepFlow(links[0], flow.times(share));
    this.keepFlow(links[1], flow.minus(flow.times(share)));
    write(conductances, links[2], between.minus(second.times(share)));
  }

  /** Gives the sum of the squares of the owned residuals. */
  private assembleFormula(owned: Integer, links: Integer): Real {
    const { system, mesh } = this;
    const { residual, diagonal, offDiagonal } = system;
    forRange(0, owned, (node) => {
      const block = readInteger(mesh.leaves, readInteger(system.nodes, node));
      const leak = read(this.leaks, block);
      write(diagonal, node, leak);
      write(residual, node, leak.times(read(this.pressure, block)).minus(read(this.sources, block)));
    });
    system.forLinks(0, links, ({ link, from, to, fromEntry, toEntry }) => {
      const [conductance, flow] = [read(this.conductances, link), read(this.linkFlows, link)];
      increase(residual, from, flow);
      decrease(residual, to, flow);
      for (const node of [from, to]) increase(diagonal, node, conductance);
      for (const entry of [fromEntry, toEntry]) write(offDiagonal, entry, conductance.negated());
    });
    const squares = realVariable();
    forRange(0, owned, (node) => squares.add(read(residual, node).times(read(residual, node))));
    return squares.get();
  }
}
