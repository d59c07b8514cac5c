import { join } from 'node:path';
import type { CaseContext } from '../input/case-file/context.js';
import type { ReadOptions } from '../input/deck.js';
import type { DeckCase } from '../input/deck-case.js';
import type { GridDescription } from '../input/model/grid-description.js';
import type { Allocation, DrawnLine, StreamlineResults } from '../methods/streamlines/results.js';
import { type CornerGrid, cornerGrid, cornerStrides, firstCorner } from './corner-grid.js';
import { csvLine } from './csv.js';
import { writePieces } from './output-file.js';
import { protectInputs } from './protect-inputs.js';
import { unstructuredGrid } from './vtk-series.js';

/** NAME.allocation.csv, NAME.corrections.csv and NAME.streamlines.vtu. */
export class StreamlineFiles {
  private readonly paths: string[];
  private deck?: DeckCase;

  constructor(directory: string, { name, files }: CaseContext) {
    this.paths = ['allocation.csv', 'corrections.csv', 'streamlines.vtu'].map((ending) =>
      join(directory, `${name}.${ending}`),
    );
    protectInputs(files, this.paths);
  }

  /** The same reading, which also shows the deck to this writer. */
  watching({ amend }: ReadOptions): ReadOptions {
    return { describesGrid: true, amend: (deckCase, deck) => (this.deck = amend?.(deckCase, deck) ?? deckCase) };
  }

  write(results: unknown): void {
    const { allocations, corrections, lines } = results as StreamlineResults;
    const deck = this.deck as DeckCase;
    writePieces(this.paths[0], [allocationTable(deck, allocations)]);
    writePieces(this.paths[1], [correctionTable(deck, corrections)]);
    writePieces(this.paths[2], drawing(deck, lines));
  }
}

function allocationTable({ model, units }: DeckCase, allocations: readonly Allocation[]): string {
  const { time, reservoirRate } = units;
  const totals = new Map<string, number>();
  const keysOf = ({ time, injector, producer }: Allocation): string[] => [
    `${time} to ${producer}`,
    `${time} from ${injector}`,
  ];
  for (const pair of allocations) for (const key of keysOf(pair)) totals.set(key, (totals.get(key) ?? 0) + pair.rate);
  const rows = allocations.map((pair) => [
    pair.time / time.toSI,
    ...[pair.injector, pair.producer].map((well) => model.schedule.wellNames[well] ?? ''),
    ...[reservoirRate.toSI, ...keysOf(pair).map((key) => totals.get(key) ?? 1)].map((whole) =>
      Number((pair.rate / whole).toPrecision(6)),
    ),
  ]);
  const headings = [
    `time (${time.label})`,
    'injector',
    'producer',
    `rate (${reservoirRate.label})`,
    'share of producer',
    'share of injector',
  ];
  return [headings, ...rows].map(csvLine).join('');
}

function correctionTable({ units: { time } }: DeckCase, corrections: StreamlineResults['corrections']): string {
  const rows = corrections.map(([end, share]) => [end / time.toSI, Number(share.toPrecision(3))]);
  return [[`time (${time.label})`, 'correction over the flow through wells'], ...rows].map(csvLine).join('');
}

/** The x, y and height of a point of a cell's unit cube. */
function pointIn({ dimensions, pillars, depths }: CornerGrid, place: number, within: Float32Array): number[] {
  const [nx, ny] = dimensions;
  const [i, j, k] = [place % nx, Math.floor(place / nx) % ny, Math.floor(place / (nx * ny))];
  const [, row, layer] = cornerStrides(dimensions);
  const point = [0, 0, 0];
  for (let side = 0; side < 4; side++) {
    const [di, dj] = [side & 1, side >> 1];
    const weight = (di ? within[0] : 1 - within[0]) * (dj ? within[1] : 1 - within[1]);
    const corner = firstCorner(dimensions, i, j, k) + di + dj * row;
    const depth = depths[corner] + within[2] * (depths[corner + layer] - depths[corner]);
    const top = 6 * (i + di + (nx + 1) * (j + dj));
    const along = (depth - pillars[top + 2]) / (pillars[top + 5] - pillars[top + 2] || Infinity);
    for (const axis of [0, 1])
      point[axis] += weight * (pillars[top + axis] + along * (pillars[top + 3 + axis] - pillars[top + axis]));
    point[2] -= weight * depth;
  }
  return point;
}

function drawing({ model, units, cellOutput }: DeckCase, lines: readonly DrawnLine[]): (string | Uint8Array)[] {
  const grid = cornerGrid(cellOutput.description as GridDescription, model.grid.dimensions, units.length.toSI);
  let count = 0;
  const ends = Int32Array.from(lines, ({ places }) => (count += places.length));
  const [points, times] = [new Float64Array(3 * count), new Float32Array(count)];
  for (const [line, { places, positions, timesOfFlight }] of lines.entries()) {
    const first = ends[line] - places.length;
    for (const [k, place] of places.entries()) {
      points.set(pointIn(grid, place, positions.subarray(3 * k)), 3 * (first + k));
      times[first + k] = timesOfFlight[k] / units.time.toSI;
    }
  }
  const cellData = (['injector', 'producer'] as const).map((end) => ({
    name: end.toUpperCase(),
    values: Int32Array.from(lines, (line) => line[end] + 1),
  }));
  const mesh = { shape: 'line', points, corners: new Int32Array(count).map((_, point) => point), ends } as const;
  return unstructuredGrid({ mesh, cellData, pointData: [{ name: 'TOF', values: times }] });
}
