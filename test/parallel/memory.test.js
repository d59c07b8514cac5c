import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CapacityError } from '../../dist/src/parallel/capacity.js';
import { Arena, RankMemory } from '../../dist/src/parallel/memory.js';

const action = fc.record({
  kind: fc.constantFrom('reserve', 'zeros', 'zeros', 'release'),
  owner: fc.nat(3),
  type: fc.constantFrom(Uint8Array, Int32Array, Float64Array),
  length: fc.oneof(fc.nat(40), fc.nat(40_000)),
});

test('arrays are aligned, keep their contents, start at zero when asked, and all come back', () => {
  const property = fc.property(fc.array(action, { maxLength: 60, size: 'max' }), (actions) => {
    const memory = new RankMemory();
    const start = memory.highWaterMark;
    const owners = Array.from({ length: 4 }, () => ({ arena: new Arena(memory), arrays: [] }));
    const release = ({ arena, arrays }) => {
      for (const { array, mark } of arrays.splice(0)) expect(array.every((value) => value === mark)).toBe(true);
      arena.release();
    };
    for (const [index, { kind, owner, type, length }] of actions.entries()) {
      if (kind === 'release') {
        release(owners[owner]);
        continue;
      }
      const array = owners[owner].arena[kind](type, length);
      expect([array.length, array.byteOffset % 64]).toEqual([length, 0]);
      if (kind === 'zeros') expect(array.every((value) => value === 0)).toBe(true);
      owners[owner].arrays.push({ array: array.fill(index + 1), mark: index + 1 });
    }
    owners.forEach(release);
    // Only if every hole has merged does an array larger than all of them fit at the start.
    expect(owners[0].arena.reserve(Uint8Array, memory.highWaterMark).byteOffset).toBe(start);
  });
  fc.assert(property, { seed: 4, numRuns: 60 });
});

test('scratch space is released even when its user throws', () => {
  const arena = new Arena(new RankMemory());
  let address;
  const failing = (scratch) => {
    address = scratch.reserve(Float64Array, 100).byteOffset;
    throw new Error('singular');
  };
  expect(() => arena.withScratch(failing)).toThrow('singular');
  expect(arena.reserve(Float64Array, 100).byteOffset).toBe(address);
});

test('asking for more than 4 GiB gives the remedy, and leaves the memory usable', () => {
  const arena = new Arena(new RankMemory());
  const early = arena.copy(Int32Array, [1, 2, 3]);
  arena.reserve(Float64Array, 3 * 2 ** 27);
  expect(() => arena.reserve(Float64Array, 2 ** 27)).toThrow(CapacityError);
  expect(() => arena.reserve(Float64Array, 2 ** 27)).toThrow('run on more threads');
  expect([...early, ...arena.copy(Int32Array, [4])]).toEqual([1, 2, 3, 4]);
});
