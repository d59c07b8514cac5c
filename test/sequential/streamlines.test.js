import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gasFlood } from '../../bench/gas-flood.mjs';
import { compileKernel, Real, write } from '../../dist/kernels/formula/index.js';
import { runCase, runDeck } from '../../dist/src/index.js';
import { crossCell } from '../../dist/src/methods/sequential/pollock.js';
import { StrideController } from '../../dist/src/methods/sequential/stride-controller.js';
import { krigingWeights } from '../../dist/src/methods/streamlines/kriging.js';
import { createRank } from '../../dist/src/parallel/rank.js';
import { refusal, writeFiles } from '../cases/support.js';
import { flood } from '../reservoir/buckley-leverett.js';
import { DAY, deckText, list, run, well } from '../reservoir/decks.js';
import { scratchDirectory } from '../support/scratch.js';
import { sequential } from './support.js';

const transport = { method: 'streamlines', resolution: 2, lines: 200 };
const last = ({ summary }, name) => summary.get(name).values.at(-1);

function written(directory, ending) {
  const name = fs.readdirSync(directory, { recursive: true }).find((file) => file.endsWith(ending));
  return fs.readFileSync(path.join(directory, name), 'latin1');
}

/** Two injectors, one three times as strong, in opposite corners of layered rock. */
const layered = (changes) =>
  writeFiles({
    'CASE.DATA': deckText({
      phases: 'OIL WATER',
      dimensions: [11, 11, 3],
      cell: [20, 20, 4],
      grid: { PERMX: '121*50 121*300 121*100', PERMY: '121*50 121*300 121*100' },
      solution: { PRESSURE: '363*200', SWAT: '363*0.2' },
      summary: 'FOPT',
      schedule: [
        well('=P', 6, 6, 1, 3) + list('WCONPROD', '=P OPEN BHP 5* 190'),
        well('A', 1, 1, 1, 3) + well('B', 11, 11, 1, 3),
        list('WCONINJE', 'A WATER OPEN RATE 30 1* 400', 'B WATER OPEN RATE 90 1* 400'),
        'TSTEP\n20*40 /',
      ].join(''),
      ...changes,
    }),
  });

test("Pollock's crossing is where small steps through the same velocities lead", () => {
  const { arena } = createRank();
  const result = arena.zeros(Float64Array, 4);
  const cross = compileKernel(arena.memory, 'cross', Array(9).fill('real'), (...given) => {
    const velocities = [0, 2, 4].map((at) => given.slice(at, at + 2));
    const { time, position } = crossCell(velocities, given.slice(6), Real.of(2));
    for (const [k, value] of [time, ...position].entries()) write(result, k, value);
  });
  const numbers = (count, min, max) =>
    fc.array(
      fc.integer({ min, max }).map((n) => n / 100),
      { minLength: count, maxLength: count },
    );
  const property = fc.property(numbers(6, -100, 100), numbers(3, 1, 99), (velocities, start) => {
    cross(...velocities, ...start);
    const speed = (x, axis) => velocities[2 * axis] + x * (velocities[2 * axis + 1] - velocities[2 * axis]);
    const step = result[0] / 500;
    let point = start;
    for (let n = 0; n < 500; n++)
      point = point.map((x, axis) => x + step * speed(x + (step / 2) * speed(x, axis), axis));
    for (const [axis, x] of point.entries()) expect(result[axis + 1]).toBeCloseTo(x, 3);
    expect(result[0] === 2 || result.subarray(1).some((x) => x === 0 || x === 1)).toBe(true);
  });
  fc.assert(property, { seed: 19 });
});

test('kriging with a linear variogram has the weights and variances found by hand', () => {
  const rank = createRank();
  expect(krigingWeights(rank, [2])).toEqual({ weights: [1], variance: 2 });
  expect(krigingWeights(rank, [0, 1])).toEqual({ weights: [0.5, 0.5], variance: 1 });
  expect(krigingWeights(rank, [0, 3]).variance).toBeCloseTo(2 - Math.SQRT1_2, 12);
});

