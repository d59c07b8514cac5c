// Switches lists in a rank's memory between global and local numbers. Negative numbers are padding.
import { Halo } from '../parallel/halo.js';
import type { Arena } from '../parallel/memory.js';
import type { Rank } from '../parallel/rank.js';

/** Every `stride`-th element of `words`. */
export interface NumberList {
  readonly words: Int32Array;
  readonly stride: number;
}

const countOf = ({ words, stride }: NumberList): number => Math.ceil(words.length / stride);

/** Collective. The halo whose ghosts are the items of other ranks in lists of global numbers. */
export function haloOf(rank: Rank, arena: Arena, starts: Int32Array, lists: readonly NumberList[]): Halo {
  const { kernels, communicator } = rank;
  const [first, end] = starts.subarray(communicator.rank);
  if (communicator.size === 1) return new Halo(rank, arena, starts, arena.reserve(Int32Array, 0));
  return arena.withScratch((scratch) => {
    const bits = scratch.zeros(Int32Array, Math.ceil(starts[communicator.size] / 32));
    let count = 0;
    for (const list of lists) {
      count += kernels.markRemote(
        list.words.byteOffset,
        countOf(list),
        list.stride,
        first,
        end - first,
        bits.byteOffset,
      );
    }
    const ghosts = arena.reserve(Int32Array, count);
    kernels.listMarked(bits.byteOffset, bits.length, ghosts.byteOffset);
    return new Halo(rank, arena, starts, ghosts);
  });
}

/** `halo` is from `haloOf`. */
export function renumber(halo: Halo, direction: 'toLocalNumbers' | 'toGlobalNumbers', list: NumberList): void {
  const { first, owned, ghosts } = halo;
  halo.rank.kernels[direction](
    list.words.byteOffset,
    countOf(list),
    list.stride,
    first,
    owned,
    ghosts.byteOffset,
    ghosts.length,
  );
}
