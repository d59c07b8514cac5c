import fc from 'fast-check';
import { expect, test } from 'vitest';
import { grown } from '../../dist/src/methods/scaling/growth.js';
import { analyse } from '../../dist/src/methods/scaling/study.js';

const RANK = { ghostCells: 5, sentBytes: 40, seconds: { a: 3, b: 1 }, waitingSeconds: { a: 1, b: 0 } };
const measured = (threads, seconds, rest) => ({
  ...{ threads, seconds, cells: 1000, serialSeconds: 2, linearIterations: 50, ranks: Array(threads).fill(RANK) },
  ...rest,
});
const STRONG = { case: 'A', kind: 'strong', cores: 8 };

test.each([[[1, 2, 8, 16]], [[2, 4]]])(
  "times that follow Amdahl's law on %j threads give back its serial share",
  (counts) => {
    const { runs, projections } = analyse(
      STRONG,
      counts.map((threads) => measured(threads, threads > 8 ? 99 : 2 + 38 / threads)),
    );
    expect(projections.map(({ basis }) => basis)).toEqual(['timed', 'fitted']);
    for (const { serialShare, speedUp } of projections) {
      expect(serialShare).toBeCloseTo(2 / 40, 12);
      expect(speedUp).toBeCloseTo(40 / (2 + 38 / 64), 12);
    }
    expect(runs[0]).toMatchObject({ speedUp: 1, efficiency: 1, waitingShare: 0.25, ghostCells: 5 * counts[0] });
  },
);

test('runs above the cores, and failed ones, get no speed-up and no say in the projection', () => {
  const { runs, projections } = analyse(STRONG, [measured(1, 40), measured(2, 1, { failure: 'no' }), measured(9, 5)]);
  expect(runs.map(({ speedUp, exceedsCores }) => [speedUp, exceedsCores])).toEqual([
    [1, false],
    [undefined, false],
    [undefined, true],
  ]);
  expect(projections.map(({ basis }) => basis)).toEqual(['timed']);
});

test('a weak study tells more iterations apart from slower ones', () => {
  const larger = measured(4, 20, { cells: 4000, linearIterations: 80 });
  const { runs, projections } = analyse({ ...STRONG, kind: 'weak' }, [measured(1, 10), larger]);
  expect(runs[1]).toMatchObject({ speedUp: 2, efficiency: 0.5, efficiencyPerIteration: 0.8 });
  expect(projections).toEqual([]);
});

test('a box grows by exactly the factor, and by a cube evenly', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 1024 }),
      (factor) => grown([2, 3, 5], factor).reduce((a, b) => a * b) === 30 * factor,
    ),
    { seed: 1 },
  );
  expect(grown([2, 3, 5], 216)).toEqual([12, 18, 30]);
});
