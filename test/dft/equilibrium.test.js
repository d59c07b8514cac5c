import { describe, expect, test } from 'vitest';
import { dftCase, nm, solve } from './cases.js';

const WALL = [6, ['wall', 'bulk']];
const MIRRORED = ['reflective', 'bulk'];
const packing = (density) => (Math.PI * density) / 6;
const percusYevick = (density, eta = packing(density)) => (density * (1 + eta + eta ** 2)) / (1 - eta) ** 3;
const figuresOf = async (...fields) => (await solve(dftCase(...fields))).figures;
const expectWithin = (tolerance, value, expected) => expect(Math.abs(value / expected - 1)).toBeLessThan(tolerance);

describe('a planar hard wall', () => {
  test("gives Frink and Salinger's Table II within 1%, in their number of Newton iterations", async () => {
    const figures = await figuresOf(0.75, 0.05, [WALL]);
    expectWithin(0.01, figures.contactDensity, 5.1224);
    expectWithin(0.01, figures.surfaceFreeEnergy, 1.16291);
    expectWithin(0.01, figures.excessAdsorption, -0.1159);
    expect(Math.abs(figures.newtonIterations - 6)).toBeLessThanOrEqual(2);
  });

  test('has a contact density that approaches the pressure at second order', async () => {
    const error = async (spacing) => (await figuresOf(0.75, spacing, [WALL])).contactDensity / percusYevick(0.75) - 1;
    const [coarse, fine] = [await error(0.02), await error(0.01)];
    expect(Math.abs(fine)).toBeLessThan(1e-3);
    expect(coarse / fine).toBeCloseTo(4, 0);
  });

  test('has the same profile along any axis, in any dimension, and as an edge or a plane', async () => {
    const [repeated, mirrored] = [
      [0.2, 'periodic'],
      [0.3, 'reflective'],
    ];
    const plane = { walls: [{ shape: 'plane', point: nm([0]), normal: [2] }] };
    const line = await solve(dftCase(0.75, 0.1, [WALL]));
    for (const [name, ...fields] of [
      ['x', [[6, 'bulk']], plane],
      ['y', [mirrored, WALL]],
      ['z', [repeated, mirrored, WALL]],
    ]) {
      const { tables, figures } = await solve(dftCase(0.75, 0.1, ...fields));
      expect(tables[name].density.values).toEqual(
        line.tables.x.density.values.map((value) => expect.closeTo(value, 4)),
      );
      expect(figures.surfaceFreeEnergy).toBeCloseTo(line.figures.surfaceFreeEnergy, 4);
    }
  });

  test('may lie between nodes, or across the mesh', async () => {
    const aligned = await figuresOf(0.5, 0.05, [WALL]);
    const between = await figuresOf(0.5, 0.05, [[6, 'bulk']], {
      walls: [{ shape: 'plane', point: nm([0.52]), normal: [1] }],
    });
    expectWithin(0.01, between.contactDensity, percusYevick(0.5));
    expectWithin(0.01, between.surfaceFreeEnergy, aligned.surfaceFreeEnergy);
    const oblique = { walls: [{ shape: 'plane', point: nm([3, 3]), normal: [1, 1] }], fieldTable: true };
    const { tables } = await solve(
      dftCase(
        0.3,
        0.1,
        [
          [6, 'bulk'],
          [6, 'bulk'],
        ],
        oblique,
      ),
    );
    const planar = (await solve(dftCase(0.3, 0.01, [WALL]))).tables.x.density.values;
    // Five steps along the diagonal are 0.707 from the wall.
    expectWithin(0.01, tables.field.density.values[35 * 62], 0.3 * planar[70] + 0.7 * planar[71]);
  });
});

test('a uniform fluid has no residual', async () => {
  const figures = await figuresOf(0.75, 0.13, [
    [0.39, 'bulk'],
    [0.39, 'periodic'],
    [0.39, MIRRORED],
  ]);
  expect(figures.newtonIterations).toBe(0);
  expect(figures.grandPotential / figures.volume).toBeCloseTo(-percusYevick(0.75), 8);
});