test("streamlines give Buckley and Leverett's solution with less smearing than upwinding", async () => {
  const methods = [{ ...transport, resolution: 16, lines: 1 }, { method: 'upwind' }];
  const [lines, upwind] = await Promise.all(methods.map((method) => flood(100, sequential(method), 5)));
  expect(lines.profile).toBeLessThan(0.01);
  expect(lines.recovery).toBeLessThan(0.005);
  expect(lines.profile).toBeLessThan(0.7 * upwind.profile);
});

test("a five-spot's shortest time of flight is that of its sweep at breakthrough, 0.7178 pore volumes", async () => {
  const [side, rate] = [40, 100];
  let lines;
  const { program, threads } = sequential(transport);
  await run(
    {
      phases: 'OIL WATER',
      dimensions: [side, side, 1],
      cell: [10, 10, 10],
      tables: { SWOF: '0 0 1 0  1 1 0 0', PVTW: '200 1 0 1 0', PVDO: undefined, PVCDO: '200 1 0 1 0', ROCK: '200 0' },
      solution: { PRESSURE: `${side ** 2}*200`, SWAT: `${side ** 2}*0` },
      schedule: [
        well('P', side, side, 1, 1) + list('WCONPROD', 'P OPEN BHP 5* 200'),
        well('I', 1, 1, 1, 1) + list('WCONINJE', `I WATER OPEN RATE ${rate} 1* 1000`),
        'TSTEP\n0.01 /',
      ].join(''),
    },
    { threads, program: { ...program, onResults: (results) => ({ lines } = results) } },
  );
  const poreVolumes = lines.map(({ timesOfFlight }) => (timesOfFlight.at(-1) * rate) / (DAY * side ** 2 * 200));
  expect(Math.abs(Math.min(...poreVolumes) / 0.7178 - 1)).toBeLessThan(0.01);
  expect(lines.every(({ injector, producer }) => injector === 1 && producer === 0)).toBe(true);
});

test('a layered flood follows the fully implicit run, whichever thread takes a bundle, and writes its files', async () => {
  const input = { kind: 'sequential', deck: layered(), transport };
  const outputDirectory = scratchDirectory();
  const [implicit, { deck: first }, { deck: second }] = await Promise.all([
    runDeck(input.deck, { threads: 1 }),
    runCase(input, { threads: 2, outputDirectory, report: false, vtk: true }),
    runCase(input, { threads: 2 }),
  ]);
  expect(second.summary).toEqual(first.summary);
  expect(Math.abs(last(first, 'FOPT') / last(implicit, 'FOPT') - 1)).toBeLessThan(0.05);
  expect(first.statistics.massBalanceError).toBeLessThan(0.001);
  const text = (ending) => written(outputDirectory, ending);
  const rows = text('allocation.csv')
    .trim()
    .split('\n')
    .slice(-2)
    .map((row) => row.split(','));
  expect(rows.map((row) => row.slice(0, 3).join())).toEqual(["800,A,'=P", "800,B,'=P"]);
  expect(Math.abs(rows[0][4] - 0.25)).toBeLessThan(0.04);
  const corrections = text('corrections.csv').trim().split('\n').slice(1);
  expect(corrections.length).toBeLessThan(first.reportSteps.length);
  for (const row of corrections) expect(Number(row.split(',')[1])).toBeLessThan(0.1);
  expect(text('streamlines.vtu')).toMatch(/NumberOfCells="200"/);
  expect(text('0020.vtu')).toMatch(/Name="TOF"/);
});

test('strides end at reports, within their caps, and wherever a well changes', () => {
  const report = fc.record({
    days: fc.integer({ min: 1, max: 60 }),
    isChanged: fc.integer({ min: 0, max: 5 }).map((n) => n === 0),
    cap: fc.constantFrom(undefined, undefined, 50 * DAY),
  });
  let passedOver = 0;
  const property = fc.property(fc.array(report, { minLength: 1, maxLength: 30 }), (reports) => {
    let [endTime, wells] = [0, [{}]];
    const steps = reports.map(({ days, isChanged, cap }) => {
      [endTime, wells] = [endTime + days * DAY, isChanged ? [{}] : wells];
      return { endTime, wells, longestTimeStep: cap };
    });
    const controller = new StrideController(steps, 3);
    const still = { iterations: 1, change: { meanSaturation: 0, meanPressure: 0 }, averagePressure: 1, wells: [] };
    let [time, solved, length] = [0, 0, 0];
    for (const [k, step] of steps.entries()) {
      if (step.wells !== steps[k - 1]?.wells) expect(solved).toBeCloseTo(time, 3);
      controller.beginReportStep(step, steps[k - 1]);
      for (let remaining = step.endTime - time; remaining > 0; ) {
        const timeStep = controller.next(step, remaining, false);
        const ahead = controller.timeToSolve(timeStep);
        if (ahead > 0) expect(solved).toBeCloseTo(time, 3);
        [solved, length, passedOver] = [solved + ahead, ahead || length, passedOver + Number(ahead === 0)];
        expect(length).toBeLessThanOrEqual(1.000001 * (step.longestTimeStep ?? Infinity));
        controller.accept({ ...still, timeStep });
        [time, remaining] = [time + timeStep, remaining - timeStep];
      }
    }
    expect(solved).toBeCloseTo(endTime, 3);
  });
  fc.assert(property, { seed: 19 });
  expect(passedOver).toBeGreaterThan(0);
});

