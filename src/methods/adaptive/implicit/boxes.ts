// The nodes of a time step's equations: each leaf of the mesh, and each well, at each of its own substeps.
import {
  compileKernel,
  forRange,
  type Integer,
  Real,
  read,
  readInteger,
  when,
  write,
  writeInteger,
} from '../../../../kernels/formula/index.js';
import { sumOf } from '../../../common/arithmetic.js';
import { counter } from '../counting.js';
import type { Field } from './field.js';

/** Links come in three runs: across faces, from a box to the next in time, and from a well's cells to the well. */
export class Boxes {
  /** By leaf, and one more. A leaf's boxes follow each other in time. */
  readonly firstOfLeaf: Int32Array;
  /** By box. */
  readonly blocks: Int32Array;
  /** By box: the share of the step that has passed at its end. */
  readonly ends: Float64Array;
  count = 0;
  /** With the wells'. */
  nodeCount = 0;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** By link across a face: the transmissibility times the share of the step that it lasts, and the half head. */
  readonly faces: Float64Array;
  /** Where each run of links ends. */
  linkEnds = { faces: 0, time: 0, wells: 0 };
  readonly capacity: { readonly nodes: number; readonly links: number };
  /** Those of the finest level, and so of the wells. */
  readonly mostSubsteps: number;
  /** Each gives where its list now ends. */
  private readonly listBoxes: (leafCount: number) => number;
  private readonly linkFaces: (meshLinks: number) => number;
  private readonly linkInTime: (boxCount: number, firstLink: number) => number;

  /** `substeps` are by level, and each divides the next. */
  constructor(
    private readonly field: Field,
    substeps: readonly number[],
  ) {
    const { arena, finest } = field.blocks;
    const { wells } = field.reservoir.domain.subdomain;
    const cells = finest.blocks.length;
    const most = substeps[substeps.length - 1];
    const connections = sumOf(wells, ({ nodeOfCell }) => nodeOfCell.size);
    this.mostSubsteps = most;
    this.capacity = { nodes: most * (cells + wells.length), links: most * (3 * cells + connections) - cells };
    this.firstOfLeaf = arena.reserve(Int32Array, cells + 1);
    this.blocks = arena.reserve(Int32Array, most * cells);
    this.ends = arena.reserve(Float64Array, most * cells);
    this.from = arena.reserve(Int32Array, this.capacity.links);
    this.to = arena.reserve(Int32Array, this.capacity.links);
    this.faces = arena.reserve(Float64Array, 4 * most * cells);
    const byLevel = arena.copy(Int32Array, substeps);
    const substepsOf = (leaf: Integer): Integer => readInteger(byLevel, readInteger(field.mesh.leafLevels, leaf));
    this.listBoxes = compileKernel(arena.memory, 'listBoxes', ['integer'], (leafCount) => {
      const boxes = counter();
      forRange(0, leafCount, (leaf) => {
        writeInteger(this.firstOfLeaf, leaf, boxes.get());
        forRange(0, substepsOf(leaf), (k) => {
          const box = boxes.next();
          writeInteger(this.blocks, box, readInteger(field.mesh.leaves, leaf));
          write(this.ends, box, Real.fromInteger(k.plus(1)).over(Real.fromInteger(substepsOf(leaf))));
        });
      });
      return Real.fromInteger(boxes.get());
    });
    this.linkFaces = compileKernel(arena.memory, 'linkFaces', ['integer'], (meshLinks) => {
      const links = counter();
      forRange(0, meshLinks, (link) => this.splitInTime(link, substepsOf, links.next));
      return Real.fromInteger(links.get());
    });
    this.linkInTime = compileKernel(arena.memory, 'linkInTime', ['integer', 'integer'], (boxCount, firstLink) => {
      const links = counter(firstLink);
      forRange(0, boxCount, (box) =>
        when(read(this.ends, box).below(1), () => this.join(links.next(), box, box.plus(1))),
      );
      return Real.fromInteger(links.get());
    });
  }

  /** For one of the engine's cells that is a leaf. */
  ofCell(cell: number, substep: number): number {
    return this.firstOfLeaf[this.field.mesh.leafOf[this.field.blockOfCell[cell]]] + substep;
  }

  /** `well` counts the subdomain's wells. */
  ofWell(well: number, substep: number): number {
    return this.count + well * this.mostSubsteps + substep;
  }

  /** Follows the field's mesh. */
  build(): void {
    const { from, to, mostSubsteps } = this;
    const { leafCount, linkCount } = this.field.mesh;
    const { wells } = this.field.reservoir.domain.subdomain;
    this.count = this.firstOfLeaf[leafCount] = this.listBoxes(leafCount);
    this.nodeCount = this.count + wells.length * mostSubsteps;
    const faces = this.linkFaces(linkCount);
    const time = this.linkInTime(this.count, faces);
    let link = time;
    for (const [well, { nodeOfCell }] of wells.entries()) {
      for (const cell of nodeOfCell.values()) {
        for (let substep = 0; substep < mostSubsteps; substep++) {
          from[link] = this.ofCell(cell, substep);
          to[link++] = this.ofWell(well, substep);
        }
      }
    }
    this.linkEnds = { faces, time, wells: link };
  }

  /** Each box of the finer leaf has a flux of its own, with the box of the coarser one that lasts through it. */
  private splitInTime(meshLink: Integer, substepsOf: (leaf: Integer) => Integer, nextLink: () => Integer): void {
    const { mesh, blocks, reservoir } = this.field;
    const leaves = [mesh.from, mesh.to].map((ends) => readInteger(ends, meshLink));
    const [fine, coarse] = leaves.map((leaf) => readInteger(this.firstOfLeaf, leaf));
    const depths = leaves.map((leaf) => read(blocks.depth, readInteger(mesh.leaves, leaf)));
    const halfHead = depths[0].minus(depths[1]).times(reservoir.domain.subdomain.gravity / 2);
    const share = Real.fromInteger(substepsOf(leaves[0])).inverse();
    const pace = Real.fromInteger(substepsOf(leaves[1])).times(share);
    forRange(0, substepsOf(leaves[0]), (k) => {
      const link = nextLink();
      this.join(link, fine.plus(k), coarse.plus(Real.fromInteger(k).times(pace).truncated()));
      write(this.faces, [link, 2, 0], read(mesh.transmissibility, meshLink).times(share));
      write(this.faces, [link, 2, 1], halfHead);
    });
  }

  private join(link: Integer, from: Integer, to: Integer): void {
    writeInteger(this.from, link, from);
    writeInteger(this.to, link, to);
  }
}
