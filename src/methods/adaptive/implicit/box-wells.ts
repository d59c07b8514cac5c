// The engine's wells at each substep: they are solved on the engine's cells, and their terms copied to the boxes' equations.
import { findEntry } from '../../../linear/pattern.js';
import type { Reservoir } from '../../../reservoir/reservoir.js';
import type { SharedSystem } from '../shared-system.js';
import type { Boxes } from './boxes.js';

export class BoxWells {
  /** For each well, its mean net rates over the step, scaled like the equations. */
  private readonly meanRates: Float64Array[];
  private readonly cells: number[];
  /** By substep and well: whether it flowed at the last assembly, and at the last linear solve. */
  private readonly flows: Uint8Array;
  private readonly flowed: Uint8Array;

  constructor(
    private readonly reservoir: Reservoir,
    private readonly boxes: Boxes,
    private readonly system: SharedSystem,
    private readonly unknowns: Float64Array,
  ) {
    const { wells } = reservoir.wells;
    this.meanRates = wells.map(() => new Float64Array(2));
    this.flows = new Uint8Array(boxes.mostSubsteps * wells.length);
    this.flowed = this.flows.slice();
    this.cells = [...new Set(wells.flatMap(({ place }) => [...place.nodeOfCell.values()]))];
  }

  /** Before a linear solve. A well that has just closed is to be steered, so the equations are assembled again. */
  steer(assembleBoxes: () => void): void {
    if (this.flowed.some((flowed, k) => flowed > this.flows[k])) {
      assembleBoxes();
      this.assemble(true);
    }
    this.flowed.set(this.flows);
  }

  assemble(steers = false): void {
    const { boxes, unknowns, system, meanRates } = this;
    const { cells, jacobian, wells } = this.reservoir;
    const share = 1 / boxes.mostSubsteps;
    for (const rates of meanRates) rates.fill(0);
    for (let substep = 0; substep < boxes.mostSubsteps; substep++) {
      for (const cell of this.cells) {
        const box = boxes.ofCell(cell, substep);
        for (let k = 0; k < 2; k++) cells.state[2 * cell + k] = unknowns[2 * box + k];
        jacobian.residual.fill(0, 2 * cell, 2 * cell + 2);
        jacobian.matrix.diagonal.fill(0, 4 * cell, 4 * cell + 4);
      }
      wells.assemble();
      for (let well = 0, k = substep * meanRates.length; well < meanRates.length; well++, k++) {
        this.flows[k] = Number(!wells.wells[well].wellbore.isClosed);
        if (steers) wells.wells[well].steer(this.flowed[k] === 1);
      }
      for (const cell of this.cells) this.addRow(cell, boxes.ofCell(cell, substep), share);
      for (let well = 0; well < meanRates.length; well++) {
        const { place, isActive, wellbore } = wells.wells[well];
        const node = boxes.ofWell(well, substep);
        const row = node - system.halo.first;
        if (this.owns(node)) {
          system.residual.fill(0, 2 * row, 2 * row + 2);
          system.diagonal.fill(0, 4 * row, 4 * row + 4);
          for (let c = 0; c < 2; c++)
            system.pressureWeights[2 * row + c] = jacobian.pressureWeights[2 * place.node + c];
        }
        this.addRow(place.node, node, share);
        for (const cell of place.nodeOfCell.values()) {
          this.copyBlock(cell, place.node, boxes.ofCell(cell, substep), node, isActive ? share : 0);
          this.copyBlock(place.node, cell, node, boxes.ofCell(cell, substep), isActive ? share : 0);
        }
        for (let k = 2 * wellbore.start; k < 2 * wellbore.end; k++)
          meanRates[well][k % 2] += share * wells.kernels.rates[k];
      }
    }
  }

  /** Makes the wells report their means over the step. */
  deliver(): void {
    const { wells } = this.reservoir.wells;
    // One that closed within the step has still flowed, and a closed well would report nothing.
    for (const [k, flows] of this.flows.entries()) if (flows) wells[k % wells.length].wellbore.isClosed = false;
    for (const [index, well] of wells.entries()) well.deliver(this.meanRates[index]);
  }

  private owns(node: number): boolean {
    const { first, owned } = this.system.halo;
    return node >= first && node < first + owned;
  }

  private addRow(engineRow: number, node: number, share: number): void {
    if (!this.owns(node)) return;
    const { system } = this;
    const { residual, matrix } = this.reservoir.jacobian;
    const row = node - system.halo.first;
    for (let c = 0; c < 2; c++) system.residual[2 * row + c] += share * residual[2 * engineRow + c];
    for (let k = 0; k < 4; k++) system.diagonal[4 * row + k] += share * matrix.diagonal[4 * engineRow + k];
  }

  private copyBlock(engineRow: number, engineColumn: number, row: number, column: number, share: number): void {
    if (!this.owns(row)) return;
    const { system } = this;
    const { lower, upper } = this.reservoir.jacobian.matrix;
    const triangle = engineColumn < engineRow ? lower : upper;
    const source = findEntry(triangle, engineRow, engineColumn);
    const target = system.entryOf(system.halo.localNumber(row), system.halo.localNumber(column));
    for (let k = 0; k < 4; k++) system.offDiagonal[4 * target + k] = share * triangle.values[4 * source + k];
  }
}
