// A coarse pressure moves a tracked front, which says where the step will need fine cells.
import {
  compileKernel,
  Real,
  read,
  readInteger,
  when,
  write,
  writeInteger,
} from '../../../../kernels/formula/index.js';
import { LINK } from '../../../reservoir/wells/connections.js';
import { blockAt } from '../blocks.js';
import type { AdaptiveStep, BoxSolver } from './box-solver.js';
import { CoarsePressure } from './coarse-pressure.js';
import { type Field, VALUE } from './field.js';
import { advanceFront, emptyFront, type Front, welgeFront } from './front-tracker.js';

export interface CoarseningSettings {
  readonly method: 'dynamic-coarsening';
  /** Of the blocks on each level, down to 1. */
  readonly sizes: readonly number[];
  readonly sweptSize: number;
  readonly saturationJump: number;
  readonly refinesAll: boolean;
}

export function dynamicCoarsening(field: Field, solver: BoxSolver, settings: CoarseningSettings): AdaptiveStep {
  const { blocks, flags, values, reservoir } = field;
  const { levels, finest, parent } = blocks;
  const [coarsest] = levels;
  const pressure = new CoarsePressure(reservoir.rank, blocks, field.rock);
  const findMobilities = blocks.compileOver('coarseMobilities', (block) => {
    const { totalMobility } = field.propertiesAt([0, 1].map((u) => read(values, [block, VALUE.width, u])));
    write(pressure.mobility, block, totalMobility);
  });
  const fractionalFlow = compileKernel(blocks.arena.memory, 'fractionalFlow', ['real'], (water) => {
    const { phases, shrinkage, totalMobility } = field.propertiesAt([
      Real.of(reservoir.observation.averagePressure),
      water,
    ]);
    return phases[0].mobilities[0].over(shrinkage.water).over(totalMobility);
  });
  const waterOf = (block: number): number => values[block * VALUE.width + VALUE.water];
  const driest = finest.blocks.reduce((least, block) => Math.min(least, waterOf(block)), 1);
  const shock = welgeFront(fractionalFlow, driest);
  let front = emptyFront(blocks);
  const halfway = (driest + shock.water) / 2;
  const isCrossed = blocks.arena.zeros(Uint8Array, blocks.count);
  const flagBlocks = blocks.compileOver('flagBlocks', (block, _, level) => {
    const [jump, water] = [flags.jump(level, block), read(values, [block, VALUE.width, VALUE.water])];
    const isAtFront = water.below(halfway).and(jump.above(shock.water - driest));
    const isUneven = blocks
      .shapeOf(level)
      .size.below(settings.sweptSize + 1)
      .not()
      .and(jump.above(settings.saturationJump));
    when(level, () => writeInteger(isCrossed, block, readInteger(isCrossed, readInteger(parent, block))));
    when(readInteger(isCrossed, block).or(isAtFront).or(isUneven), () => flags.mark(block));
  });

  /** From the wells' rates at the last assembly. */
  function setSources(): void {
    const { wells, kernels } = reservoir.wells;
    const { cartesianIndex } = reservoir.domain.subdomain;
    pressure.clearSources();
    for (const { wellbore } of wells) {
      for (let connection = wellbore.start; connection < wellbore.end; connection++) {
        const cell = cartesianIndex[kernels.links[connection * LINK.width + LINK.cell]];
        const place = [cell % finest.nx, Math.floor(cell / finest.nx)].map((index) => (index + 0.5) / coarsest.size);
        const block = blockAt(coarsest, Math.floor(place[0]), Math.floor(place[1]));
        const rate = -kernels.rates[2 * connection] - kernels.rates[2 * connection + 1];
        pressure.addSource(
          block,
          place.map((coordinate) => coordinate % 1),
          rate,
        );
        if (rate > 0) front.isSwept[block] = 1;
      }
    }
  }

  /**
   * Down to the cells: the blocks that the tracked front will cross, and those on the dry side of the true one. Down to
   * `sweptSize`: any whose saturation is unlike a neighbour's.
   */
  function flag(moved: Front): void {
    field.resetFlags();
    for (const block of coarsest.blocks) {
      isCrossed[block] = Number(settings.refinesAll || moved.isSwept[block] > front.isSwept[block]);
    }
    for (let level = 0; level + 1 < levels.length; level++) flagBlocks(levels[level].blocks, 0, level);
  }

  return (timeStep, share, massError) => {
    reservoir.rank.stopwatch.enter('frontTracking');
    setSources();
    findMobilities(coarsest.blocks);
    pressure.solve();
    for (const block of coarsest.blocks) if (waterOf(block) > halfway) front.isSwept[block] = 1;
    const moved = advanceFront(blocks, front, pressure.flows, shock.speed, timeStep);
    reservoir.rank.stopwatch.enter('regridding');
    flag(moved);
    solver.prepare(share);
    const outcome = solver.solve(timeStep, massError);
    if (!outcome.failure) front = moved;
    return outcome;
  };
}
