// Cells beside a larger block all flow through its one pressure. Where they conduct far better into it than to each other,
// as in a section of thin layers, that is a short circuit along the interface. So the mesh is given no such interfaces.
import { type Integer, readInteger, when, writeInteger } from '../../../../kernels/formula/index.js';
import { sumOf } from '../../../common/arithmetic.js';
import { type Blocks, placeOf } from '../blocks.js';
import type { Flags } from '../flags.js';

/** Of the transmissibilities along the two axes. Up to this ratio, the short circuit adds under a tenth to the flow. */
const LARGEST_RATIO = 8;

/** Of the open faces; NaN if there are none. */
function geometricMean(transmissibilities: Float64Array): number {
  const open = transmissibilities.filter((value) => value > 0);
  return Math.exp(sumOf(open, Math.log) / open.length);
}

/** Gives what spreads each split from edge to edge along the axis that conducts far better, if there is one. */
export function compileStrips(blocks: Blocks, flags: Flags): (() => void) | undefined {
  const { arena, sheet, levels } = blocks;
  const means = sheet.transmissibility.map(geometricMean);
  const weakAxis = means.findIndex((mean, axis) => means[1 - axis] > LARGEST_RATIO * mean);
  if (weakAxis < 0) return undefined;
  const hasSplit = arena.zeros(Uint8Array, Math.max(sheet.nx, sheet.ny));
  const stripOf = (level: Integer, block: Integer): Integer => placeOf(blocks.shapeOf(level), block)[weakAxis];
  const find = blocks.compileOver('findSplitStrips', (block, _, level) =>
    when(readInteger(flags.isSplit, block), () => writeInteger(hasSplit, stripOf(level, block), 1)),
  );
  const spread = blocks.compileOver('splitStrips', (block, _, level) =>
    when(readInteger(hasSplit, stripOf(level, block)), () => flags.mark(block)),
  );
  return () => {
    for (let level = 0; level + 1 < levels.length; level++) {
      hasSplit.fill(0);
      find(levels[level].blocks, 0, level);
      spread(levels[level].blocks, 0, level);
    }
  };
}