describe('sum rules', () => {
  const attraction = { depth: 2, range: nm(0.4) };

  test('the force of an attractive wall balances the pressure', async () => {
    const walls = [{ shape: 'plane', point: nm([0]), normal: [1], attraction }];
    const { figures, tables } = await solve(dftCase(0.6, 0.005, [[8, 'bulk']], { walls }));
    const pull = tables.x.density.values
      .slice(100)
      .reduce((sum, density, n) => sum + (n ? 0.005 : 0.0025) * density * (2 / 0.4) * Math.exp(-n / 80), 0);
    expectWithin(1e-3, figures.contactDensity - pull, percusYevick(0.6));
  });

  test("Gibbs's adsorption equation holds in an attractive slit", async () => {
    const pores = [{ shape: 'slab', centre: nm([0]), width: nm(3.3), attraction }];
    const slit = (density) => figuresOf(density, 0.01, [[2, MIRRORED]], { pores });
    const [low, middle, high] = [await slit(0.599), await slit(0.6), await slit(0.601)];
    const potentialChange = Math.log(0.601 / 0.599) + high.excessChemicalPotential - low.excessChemicalPotential;
    expectWithin(1e-3, (low.grandPotential - high.grandPotential) / potentialChange, middle.spheres);
  });

  test.each([
    [0.75, 0.005, 1e-3],
    [1.2, 0.0025, 1e-2],
  ])("at %f, a slit's contact density is the force between its walls", async (density, spacing, tolerance) => {
    const slit = (width) => figuresOf(density, spacing, [[width, 'wall']]);
    const [narrow, middle, wide] = [await slit(2.5 - spacing), await slit(2.5), await slit(2.5 + spacing)];
    expectWithin(tolerance, (narrow.grandPotential - wide.grandPotential) / (2 * spacing), middle.contactDensity);
  });

  test("a fixed sphere of the fluid has Carnahan and Starling's contact value and chemical potential", async () => {
    const walls = [{ shape: 'sphere', centre: nm([0, 0, 0]), radius: nm(0.5) }];
    const figures = await figuresOf(0.5, 0.1, Array(3).fill([2.5, MIRRORED]), { walls });
    const eta = packing(0.5);
    expectWithin(0.02, figures.contactDensity / 0.5, (1 - eta / 2) / (1 - eta) ** 3);
    const work = 8 * (figures.grandPotential + percusYevick(0.5) * 2.5 ** 3);
    expectWithin(0.02, work, (8 * eta - 9 * eta ** 2 + 3 * eta ** 3) / (1 - eta) ** 3);
  });
});

const centre = nm([0, 0, 0]);
const block = (x) => ({ shape: 'box', centre: nm([x, 0, 0]), size: nm([1, 9, 1]) });
test.each([
  [
    'a sphere',
    { pores: [{ shape: 'sphere', centre, radius: nm(1.9) }] },
    (r = 1.9) => (Math.PI * r ** 3) / 6,
    1.4,
    (Math.PI * 1.9 ** 2) / 2,
  ],
  [
    'a cylinder',
    { pores: [{ shape: 'cylinder', centre, along: 'y', radius: nm(1.9), length: nm(3.8) }] },
    (r = 1.9) => (Math.PI * r ** 3) / 4,
    1.4,
    0.75 * Math.PI * 1.9 ** 2,
  ],
  ['a box', { pores: [{ shape: 'box', centre, size: nm([3.8, 3.8, 3.8]) }] }, (r = 1.9) => r ** 3, 1.4, 3 * 1.9 ** 2],
  ['two blocks that touch', { walls: [block(0.5), block(1.5)] }, (z = 0.5) => 4 * (2 - z), 1, 4],
])('an ideal gas fills the space that its centres can reach: %s', async (_, shapes, volume, contactAt, area) => {
  const figures = await figuresOf(1e-12, 0.1, Array(3).fill([2, 'reflective']), shapes);
  expectWithin(0.01, figures.volume, volume());
  expectWithin(0.01, figures.spheres / 1e-12, volume(contactAt));
  expectWithin(0.01, figures.wallArea, area);
});

test.each([0.3, 0.5])(
  "at %f, the antisymmetrised functional has a one-sphere cavity's exact grand potential",
  async (density) => {
    const pores = [{ shape: 'sphere', centre, radius: nm(0.9) }];
    const figures = await figuresOf(density, 0.1, Array(3).fill([1, 'reflective']), {
      pores,
      functional: 'antisymmetrised',
    });
    const activity = density * Math.exp(figures.excessChemicalPotential);
    expectWithin(0.03, 8 * figures.grandPotential, -Math.log(1 + (activity * 4 * Math.PI * 0.4 ** 3) / 3));
  },
);

test('a dense fluid in a small cavity converges from a uniform start', async () => {
  const pores = [{ shape: 'sphere', centre, radius: nm(1) }];
  const figures = await figuresOf(0.8, 0.1, Array(3).fill([1.1, 'reflective']), { pores });
  expect(figures.newtonIterations).toBeLessThan(13);
});

test('mirror images, periodic images and any number of ranks give one answer', async () => {
  const walls = [{ shape: 'sphere', centre, radius: nm(0.6) }];
  const lattice = (share, edges) =>
    dftCase(
      0.5,
      0.2,
      [2.8, 3.2, 3.6].map((length) => [share * length, edges]),
      { walls },
    );
  const whole = await solve(lattice(1, 'periodic'));
  const [eighth, again] = [await solve(lattice(0.5, 'reflective'), 3), await solve(lattice(0.5, 'reflective'), 3)];
  expect(eighth.figures.ranks).toBe(3);
  expect(again).toEqual(eighth);
  expect(8 * eighth.figures.grandPotential).toBeCloseTo(whole.figures.grandPotential, 6);
  expect(eighth.figures.contactDensity).toBeCloseTo(whole.figures.contactDensity, 6);
  const shared = await solve(lattice(1, 'periodic'), 2);
  expect(shared.tables.z.mean.values).toEqual(whole.tables.z.mean.values.map((value) => expect.closeTo(value, 6)));
});
