import type { Dimensions } from '../../grid/geometry.js';
import { cellLocation } from '../../grid/grid.js';
import type { Location } from '../problems.js';
import type { DeckRecord } from '../syntax/record.js';

/** The first and last i, then j, then k, counted from 1. */
export type Box = readonly number[];

export const boxSize = (box: Box): number => (box[1] - box[0] + 1) * (box[3] - box[2] + 1) * (box[5] - box[4] + 1);

/** Named arrays over the whole box of cells, in SI units; NaN marks a cell that has been given no value. */
export class CellArrays {
  readonly cellCount: number;
  readonly wholeBox: Box;
  /** The cells that array keywords fill. */
  box: Box;
  readonly values = new Map<string, Float64Array>();
  /** Where each array was last changed. */
  readonly origins = new Map<string, Location>();

  constructor(readonly dimensions: Dimensions) {
    this.cellCount = dimensions[0] * dimensions[1] * dimensions[2];
    this.wholeBox = dimensions.flatMap((count) => [1, count]);
    this.box = this.wholeBox;
  }

  resetBox(): void {
    this.box = this.wholeBox;
  }

  /** Six items from `firstItem` on. */
  readBox(record: DeckRecord, firstItem: number, fallback: Box): Box {
    const box: number[] = [];
    for (let bound = 0; bound < 6; bound++) {
      const lowest = bound % 2 ? box[bound - 1] : 1;
      box.push(record.integer(firstItem + bound, lowest, this.dimensions[bound >> 1], fallback[bound]));
    }
    return box;
  }

  /** Also passes each cell's place within the box. */
  forEachCell(box: Box, visit: (cell: number, place: number) => void): void {
    let place = 0;
    for (let k = box[4]; k <= box[5]; k++) {
      for (let j = box[2]; j <= box[3]; j++) {
        const last = this.cellAt(box[1], j, k);
        for (let cell = this.cellAt(box[0], j, k); cell <= last; cell++) visit(cell, place++);
      }
    }
  }

  /** From indices counted from 1. */
  cellAt(i: number, j: number, k: number): number {
    return i - 1 + this.dimensions[0] * (j - 1 + this.dimensions[1] * (k - 1));
  }

  /** Three items from `firstItem` on. */
  readCell(record: DeckRecord, firstItem: number): number {
    const [i, j, k] = this.dimensions.map((count, axis) => record.integer(firstItem + axis, 1, count));
    return this.cellAt(i, j, k);
  }

  describe(cell: number): string {
    return `(${cellLocation(this, cell).join(', ')})`;
  }
}
