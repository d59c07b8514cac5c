// Global and local item numbers, as `Halo` defines them. Lists are read with a stride; a negative number is padding.
import { integerAt, setInteger } from './arrays';

/** Padding points at this many spare local items in turn, so that successive writes to it do not wait on each other. */
const SPARE_ITEMS = 32;

export function toLocalNumbers(
  list: usize,
  count: i32,
  stride: i32,
  first: i32,
  owned: i32,
  ghosts: usize,
  ghostCount: i32,
): void {
  for (let i = 0; i < count; i++) {
    const global = integerAt(list, i * stride);
    let local = select(owned + ghostCount + (i & (SPARE_ITEMS - 1)), global - first, global < 0);
    if (i32(global >= 0) & i32(<u32>local >= <u32>owned)) {
      let low = 0;
      for (let high = ghostCount; low < high; ) {
        const middle = (low + high) >> 1;
        if (integerAt(ghosts, middle) < global) low = middle + 1;
        else high = middle;
      }
      local = owned + low;
    }
    setInteger(list, i * stride, local);
  }
}

export function toGlobalNumbers(
  list: usize,
  count: i32,
  stride: i32,
  first: i32,
  owned: i32,
  ghosts: usize,
  ghostCount: i32,
): void {
  for (let i = 0; i < count; i++) {
    const local = integerAt(list, i * stride);
    let global = select(first + local, -1, local < owned);
    if (<u32>(local - owned) < <u32>ghostCount) global = integerAt(ghosts, local - owned);
    setInteger(list, i * stride, global);
  }
}

/** Sets the bits of the listed global numbers that other ranks own. Returns how many were not set before. */
export function markRemote(list: usize, count: i32, stride: i32, first: i32, owned: i32, bits: usize): i32 {
  let added = 0;
  for (let i = 0; i < count; i++) {
    const global = integerAt(list, i * stride);
    if (i32(global >= 0) & i32(<u32>(global - first) >= <u32>owned)) {
      const word = integerAt(bits, global >> 5);
      added += ~(word >> global) & 1;
      setInteger(bits, global >> 5, word | (1 << global));
    }
  }
  return added;
}

export function listMarked(bits: usize, words: i32, list: usize): void {
  for (let i = 0, count = 0; i < words; i++) {
    for (let word = integerAt(bits, i); word !== 0; word &= word - 1) setInteger(list, count++, (i << 5) + ctz(word));
  }
}
