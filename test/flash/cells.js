import { compileKernel, forRange, Real, read, write } from '../../dist/kernels/formula/index.js';
import { Flash } from '../../dist/src/fluid/compositional/flash.js';
import { packPhase } from '../../dist/src/fluid/compositional/phase-properties.js';
import { Arena, RankMemory } from '../../dist/src/parallel/memory.js';

/**
 * Flashes cells as a flow model would. The unknowns are pressure and all mole fractions but the last. A cell's
 * results are the vapour fraction and both phases' properties, and then their derivatives by each unknown. With
 * `follows`, splits are followed from their records, as a reservoir's are.
 */
export function flashCells(fluid, cellCount, { hasDerivatives = false, follows = false } = {}) {
  const arena = new Arena(new RankMemory());
  const flash = new Flash(arena, fluid);
  const count = fluid.components.length;
  const valueCount = 2 * count + 7;
  const width = 2 + valueCount * (hasDerivatives ? count + 1 : 1);
  const [states, records, results] = [count + 2, flash.recordLength, width].map((length) =>
    arena.zeros(Float64Array, length * cellCount),
  );
  const kernel = compileKernel(arena.memory, 'flashCells', [], () =>
    forRange(0, cellCount, (cell) => {
      const [temperature, ...given] = Array.from({ length: count + 2 }, (_, i) => read(states, [cell, count + 2, i]));
      const unknowns = given.slice(0, -1).map((value, i) => (hasDerivatives ? value.asUnknown(i) : value));
      const [pressure, ...fractions] = unknowns;
      const last = given.at(-1).minus(Real.sum(fractions).tangent);
      const [conditions, feed, record] = [
        { pressure, temperature },
        [...fractions, last],
        flash.recordIn(records, cell),
      ];
      if (follows) flash.update(conditions, feed, record);
      const state = follows
        ? { ...flash.describe(conditions, feed, record), isConverged: record.get()[0].above(0) }
        : flash.equilibrate(pressure, temperature, feed, [records, cell]);
      const values = [state.vapourFraction, ...packPhase(state.liquid), ...packPhase(state.vapour)];
      const slopes = hasDerivatives ? unknowns.flatMap((_, i) => values.map((value) => value.derivative(i))) : [];
      const flags = [state.isConverged, state.isSplit].map(Real.fromInteger);
      for (const [i, value] of [...flags, ...values, ...slopes].entries()) write(results, [cell, width, i], value);
    }),
  );
  return {
    run: kernel,
    records,
    set(cell, { pressure, temperature, composition }) {
      states.set([temperature, pressure, ...composition], cell * (count + 2));
    },
    get(cell) {
      const [isConverged, isSplit, ...rest] = results.subarray(cell * width, (cell + 1) * width);
      const part = (index) => rest.slice(index * valueCount, (index + 1) * valueCount);
      return { isConverged, isSplit, values: part(0), slopes: (unknown) => part(unknown + 1) };
    },
  };
}
