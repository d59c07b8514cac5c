import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { checkCase, runCase } from '../../dist/src/index.js';
import { besselK0, stehfest } from '../fractures/laplace.js';
import { BAR, DAY, deckText, list, MILLIDARCY, well } from '../reservoir/decks.js';
import { readRestarts } from '../support/eclipse.js';
import { scratchDirectory } from '../support/scratch.js';
import { COMPOSITIONAL, expectWithin, producer, runKind } from './cases.js';

const WATER = { phases: 'WATER', tables: { PVTW: '200 1 4E-5 1 0', ROCK: '200 6E-5' } };
/** Over mobility, for each unit of porosity, in 40 mD. */
const STORAGE = ((1e-4 / BAR) * 1e-3) / (40 * MILLIDARCY);

/** 20 m³/day from the middle of 201 x 201 cells of 2 m, in 120 steps that grow from `first` days. */
function wellTest(layers, first, more) {
  return runKind('fast-marching', {
    ...WATER,
    dimensions: [201, 201, layers],
    cell: [2, 2, 10],
    solution: { EQUIL: '2005 200' },
    summary: 'WBHP\n/',
    schedule: `${producer([`101 101 ${layers} ${layers}`], 'WRAT 1* 20')}TSTEP\n${Array.from({ length: 120 }, (_, step) => first * 1.08 ** step).join('\n')} 100 /`,
    ...more,
  });
}

/** `storage` is a function of the Laplace variable. */
function expectDrawdowns({ at }, steps, storage) {
  const scale = ((20 / DAY) * 1e-3) / (2 * Math.PI * 40 * MILLIDARCY * 10);
  for (const step of steps) {
    const drop = stehfest((s) => besselK0(0.1 * Math.sqrt(s * storage(s))) / s, at('TIME')[step] * DAY);
    expectWithin((200 - at('WBHP:P')[step]) * BAR, scale * drop, 0.02);
  }
}

test('radial flow follows the line source, and drains 4παtφh and at last all the pores', async () => {
  const result = await wellTest(1, 2e-5, { grid: { PERMX: '40401*40', PERMY: '40401*40' } });
  expectDrawdowns(result, [40, 60, 80], () => 0.2 * STORAGE);
  const { drainage, shells } = result.tables;
  const volumes = drainage['drainage volume'].values;
  expectWithin(volumes[70], (4 * Math.PI * drainage.time.values[70] * DAY * 10) / STORAGE, 0.05);
  expectWithin(volumes.at(-1), 402 ** 2 * 10 * 0.2, 0.01);
  expectWithin(shells['pore volume'].values.at(-1), 402 ** 2 * 10 * 0.2, 1e-9);
});

test('dual porosity follows Warren and Root through the transition', async () => {
  const [PORO, PERMX] = ['40401*0.2 40401*0.02', '40401*0.1 40401*40'];
  const result = await wellTest(2, 2e-6, {
    runspec: 'DUALPORO',
    grid: { PORO, PERMX, PERMY: PERMX, SIGMA: 0.5, TOPS: '40401*2000 /\nNODPPM\n--' },
  });
  const [matrix, exchange] = [0.2 * STORAGE, (0.5 * 0.1) / 40];
  expectDrawdowns(result, [40, 60, 80, 100], (s) => 0.02 * STORAGE + (matrix * exchange) / (s * matrix + exchange));
});

const SUMMARY = 'FOPT\nFGPT\nFOIP\n';
const depletion = (places) => `${producer(places, 'BHP 5* 60')}RPTRST\nBASIC=2 /\nTSTEP\n1 4 25 70 3*300 /`;
const LIVE_OIL = { solution: { EQUIL: '2000 200 3000 0 1000 0 1', RSVD: '1000 85 3000 85' }, summary: SUMMARY };
const patchy = (side, layers, mean) =>
  Array.from({ length: side * side * layers }, (_, cell) => {
    const [i, j, k] = [cell % side, Math.floor(cell / side) % side, Math.floor(cell / side ** 2)];
    return mean * Math.exp(Math.sin(0.5 * i + 2 * k) * Math.cos(0.4 * j) + 0.5 * Math.sin(0.9 * j - 0.3 * i));
  });

async function compare(description, share, fields) {
  const [fast, full] = await Promise.all(
    ['fast-marching', 'reservoir'].map(async (kind) => {
      const outputDirectory = scratchDirectory();
      const { at } = await runKind(kind, description, fields, { outputDirectory, threads: 1 });
      const base = path.join(outputDirectory, 'case');
      return { at, base, last: readRestarts(base).at(-1) };
    }),
  );
  for (const label of ['FOPT', 'FGPT'])
    for (const step of [3, 6]) expectWithin(fast.at(label)[step], full.at(label)[step], share);
  expectWithin(fast.at('FOIP')[0], full.at('FOIP')[0], 1e-3);
  return { fast, full };
}

const rmsDifference = (a, b) => Math.sqrt(a.reduce((sum, value, cell) => sum + (value - b[cell]) ** 2, 0) / a.length);

test('a model that has one dimension already is unchanged', async () => {
  const grid = { PERMX: '5*2 5*0.3 10*5' };
  const { fast, full } = await compare(
    { ...LIVE_OIL, dimensions: [20, 1, 1], grid, schedule: depletion(['1 1 1 1']) },
    1e-4,
    {},
  );
  expect(rmsDifference(fast.last.PRESSURE, full.last.PRESSURE)).toBeLessThan(0.1);
});

