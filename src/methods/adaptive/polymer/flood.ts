// Hornung and Trangenstein's adaptive polymer flood. Every rank holds all the levels, and they share the fluxes and the pressure.
import { read, when } from '../../../../kernels/formula/index.js';
import { sumOf } from '../../../common/arithmetic.js';
import type { Rank } from '../../../parallel/rank.js';
import { Blocks } from '../blocks.js';
import { Flags } from '../flags.js';
import { Mesh, STATUS } from '../mesh.js';
import { Transfer } from '../transfer.js';
import { UpscaledRock } from '../upscaling.js';
import { CompositePressure } from './composite-pressure.js';
import type { FloodFrame, FloodRecord, FloodResult, PolymerFlood } from './description.js';
import { Flow } from './flow.js';
import { Patches } from './patches.js';
import { sheetOf, transportArrays } from './section.js';
import { Transport } from './transport.js';

const COURANT_NUMBER = 0.9;
/** Of the bound on all waves: a front is a chord of the flux, and so is slower than its steepest tangent. */
const SHOCK_SHARE = 0.7;

/** Collective. */
export async function runFlood(rank: Rank, flood: PolymerFlood): Promise<FloodResult> {
  const { section, refinements, initial, injected, pressureEvery } = flood;
  const sizes = Array.from({ length: refinements + 1 }, (_, level) => 2 ** (refinements - level));
  const blocks = new Blocks(rank.arena, sheetOf(section), sizes);
  const rock = new UpscaledRock(rank, blocks);
  const mesh = new Mesh(blocks, rock);
  const pressure = await CompositePressure.create(rank, mesh);
  const pressures = new Transfer(blocks, pressure.pressure, 1);
  const arrays = transportArrays(flood, blocks, rock, pressure.flows);
  const scales = [
    Math.max(initial.saturation, injected.saturation),
    Math.max(initial.concentration, injected.concentration),
  ];
  const flags = new Flags(
    blocks,
    arrays.states,
    scales.map((scale) => (scale > 0 ? 1 / scale : 0)),
  );
  const patches = new Patches(blocks, mesh, flags);
  const transport = new Transport(flood, mesh, patches, arrays, rank.communicator);
  const flow = new Flow(flood, mesh, patches, pressure, arrays);
  const flagFronts = blocks.compileOver('flagFronts', (cell, interval, level) =>
    when(flags.bend(level, cell).above(flood.jump), () => {
      const travel = [0, 1, 2, 3].map((side) => read(flow.speeds, [cell, 4, side]).times(interval.times(SHOCK_SHARE)));
      flags.markAround(
        level,
        cell,
        travel.map((cells) => cells.plus(0.5).truncated()),
      );
    }),
  );
  const { levels, finest } = blocks;
  let linearIterations = 0;

  function restrictPressures(): void {
    for (let level = refinements - 1; level >= 0; level--) pressures.restrict(level, patches.levels[level].covered);
  }

  function fill(level: number, parents: Int32Array): void {
    transport.fill(level, parents);
    pressures.prolong(level, parents);
  }

  /** Tags the fronts, with a buffer to where they can move in `interval`, and the inlet while a front may lie on it. */
  function regrid(interval: number, isStart: boolean): void {
    flags.clear();
    for (let level = 0; level < refinements; level++) {
      flagFronts(patches.levels[level].active, interval, level);
      if (isStart) flags.split(level, levels[level].origin, pressureEvery * 2 ** level, levels[level].ny);
    }
    restrictPressures();
    if (!patches.regrid()) return;
    for (const [level, { newlyCovered, bordering }] of patches.levels.entries()) {
      fill(level, newlyCovered);
      fill(level, bordering);
    }
    transport.settle();
    pressure.reshape();
  }

  function inPlace(k: number): number {
    const leaves = mesh.leaves.subarray(0, mesh.leafCount);
    return sumOf(leaves, (block) => blocks.poreVolume[block] * transport.amounts[2 * block + k]);
  }

  function frameAt(time: number): FloodFrame {
    const count = finest.blocks.length;
    restrictPressures();
    for (let level = 0; level < refinements; level++)
      fill(level, mesh.select(levels[level], STATUS.absent, STATUS.leaf));
    transport.findStates(finest.blocks);
    const [saturation, concentration, cellPressures] = [0, 1, 2].map(() => new Float64Array(count));
    const level = new Uint8Array(count);
    for (let cell = 0; cell < count; cell++) {
      let block = finest.blocks[cell];
      saturation[cell] = arrays.states[2 * block];
      concentration[cell] = arrays.states[2 * block + 1];
      cellPressures[cell] = pressure.pressure[block];
      while (mesh.status[block] === STATUS.absent) block = blocks.parent[block];
      level[cell] = mesh.leafLevels[mesh.leafOf[block]];
    }
    return { time, saturation, concentration, pressure: cellPressures, level };
  }

  regrid(0, true);
  const start = [inPlace(0), inPlace(1)];
  const [frames, history]: [FloodFrame[], FloodRecord[]] = [[], []];
  for (let time = 0; ; ) {
    const solution = flow.solve();
    linearIterations += solution.iterations;
    const [water, polymer] = transport.produced;
    history.push({ time, water, polymer, pressureDrop: flow.pressureDrop, cells: mesh.leafCount });
    const frameTime = (): number => (flood.duration * frames.length) / flood.frames;
    if (time === frameTime()) frames.push(frameAt(time));
    if (frames.length > flood.frames) break;
    const stableSteps = solution.stableSteps.map((step) => COURANT_NUMBER * step);
    const longest = Math.min(...stableSteps.map((step, level) => step * 2 ** level));
    const left = frameTime() - time;
    const interval = left / Math.ceil(left / (pressureEvery * longest));
    const steps = Math.ceil(interval / longest - 1e-9);
    for (let step = 0; step < steps; step++) transport.advance(interval / steps, stableSteps);
    transport.settle();
    time = interval === left ? frameTime() : time + interval;
    regrid(pressureEvery * longest, false);
  }
  const errors = start.map((amount, k) => {
    const supplied = amount + transport.injected[k];
    return Math.abs(inPlace(k) + transport.produced[k] - supplied) / (supplied || 1);
  });
  const poreVolume = sumOf(levels[0].blocks, (block) => blocks.poreVolume[block]);
  const { cellUpdates } = transport;
  const [waterInjected] = transport.injected;
  const massBalanceError = Math.max(...errors);
  return { frames, history, poreVolume, waterInjected, massBalanceError, cellUpdates, linearIterations };
}
