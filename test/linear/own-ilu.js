// A user's preconditioner: ILU(0), in place.
export function setUp({ size, starts, columns, values }) {
  const diagonals = Int32Array.from({ length: size }, (_, row) => columns.indexOf(row, starts[row]));
  const entryAt = new Int32Array(size).fill(-1);
  for (let row = 0; row < size; row++) {
    for (let entry = starts[row]; entry < starts[row + 1]; entry++) entryAt[columns[entry]] = entry;
    for (let entry = starts[row]; entry < diagonals[row]; entry++) {
      const pivot = columns[entry];
      values[entry] /= values[diagonals[pivot]];
      for (let upper = diagonals[pivot] + 1; upper < starts[pivot + 1]; upper++) {
        if (entryAt[columns[upper]] >= starts[row]) values[entryAt[columns[upper]]] -= values[entry] * values[upper];
      }
    }
  }
  const sum = (start, end, z) => {
    let total = 0;
    for (let entry = start; entry < end; entry++) total += values[entry] * z[columns[entry]];
    return total;
  };
  return (r, z) => {
    for (let row = 0; row < size; row++) z[row] = r[row] - sum(starts[row], diagonals[row], z);
    for (let row = size - 1; row >= 0; row--) {
      z[row] = (z[row] - sum(diagonals[row] + 1, starts[row + 1], z)) / values[diagonals[row]];
    }
  };
}
