import type { Arena } from '../parallel/memory.js';
import type { Pattern } from './block-matrix.js';

/**
 * The two triangles of a rank's rows, each row by ascending column, from pairs of local numbers in any order. Repeats,
 * the diagonal and ghosts' rows are left out. With `symmetric`, each pair also stands for its transpose.
 */
export function buildPattern(
  arena: Arena,
  rowCount: number,
  rows: Int32Array,
  columns: Int32Array,
  symmetric = false,
): { lower: Pattern; upper: Pattern } {
  const triangle = (sign: number): Pattern => {
    const cursors = new Int32Array(rowCount + 1);
    const pass = (from: Int32Array, to: Int32Array, placed?: Int32Array): void => {
      for (let i = 0; i < from.length; i++) {
        const row = from[i];
        if (row >= rowCount || (to[i] - row) * sign <= 0) continue;
        if (placed) placed[--cursors[row]] = to[i];
        else cursors[row]++;
      }
    };
    pass(rows, columns);
    if (symmetric) pass(columns, rows);
    for (let row = 0; row < rowCount; row++) cursors[row + 1] += cursors[row];
    const placed = arena.reserve(Int32Array, cursors[rowCount]);
    pass(rows, columns, placed);
    if (symmetric) pass(columns, rows, placed);
    return sortRows(arena.copy(Int32Array, cursors), placed);
  };
  return { lower: triangle(-1), upper: triangle(1) };
}

function sortRows(starts: Int32Array, columns: Int32Array): Pattern {
  let count = 0;
  for (let row = 0, start = 0; row + 1 < starts.length; row++) {
    const end = starts[row + 1];
    if (end - start > 32) columns.subarray(start, end).sort();
    for (let entry = start + 1; entry < end; entry++) {
      const column = columns[entry];
      let at = entry;
      for (; at > start && columns[at - 1] > column; at--) columns[at] = columns[at - 1];
      columns[at] = column;
    }
    const first = count;
    for (let entry = start; entry < end; entry++) {
      if (count === first || columns[entry] !== columns[count - 1]) columns[count++] = columns[entry];
    }
    starts[row + 1] = count;
    start = end;
  }
  return { starts, columns: columns.subarray(0, count) };
}

/** In a pattern from `buildPattern`; -1 if absent. */
export function findEntry({ starts, columns }: Pattern, row: number, column: number): number {
  let low = starts[row];
  for (let high = starts[row + 1]; low < high; ) {
    const middle = (low + high) >>> 1;
    if (columns[middle] === column) return middle;
    if (columns[middle] < column) low = middle + 1;
    else high = middle;
  }
  return -1;
}

/** For each entry of one triangle, its transpose in the other, or `absent`. */
export function findMirrors(arena: Arena, triangle: Pattern, opposite: Pattern, absent: number): Int32Array {
  const rows = triangle.starts.length - 1;
  const mirrors = arena.reserve(Int32Array, triangle.starts[rows]);
  for (let row = 0, entry = 0; row < rows; row++) {
    for (const end = triangle.starts[row + 1]; entry < end; entry++) {
      const column = triangle.columns[entry];
      const mirror = column < rows ? findEntry(opposite, column, row) : -1;
      mirrors[entry] = mirror < 0 ? absent : mirror;
    }
  }
  return mirrors;
}
