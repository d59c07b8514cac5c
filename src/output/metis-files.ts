import type { CellGrid, Goal } from '../../partition/cells.js';
import { buildGraph, wholeWeights } from '../../partition/graph/graph.js';
import { OutputFile } from './output-file.js';

export function writePartFile(path: string, partOf: Int32Array): void {
  writeLines(path, partOf.length, (cell) => partOf[cell]);
}

/** The input of `gpmetis`: a header, then a line for each active cell with its neighbours, counted from 1. */
export function writeGraphFile(path: string, grid: CellGrid, goal: Pick<Goal, 'cellWeights' | 'edgeWeights'>): void {
  const { size, offsets, neighbours, edgeWeights, vertexWeights } = buildGraph(grid, goal);
  const cellWeights = goal.cellWeights && wholeWeights(vertexWeights);
  const weighEdges = goal.edgeWeights === 'transmissibility';
  const format = cellWeights || weighEdges ? ` 0${cellWeights ? 1 : 0}${weighEdges ? 1 : 0}` : '';
  const cellLine = (cell: number) => {
    const items = cellWeights ? [cellWeights[cell]] : [];
    for (let edge = offsets[cell]; edge < offsets[cell + 1]; edge++) {
      items.push(neighbours[edge] + 1);
      if (weighEdges) items.push(edgeWeights[edge]);
    }
    return items.join(' ');
  };
  writeLines(path, size + 1, (line) => (line === 0 ? `${size} ${neighbours.length / 2}${format}` : cellLine(line - 1)));
}

function writeLines(path: string, count: number, lineAt: (index: number) => string | number): void {
  const file = new OutputFile(path);
  try {
    let piece = '';
    for (let index = 0; index < count; index++) {
      piece += `${lineAt(index)}\n`;
      if (piece.length < 2 ** 16 && index < count - 1) continue;
      file.append(piece);
      piece = '';
    }
  } finally {
    file.close();
  }
}