test('black oil in patchy, anisotropic layers is within 5% of the full run, and maps back', async () => {
  const grid = { PERMX: patchy(21, 2, 0.5), PERMY: patchy(21, 2, 0.2), PERMZ: patchy(21, 2, 0.05) };
  const description = {
    ...LIVE_OIL,
    dimensions: [21, 21, 2],
    cell: [15, 15, 5],
    grid,
    schedule: depletion(['11 11 1 2']),
  };
  const { fast, full } = await compare(description, 0.05);
  expect(rmsDifference(fast.last.PRESSURE, full.last.PRESSURE)).toBeLessThan(0.02 * 140);
  expect(rmsDifference(fast.last.SGAS, full.last.SGAS)).toBeLessThan(0.01);
  expect(fast.last.DTOF.flatMap((time, cell) => (time === 0 ? cell : []))).toEqual([220, 661]);
  expect(fast.last.ICON).toEqual(full.last.ICON);
  expect(fs.readFileSync(`${fast.base}.html`, 'utf8')).toContain('Drainage volume');
  expect(fs.readFileSync(`${fast.base}.drainage.csv`, 'utf8')).toMatch(/^time \(DAYS\),drainage volume \(RM3\)\n1,/);
});

test('oil whose dissolved gas varies with depth is not averaged', async () => {
  const solution = { EQUIL: '2000 200 3000 0 1000 0 1', RSVD: '2000 120 2020 20' };
  const grid = { PERMX: '50*0.2', PERMY: '50*0.2', PERMZ: '50*0.05' };
  const description = { solution, summary: SUMMARY, dimensions: [5, 5, 2], cell: [40, 40, 10], grid };
  await compare({ ...description, schedule: depletion(['3 3 1 1']) }, 0.02, {});
});

test('gas that rises through thick, permeable rock is within 2% of the full run', async () => {
  const grid = { PERMX: '245*20', PERMY: '245*20', PERMZ: '245*20' };
  const description = { ...LIVE_OIL, dimensions: [7, 7, 5], cell: [30, 30, 6], grid };
  await compare({ ...description, schedule: depletion(['4 4 1 2']) }, 0.02);
});

test('a compositional run in nanopores is within 5% of the full one', async () => {
  const grid = { PERMX: patchy(15, 1, 0.5), PERMY: patchy(15, 1, 0.5) };
  const description = { ...COMPOSITIONAL, dimensions: [15, 15, 1], cell: [20, 20, 5], grid, summary: SUMMARY };
  const { fast, full } = await compare({ ...description, schedule: depletion(['8 8 1 1']) }, 0.05, {
    shale: { confinement: { poreRadius: '10 nm' } },
  });
  const mapped = ({ base }) => fs.readFileSync(`${base}.html`, 'utf8').match(/Mole fraction of [^"]*/g);
  expect(mapped(fast)).toEqual(mapped(full));
  expect(mapped(fast)).not.toBeNull();
});

test('the drainage volume grows from when the well opens', async () => {
  const volumes = async (wait) => {
    const schedule = `${wait}${producer(['1 1 1 1'], 'WRAT 1* 1')}TSTEP\n0.01 /`;
    const description = { ...WATER, dimensions: [9, 1, 1], solution: { EQUIL: '2005 200' }, schedule };
    return (await runKind('fast-marching', description)).tables.drainage['drainage volume'].values;
  };
  const [atOnce] = await volumes('');
  expect(await volumes('TSTEP\n100 /\n')).toEqual([0, expect.closeTo(atOnce, 3)]);
});

const ONE_WELL = producer(['1 1 1 1'], 'BHP 5* 60');
test.each([
  ['no well', { schedule: '' }, /no well that is ever open/],
  ['two wells', { schedule: ONE_WELL + well('Q', 3, 3, 1, 1) + list('WCONPROD', 'Q OPEN BHP 5* 60') }, /wells P and Q/],
  [
    'an injector',
    { schedule: well('I', 1, 1, 1, 1) + list('WCONINJE', 'I GAS OPEN BHP 2* 300') },
    /injects through well I/,
  ],
  [
    'a recompletion',
    { schedule: `${ONE_WELL}TSTEP\n7 /\n${list('COMPDAT', 'P 1 1 2 2 OPEN 2* 0.2')}` },
    /connections of well P at day 7/,
  ],
  ['a workover', { schedule: producer(['1 1 1 2'], 'BHP 5* 60') + list('WECON', 'P 2* 0.5 2* CON') }, /WECON/],
  ['a water contact', { solution: { EQUIL: '2000 200 2010 0 1000' } }, /water contact/],
  ['a gas cap', { solution: { EQUIL: '2000 200 3000 0 2005' } }, /gas-oil contact/],
  ['uneven pressure', { solution: { PRESSURE: '3*120 15*200', SWAT: '18*0.2', SGAS: '18*0' } }, /far from even/],
  [
    'nothing compressible',
    { ...WATER, tables: { PVTW: '200 1 0 1 0', ROCK: '200 0' } },
    /compressibility in cell \(1, 1, 1\)/,
  ],
  [
    'an aquifer',
    {
      runspec: 'AQUDIMS\n4* 1 9 /',
      solution: {
        EQUIL: '2000 200 3000 0 1000',
        AQUFETP: '1 2000 200 1E9 1E-4 50 /\n',
        AQUANCON: '1 3 3 1 3 1 2 I+ /\n',
      },
    },
    /aquifer/,
  ],
])('a deck with %s is refused, by a check and by a run', async (_, { schedule = ONE_WELL, ...changes }, cause) => {
  const description = { phases: 'OIL WATER GAS', dimensions: [3, 3, 2], solution: { EQUIL: '2000 200 3000 0 1000' } };
  const source = {
    kind: 'fast-marching',
    deck: deckText({ ...description, ...changes, schedule: `${schedule}TSTEP\n1 /` }),
  };
  await expect(checkCase(source)).rejects.toThrow(cause);
  await expect(runCase(source)).rejects.toThrow(/deck: fast marching cannot represent/);
});
