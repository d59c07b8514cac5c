import { describe, expect, test } from 'vitest';
import { Real } from '../../dist/kernels/formula/index.js';
import { BlackOilFormulas } from '../../dist/src/fluid/black-oil.js';
import { pvtFormulas } from '../../dist/src/fluid/pvt.js';
import { arena, closeTo, probe } from './probe.js';

// The formulas take any consistent units; pressures here are in bar. A row is pressure, ratio, volume factor, viscosity.
const OIL = [
  [[50, 25, 1.1, 1.6]],
  [
    [150, 90, 1.3, 1],
    [250, 90, 1.27, 1.2],
  ],
  [
    [300, 200, 1.6, 0.6],
    [340, 200, 1.58, 0.63],
    [600, 200, 1.5, 0.8],
  ],
];
const GAS = [
  [[50, 3e-5, 0.024, 0.014]],
  [
    [150, 1e-4, 0.0075, 0.019],
    [150, 0, 0.0074, 0.018],
  ],
  [
    [300, 4e-4, 0.0041, 0.031],
    [300, 1e-4, 0.00403, 0.028],
    [300, 0, 0.004, 0.026],
  ],
];

function live(branches) {
  const columns = ['pressure', 'ratio', 'volumeFactor', 'viscosity'];
  const branchOf = (rows) => Object.fromEntries(columns.map((name, k) => [name, rows.map((row) => row[k])]));
  return { kind: 'live', branches: branches.map(branchOf) };
}

/** The volume factor and viscosity, for a region, pressure and ratio. */
function properties(phase, ...regions) {
  const formulas = pvtFormulas(arena, phase, regions);
  return probe((region, pressure, ratio) => {
    const { shrinkage, shrinkageOverViscosity } = formulas.at(region, pressure, ratio);
    return [shrinkage.inverse(), shrinkage.over(shrinkageOverViscosity)];
  });
}

/** Linear in 1/B and 1/(B viscosity), as the deck format defines. */
function between([factor, viscosity], [nextFactor, nextViscosity], share) {
  const shrinkage = (1 - share) / factor + share / nextFactor;
  return [1 / shrinkage, shrinkage / ((1 - share) / (factor * viscosity) + share / (nextFactor * nextViscosity))];
}

test('a constant compressibility and viscosibility give exponentials', () => {
  const water = { referencePressure: 200, volumeFactor: 1.02, compressibility: 4e-5, viscosity: 0.5 };
  const at = properties('water', { kind: 'constant-compressibility', ...water, viscosibility: 1e-5 });
  for (const excess of [-150, 0, 200]) {
    expect(at(0, 200 + excess)).toEqual(closeTo([1.02 * Math.exp(-4e-5 * excess), 0.5 * Math.exp(1e-5 * excess)], 6));
  }
});

test('a dead table is interpolated and extrapolated', () => {
  const table = { pressure: [100, 200], volumeFactor: [0.012, 0.006], viscosity: [0.016, 0.02] };
  const at = properties('gas', { kind: 'tabulated', ...table });
  for (const share of [-0.5, 0, 0.3, 1, 2]) {
    expect(at(0, 100 + 100 * share)).toEqual(closeTo(between([0.012, 0.016], [0.006, 0.02], share)));
  }
});

describe.each([
  ['oil', OIL],
  ['gas', GAS],
])('live %s', (phase, table) => {
  const regions = [table.slice(1), table];
  const at = properties(phase, ...regions.map(live));

  test("every row of every region's table is reproduced", () => {
    for (const [region, branches] of regions.entries()) {
      for (const [pressure, ratio, ...row] of branches.flat())
        expect(at(region, pressure, ratio)).toEqual(closeTo(row));
    }
  });

  test('saturated fluid follows the saturated rows, between and beyond them', () => {
    const formulas = pvtFormulas(arena, phase, [live(table)]);
    const saturatedRatio = probe((region, pressure) => [formulas.saturatedRatio(region, pressure)]);
    for (const [first, share] of [
      [0, -0.2],
      [0, 0.4],
      [1, 0.7],
      [1, 1.3],
    ]) {
      const [[low], [high]] = table.slice(first);
      const [pressure, ratio] = [0, 1].map((k) => low[k] + share * (high[k] - low[k]));
      expect(saturatedRatio(0, pressure)).toEqual(closeTo([ratio]));
      expect(at(1, pressure, ratio)).toEqual(closeTo(between(low.slice(2), high.slice(2), share)));
    }
    expect(saturatedRatio(0, 1)).toEqual([0]);
  });
});

test('an oil branch with one row takes the compressibility and viscosibility of the next', () => {
  expect(properties('oil', live(OIL))(0, 150, 25)).toEqual(closeTo([(1.1 * 1.27) / 1.3, 1.6 * 1.2]));
});

test('a gas branch with one row changes with the ratio as the next does', () => {
  const [factor, viscosity] = between([0.0075, 0.019], [0.0074, 0.018], 0.3);
  const expected = [(0.024 * factor) / 0.0075, (0.014 * viscosity) / 0.019];
  expect(properties('gas', live(GAS))(0, 50, 0)).toEqual(closeTo(expected));
});

test("a mixture's density is its mass over the volume of the phases that it splits into", () => {
  const fluid = new BlackOilFormulas(arena, {
    phases: ['oil', 'gas'],
    pvtRegions: [{ surfaceDensity: { oil: 850, gas: 0.9 }, pvt: { oil: live(OIL), gas: live(GAS) } }],
    saturationRegions: [{}],
  });
  const density = probe((region, oil, gas) => [
    fluid.mixtureDensity(region, Real.of(150), { water: Real.of(0), oil, gas }),
  ]);
  // Surface volumes of oil and gas, and their volume at 150 bar.
  for (const [oil, gas, volume] of [
    [1, 25, (1.1 * 1.27) / 1.3],
    [1 + 500 * 1e-4, 90 + 500, 1.3 + 500 * 0.0075],
    [0, 1000, 1000 * 0.0074],
  ]) {
    expect(density(0, oil, gas)).toEqual(closeTo([(850 * oil + 0.9 * gas) / volume], 8));
  }
});
