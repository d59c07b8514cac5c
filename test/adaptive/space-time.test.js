import { expect, test } from 'vitest';
import { floodDeck, gap, last, runAdaptive, runUniform } from './support.js';

const kind = 'space-time';

test('refining everything is backward Euler on the fine grid, with gravity, capillarity and long wells', async () => {
  const section = { dimensions: [14, 1, 6], rate: 100, capillary: 0.5, compressibility: 1e-4 };
  const deck = floodDeck({ ...section, steps: '20*5' });
  const all = await runAdaptive({ kind, deck, refinements: 2, refine: 'everywhere' });
  const times = [...all.summary.get('TIME').values].filter((time) => time > 0);
  const steps = times.map((time, k) => `4*${(time - (times[k - 1] ?? 0)) / 4}`).join('\n');
  const [fine, longSteps] = [await runUniform(floodDeck({ ...section, steps })), await runUniform(deck)];
  expect([fine.statistics.steps, all.statistics.meshShare]).toEqual([4 * all.statistics.steps, 1]);
  for (const name of ['FOPT', 'FWPT', 'WBHP:I']) expect(gap(all, fine, name)).toBeLessThan(1e-4);
  expect(gap(longSteps, fine, 'FOPT')).toBeGreaterThan(1e-3);
});

test('mass balances across boxes that do not match, and threads agree', async () => {
  const deck = floodDeck({ dimensions: [24, 28, 1], steps: '6*100', rate: 120, capillary: 0.2 });
  const [one, two] = [await runAdaptive({ kind, deck }), await runAdaptive({ kind, deck }, 2)];
  for (const { statistics } of [one, two]) {
    expect(statistics.meshShare).toBeLessThan(0.7);
    expect(statistics.massBalanceError).toBeLessThan(1e-5);
  }
  expect(last(one, 'FWPT')).toBeGreaterThan(0);
  expect(gap(two, one, 'FOPT')).toBeLessThan(2e-3);
});

test('in one dimension the shock moves at 3.597 times the fluid’s speed', async () => {
  // A day brings 1/250 of the pore volume.
  const line = { dimensions: [400, 1, 1], rate: 320, permeability: () => 1e5, compressibility: 1e-8 };
  const { summary } = await runAdaptive({ kind, deck: floodDeck({ ...line, steps: '144*0.5' }) });
  const [times, cuts] = [summary.get('TIME').values, summary.get('FWCT').values];
  const arrival = times[cuts.findIndex((cut) => cut > 0.33)] - 0.25;
  // Upwinding in the coarse boxes smears the wave behind the shock, which hastens it.
  expect(Math.abs(250 / arrival / 3.597 - 1)).toBeLessThan(0.05);
});

test('a well that dies within a slab reports what it gave until then', async () => {
  // Well I is made a producer, and soon draws the pressure below P's limit.
  const deckOf = (steps) =>
    floodDeck({ dimensions: [3, 3, 1], steps, rate: 0, compressibility: 1e-3, permeability: () => 100 })
      .replace(/WCONINJE\n.*\n/, 'WCONPROD\nI OPEN LRAT 3* 10 1* 100 /\n')
      .replace('P OPEN BHP 5* 200', 'P OPEN BHP 5* 200.3')
      .replace('FOPT', 'WOPT\nP /');
  const [slabs, fine] = [await runAdaptive({ kind, deck: deckOf(1) }), await runUniform(deckOf('100*0.0005 0.95'))];
  expect(gap(slabs, fine, 'WOPT:P')).toBeLessThan(0.15);
});

test('incompressible fluids keep their level of pressure while every well is shut', async () => {
  const steps = "180 /\nWELOPEN\n'*' SHUT /\n/\nTSTEP\n3*60";
  const deck = floodDeck({ dimensions: [16, 16, 1], steps, rate: 50, compressibility: 0 }).replace('FOPT', 'FPR');
  const { summary, statistics } = await runAdaptive({ kind, deck });
  const [times, pressures] = ['TIME', 'FPR'].map((name) => summary.get(name).values);
  expect([times.at(-1), statistics.failedSteps]).toEqual([360, 0]);
  // Pressures even out, so they end between those that the two wells had.
  expect(pressures.at(-1)).toBeGreaterThan(200);
  expect(pressures.at(-1)).toBeLessThan(summary.get('WBHP:I').values[times.indexOf(180)]);
});

test('a model that does not fit is told what would help', async () => {
  const deck = floodDeck({ dimensions: [500, 500, 1], steps: 1, rate: 1, permeability: () => 1 });
  await expect(runAdaptive({ kind, deck, refinements: 5 })).rejects.toThrow('use fewer refinements');
});