test('a well that a limit shuts within a stride stops there, and no mass is lost', async () => {
  const schedule = [
    well('P', 6, 6, 1, 3) + well('Q', 11, 11, 1, 3) + list('WCONPROD', 'P OPEN BHP 5* 190', 'Q OPEN BHP 5* 190'),
    well('A', 1, 1, 1, 3) + list('WCONINJE', 'A WATER OPEN RATE 120 1* 400'),
    list('WECON', 'P 2* 0.5 2* WELL'),
    'TSTEP\n100*8 /',
  ].join('');
  const deck = layered({ schedule, summary: 'FOPT\nWWCT\nP /' });
  const options = { threads: 1, outputDirectory: scratchDirectory(), report: false };
  const { summary, statistics } = (await runCase({ kind: 'sequential', deck, transport }, options)).deck;
  const cuts = summary.get('WWCT:P').values;
  const shut = cuts.findIndex((cut) => cut > 0.5) + 1;
  expect(shut).toBeGreaterThan(0);
  expect(new Set(cuts.slice(shut))).toEqual(new Set([0]));
  expect(statistics.massBalanceError).toBeLessThan(0.001);
  const rows = written(options.outputDirectory, 'allocation.csv').split('\n');
  expect(Number.parseFloat(rows.findLast((row) => row.includes(',P,')))).toBe(summary.get('TIME').values[shut - 1]);
});

test("a limit on a producer's oil rate holds after water has come", async () => {
  const schedule = [
    well('P', 6, 6, 1, 3) + list('WCONPROD', 'P OPEN ORAT 60 4* 20'),
    well('A', 1, 1, 1, 3) + list('WCONINJE', 'A WATER OPEN BHP 2* 300'),
    'TSTEP\n55*10 /',
  ].join('');
  const deck = layered({ schedule, summary: 'FOPT\nFWCT' });
  const { summary } = (await runCase({ kind: 'sequential', deck, transport }, { threads: 1 })).deck;
  expect(last({ summary }, 'FWCT')).toBeGreaterThan(0.8);
  expect(Math.abs(last({ summary }, 'FOPT') / (60 * 550) - 1)).toBeLessThan(0.04);
});

test('a gas flood with volume change on mixing follows the fully implicit run', async () => {
  const deck = writeFiles({ 'GAS.DATA': gasFlood([8, 8, 2]) });
  const [implicit, { deck: lines }] = await Promise.all([
    runDeck(deck, { threads: 1 }),
    runCase({ kind: 'sequential', deck, transport }, { threads: 1 }),
  ]);
  expect(Math.abs(last(lines, 'FOPT') / last(implicit, 'FOPT') - 1)).toBeLessThan(0.05);
  expect(lines.statistics.massBalanceError).toBeLessThan(0.005);
});

test('what streamlines cannot do is refused', async () => {
  const input = {
    kind: 'sequential',
    deck: layered({ phases: 'OIL WATER GAS', solution: { PRESSURE: '363*200', SWAT: '363*0.2', SGAS: '363*0' } }),
    transport,
  };
  expect(await refusal(() => runCase(input))).toMatch(
    /^CASE.DATA:\d+: GAS: the streamlines method cannot represent immiscible/,
  );
  expect(await refusal(() => runCase(input, { resume: true }))).toMatch(/cannot be run with checkpoints/);
});
