import { activeCellLookup, type CellGrid } from '../../partition/cells.js';
import { escapeMarkup } from './markup.js';
import { writeWholeFile } from './output-file.js';

/** Pixels along the grid's longest side, and the fewest along any side. */
const LONGEST = 400;
const SHORTEST = 40;
const GAP = 24;
const HEADING = 44;
const PANELS_ACROSS = 3;

/** One partition, drawn. */
export interface Panel {
  readonly width: number;
  readonly height: number;
  readonly svg: string;
}

/** The parts from above, with vertical sections through the middle below and to the right, in cell coordinates. */
export function drawPartition(grid: CellGrid, partOf: Int32Array, title: string): Panel {
  const [nx, ny, nz] = grid.dimensions;
  const lookup = activeCellLookup(grid);
  const partAt = (i: number, j: number, k: number) => {
    const place = i + nx * (j + ny * k);
    const cell = lookup ? lookup[place] : place;
    return cell < 0 ? -1 : partOf[cell];
  };
  const topPart = (i: number, j: number) => {
    for (let k = 0; k < nz; k++) if (partAt(i, j, k) >= 0) return partAt(i, j, k);
    return -1;
  };
  const [i, j, k] = grid.dimensions.map((cells) => ({
    cells,
    pixels: Math.max(SHORTEST, Math.round((LONGEST * cells) / Math.max(nx, ny, nz))),
  }));
  const [right, below] = [Math.max(i.pixels, 80) + GAP, HEADING + j.pixels + GAP];
  const svg = [
    `<text y="18" font-size="15" font-weight="bold">${escapeMarkup(title)}</text>`,
    view('top: i \u2192, j \u2193', 0, HEADING, i, j, topPart),
    view(`i = ${(nx >> 1) + 1}: k \u2192`, right, HEADING, k, j, (layer, row) => partAt(nx >> 1, row, layer)),
    view(`j = ${(ny >> 1) + 1}: k \u2193`, 0, below, i, k, (row, layer) => partAt(row, ny >> 1, layer)),
  ].join('\n');
  return { width: Math.max(right + Math.max(k.pixels, 80), 9 * title.length), height: below + k.pixels, svg };
}

export function writeDrawing(path: string, panels: readonly Panel[]): void {
  const stepX = Math.max(...panels.map(({ width }) => width)) + GAP;
  const stepY = Math.max(...panels.map(({ height }) => height)) + GAP;
  const width = GAP + stepX * Math.min(panels.length, PANELS_ACROSS);
  const height = GAP + stepY * Math.ceil(panels.length / PANELS_ACROSS);
  const groups = panels.map(({ svg }, index) => {
    const corner = [GAP + stepX * (index % PANELS_ACROSS), GAP + stepY * Math.floor(index / PANELS_ACROSS)];
    return `<g transform="translate(${corner})">\n${svg}\n</g>`;
  });
  const size = `width="${width}" height="${height}"`;
  writeWholeFile(
    path,
    `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11">\n` +
      `<rect ${size} fill="white"/>\n${groups.join('\n')}\n</svg>\n`,
  );
}

interface Side {
  readonly cells: number;
  readonly pixels: number;
}

/** A plane of cells as one path for each part, with lines between parts. Cells below a pixel are sampled. */
function view(label: string, x: number, y: number, across: Side, down: Side, partAt: (u: number, v: number) => number) {
  const [columns, rows] = [across, down].map(({ cells, pixels }) => Math.min(cells, pixels));
  const sample = (column: number, row: number) =>
    column < 0 || row < 0 || column >= columns || row >= rows
      ? -1
      : partAt(Math.floor(((column + 0.5) * across.cells) / columns), Math.floor(((row + 0.5) * down.cells) / rows));
  const left = (column: number) => x + Math.round((column * across.pixels) / columns);
  const top = (row: number) => y + Math.round((row * down.pixels) / rows);
  const areas = new Map<number, string>();
  let borders = '';
  for (let row = 0; row <= rows; row++) {
    for (let column = 0, runStart = 0; column <= columns; column++) {
      const [part, before] = [sample(column, row), sample(column - 1, row)];
      if (part !== sample(column, row - 1)) borders += `M${left(column)} ${top(row)}H${left(column + 1)}`;
      if (part === before) continue;
      const side = `M${left(column)} ${top(row)}V${top(row + 1)}`;
      borders += side;
      if (before >= 0) areas.set(before, `${areas.get(before) ?? ''}${side}H${left(runStart)}V${top(row)}z`);
      runStart = column;
    }
  }
  return [
    `<text x="${x}" y="${y - 5}">${label}</text>`,
    ...Array.from(
      areas,
      ([part, outline]) => `<path fill="${colour(part)}" d="${outline}"><title>part ${part}</title></path>`,
    ),
    `<path fill="none" stroke="#222" stroke-width="0.7" d="${borders}"/>`,
  ].join('\n');
}

/** Steps of the golden angle keep parts with near numbers far apart in hue. */
const colour = (part: number) => `hsl(${Math.round(210 + part * 137.508) % 360},60%,${[62, 76, 50][part % 3]}%)`;
