/**
 * Cuts a sequence of cells into pieces of equal load, none empty: piece p is positions cuts[p] to cuts[p + 1].
 * `loadBefore` has the load ahead of each position, and the total last; without it all cells weigh the same.
 * A cut moves to the nearest of the ascending `seams` if that shifts no more than `slack` of a piece's load.
 */
export function equalLoadCuts(
  cellCount: number,
  parts: number,
  loadBefore?: Float64Array,
  seams?: Int32Array,
  slack = 0,
): Int32Array {
  const loadAt = (position: number) => (loadBefore ? loadBefore[position] : position);
  const share = loadAt(cellCount) / parts;
  const cuts = new Int32Array(parts + 1);
  for (let part = 1; part < parts; part++) {
    const target = part * share;
    let cut = nearest(target, cellCount, loadAt);
    if (seams) {
      const seam = seams[nearest(target, seams.length - 1, (index) => loadAt(seams[index]))];
      if (Math.abs(loadAt(seam) - target) <= slack * share) cut = seam;
    }
    cuts[part] = Math.min(Math.max(cut, cuts[part - 1] + 1), cellCount - (parts - part));
  }
  cuts[parts] = cellCount;
  return cuts;
}

/** The index, from 0 to `last`, at which an ascending function comes nearest to `target`. */
function nearest(target: number, last: number, valueAt: (index: number) => number): number {
  let low = 0;
  let high = last;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    if (valueAt(middle) < target) low = middle;
    else high = middle;
  }
  return target - valueAt(low) <= valueAt(high) - target ? low : high;
}

/** Turns values into their running totals, in place. */
export function accumulate(values: Int32Array | Float64Array): void {
  for (let index = 1; index < values.length; index++) values[index] += values[index - 1];
}

/** The load ahead of each position in a sequence of cells, and the total last; undefined for equal weights. */
export function loadsAlong(order: Int32Array, cellWeights?: ArrayLike<number>): Float64Array | undefined {
  if (!cellWeights) return undefined;
  const loadBefore = new Float64Array(order.length + 1);
  for (let position = 0; position < order.length; position++) loadBefore[position + 1] = cellWeights[order[position]];
  accumulate(loadBefore);
  return loadBefore;
}

/** Cuts a sequence of all the active cells into pieces of equal load, and gives each cell's piece. */
export function partitionSequence(order: Int32Array, parts: number, cellWeights?: ArrayLike<number>): Int32Array {
  const cuts = equalLoadCuts(order.length, parts, loadsAlong(order, cellWeights));
  const partOf = new Int32Array(order.length);
  for (let part = 0; part < parts; part++) {
    for (let position = cuts[part]; position < cuts[part + 1]; position++) partOf[order[position]] = part;
  }
  return partOf;
}
