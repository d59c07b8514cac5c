// Backward Euler on boxes of space and time, with the engine's fluids and fluxes. Equations are mean rates over the step.
import {
  compileKernel,
  DualRecords,
  decrease,
  forRange,
  type Integer,
  increase,
  type Real,
  read,
  readInteger,
  write,
  writeAndOffset,
} from '../../../../kernels/formula/index.js';
import { lowerBound } from '../../../parallel/halo.js';
import { flatten, fluxes, unflatten } from '../../../reservoir/fluxes.js';
import { pressureWeights } from '../../../reservoir/pressure-weights.js';
import { LEAST_COMPRESSIBILITY } from '../../../reservoir/rock.js';
import type { SharedSystem } from '../shared-system.js';
import type { Boxes } from './boxes.js';
import { type Field, VALUE } from './field.js';

const PAIR = [0, 1];

export class BoxEquations {
  /** Of each local box: its rates of gain if it started empty, and then its phases. */
  private readonly records: DualRecords;
  private readonly accumulate: (start: number, end: number, inverseTimeStep: number) => void;
  private readonly addFluxes: (end: number) => void;
  private readonly addEarlierBoxes: (start: number, end: number) => void;
  private readonly addOldAmounts: (start: number, end: number, first: number, inverseTimeStep: number) => void;

  constructor(
    private readonly field: Field,
    private readonly boxes: Boxes,
    private readonly system: SharedSystem,
    private readonly unknowns: Float64Array,
  ) {
    const { arena, poreVolume } = field.blocks;
    const { memory } = arena;
    const { residual, diagonal, offDiagonal } = system;
    const records = new DualRecords((width) => arena.reserve(Float64Array, width * boxes.capacity.nodes));
    const block = (rates: readonly Real[], first: number): Real[] =>
      PAIR.flatMap((u) => rates.map((rate) => rate.derivative(first + u)));
    this.records = records;
    this.accumulate = compileKernel(memory, 'accumulateBoxes', ['integer', 'integer', 'real'], (start, end, rate) =>
      forRange(start, end, (node) => this.startEquations(node, rate)),
    );
    this.addFluxes = compileKernel(memory, 'addBoxFluxes', ['integer'], (end) =>
      system.forLinks(0, end, ({ link, from, to, fromEntry, toEntry }) => {
        const [transmissibility, halfHead] = PAIR.map((k) => read(boxes.faces, [link, 2, k]));
        const rates = fluxes(
          (node) => unflatten(records.read(node).slice(2), 2),
          [from, to],
          transmissibility,
          halfHead,
        );
        for (const c of PAIR) {
          increase(residual, [from, 2, c], rates[c]);
          decrease(residual, [to, 2, c], rates[c]);
        }
        writeAndOffset(block(rates, 0), -1, [offDiagonal, toEntry], [diagonal, from]);
        writeAndOffset(block(rates, 2), 1, [offDiagonal, fromEntry], [diagonal, to]);
      }),
    );
    this.addEarlierBoxes = compileKernel(memory, 'addEarlierBoxes', ['integer', 'integer'], (start, end) =>
      system.forLinks(start, end, ({ from, to, toEntry }) => {
        const gains = records.read(from).slice(0, 2);
        for (const c of PAIR) decrease(residual, [to, 2, c], gains[c]);
        for (const [k, slope] of block(gains, 0).entries()) write(offDiagonal, [toEntry, 4, k], slope.negated());
      }),
    );
    const signature = ['integer', 'integer', 'integer', 'real'] as const;
    this.addOldAmounts = compileKernel(memory, 'addOldAmounts', signature, (start, end, first, rate) =>
      forRange(start, end, (leaf) => {
        const [at, node] = [readInteger(field.mesh.leaves, leaf), readInteger(boxes.firstOfLeaf, leaf).minus(first)];
        for (const c of PAIR) {
          const amount = read(field.values, [at, VALUE.width, VALUE.amounts + c]).times(read(poreVolume, at));
          decrease(residual, [node, 2, c], amount.times(read(field.reservoir.jacobian.scales, c)).times(rate));
        }
      }),
    );
  }

  /** All but the wells' terms. */
  assemble(timeStep: number): void {
    const { system, boxes } = this;
    const { first, owned, ghosts } = system.halo;
    const { stopwatch } = this.field.reservoir.rank;
    stopwatch.enter('properties');
    this.accumulate(0, Math.min(owned, boxes.count - first), 1 / timeStep);
    this.accumulate(owned, owned + lowerBound(ghosts, boxes.count), 1 / timeStep);
    const firstOfLeaf = boxes.firstOfLeaf.subarray(0, this.field.mesh.leafCount);
    this.addOldAmounts(lowerBound(firstOfLeaf, first), lowerBound(firstOfLeaf, first + owned), first, 1 / timeStep);
    stopwatch.enter('fluxes');
    const faces = system.linksBefore(boxes.linkEnds.faces);
    this.addFluxes(faces);
    this.addEarlierBoxes(faces, system.linksBefore(boxes.linkEnds.time));
  }

  private startEquations(node: Integer, inverseTimeStep: Real): void {
    const { field, system } = this;
    const box = readInteger(system.nodes, node);
    const volume = read(field.blocks.poreVolume, readInteger(this.boxes.blocks, box));
    const properties = field.propertiesAt(PAIR.map((u) => read(this.unknowns, [box, 2, u]).asUnknown(u)));
    const scales = PAIR.map((c) => read(field.reservoir.jacobian.scales, c));
    const scaled = (values: readonly Real[]): Real[] => values.map((value, c) => value.times(scales[c]));
    const amounts = scaled(properties.amounts);
    const gains = amounts.map((amount) => amount.times(volume.times(inverseTimeStep)));
    const phases = properties.phases.map((phase) => ({ ...phase, mobilities: scaled(phase.mobilities) }));
    this.records.write(node, [...gains, ...flatten(phases)]);
    const weights = pressureWeights(amounts, properties.poreVolume);
    for (const c of PAIR) {
      write(system.residual, [node, 2, c], gains[c]);
      write(system.pressureWeights, [node, 2, c], weights[c]);
      write(system.diagonal, [node, 4, c], gains[c].derivative(0).plus(gains[c].value.times(LEAST_COMPRESSIBILITY)));
      write(system.diagonal, [node, 4, 2 + c], gains[c].derivative(1));
    }
  }
}
