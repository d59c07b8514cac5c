import { describe, expect, test } from 'vitest';
import {
  compileKernel,
  DualRecords,
  forRange,
  increase,
  Real,
  read,
  readInteger,
  write,
} from '../../dist/kernels/formula/index.js';
import { createRank } from '../../dist/src/parallel/rank.js';

describe.each([0, 2, 3.9])('with arrays above %d GiB', (gibibytes) => {
  const { arena } = createRank();
  arena.reserve(Float64Array, Math.floor(gibibytes * 2 ** 27));

  test('every type of array is read and written at its stride and offset', () => {
    const order = arena.copy(Int32Array, [2, 0, 1]);
    const bytes = arena.copy(Uint8Array, [1, 200, 255]);
    const singles = arena.copy(Float32Array, [0.5, 1.5, 2.5]);
    const doubles = arena.copy(Float64Array, [1, 2, 3, 4, 5, 6]);
    compileKernel(arena.memory, 'mix', ['integer'], (count) =>
      forRange(0, count, (position) => {
        const i = readInteger(order, position);
        increase(doubles, [i, 2, 1], read(singles, i).times(Real.fromInteger(readInteger(bytes, i))));
        write(singles, i, read(doubles, [i, 2, 0]).times(0.1));
      }),
    )(2);
    expect(order.byteOffset).toBeGreaterThan(gibibytes * 2 ** 30);
    expect([...doubles]).toEqual([1, 2.5, 3, 4, 5, 643.5]);
    expect([...singles]).toEqual([0.1, 1.5, 0.5].map(Math.fround));
  });

  test('an index into the whole memory reaches them', () => {
    const target = arena.zeros(Float32Array, 2);
    const whole = new Float32Array(arena.memory.buffer, 0, 1);
    compileKernel(arena.memory, 'poke', ['integer'], (at) => write(whole, [at, 1, 1], 7))(target.byteOffset / 4);
    expect([...target]).toEqual([0, 7]);
  });

  test('records carry derivatives from one kernel to another', () => {
    const records = new DualRecords((length) => arena.zeros(Float64Array, 2 * length));
    const store = compileKernel(arena.memory, 'store', ['integer', 'real', 'real'], (index, x, y) =>
      records.write(index, [x.asUnknown(0).times(y.asUnknown(1)), y.asUnknown(1).times(3), Real.of(4)]),
    );
    const slopes = arena.zeros(Float64Array, 4);
    const combine = compileKernel(arena.memory, 'combine', ['integer', 'integer'], (first, second) => {
      const [own, other] = [records.read(first), records.read(second).map((value) => value.renumbered(2))];
      const result = own[0].times(other[1]).plus(other[0].times(own[2]));
      for (const unknown of slopes.keys()) write(slopes, unknown, result.derivative(unknown));
      return result;
    });
    const [a, b, c, d] = [2, 3, 5, 7];
    store(0, a, b);
    store(1, c, d);
    expect(combine(0, 1)).toBe(3 * a * b * d + 4 * c * d);
    expect([...slopes]).toEqual([3 * b * d, 3 * a * d, 4 * d, 3 * a * b + 4 * c]);
  });
});
