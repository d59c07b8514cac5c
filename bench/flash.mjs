// Flashes per second on one core, beside the tests' flash by successive substitution in plain JavaScript.
import { flashCells } from '../test/flash/cells.js';
import { GERRITSEN, mixtureOf, randomState, seededRandom } from '../test/flash/fluids.js';
import { referenceFlash } from '../test/flash/reference.js';
import { rounded } from './support.mjs';

const CELLS = 4000;
/** Between one flash of a cell and the next, as between Newton iterations. */
const PRESSURE_FACTORS = [1.005, 1];

/** The best of several passes. `prepare` is not timed. */
function rate(passes, prepare, run) {
  let best = 0;
  for (let pass = 0; pass < passes; pass++) {
    prepare(PRESSURE_FACTORS[pass % 2]);
    const start = performance.now();
    run(PRESSURE_FACTORS[pass % 2]);
    best = Math.max(best, (1000 * CELLS) / (performance.now() - start));
  }
  return Math.round(best);
}

function kernelRate(fluid, states, { isWarm, hasDerivatives }) {
  const cells = flashCells(fluid, CELLS, { hasDerivatives, follows: isWarm });
  const prepare = (factor) => {
    for (const [cell, state] of states.entries()) cells.set(cell, { ...state, pressure: factor * state.pressure });
    if (!isWarm) cells.records.fill(0);
  };
  return rate(hasDerivatives ? 40 : 12, prepare, cells.run);
}

function referenceRate(fluid, states, isWarm) {
  const ratios = [];
  const run = (factor) => {
    for (const [cell, { pressure, temperature, composition }] of states.entries()) {
      ratios[cell] = referenceFlash(fluid, factor * pressure, temperature, composition, ratios[cell])?.K;
    }
  };
  return rate(3, () => isWarm || ratios.fill(undefined), run);
}

const rows = [];
for (const fluid of [mixtureOf('PR78', ['CO2', 'C1', 'C10']), GERRITSEN, mixtureOf('PR78')]) {
  const random = seededRandom(1);
  const states = Array.from({ length: CELLS }, () => randomState(fluid, random));
  for (const isWarm of [false, true]) {
    const [permea, reference] = [kernelRate(fluid, states, { isWarm }), referenceRate(fluid, states, isWarm)];
    rows.push({
      components: fluid.components.length,
      start: isWarm ? 'last state' : 'afresh',
      'flashes/s': permea,
      'with derivatives': kernelRate(fluid, states, { isWarm, hasDerivatives: true }),
      'plain JavaScript': reference,
      ratio: rounded(permea / reference, 1),
    });
  }
}
console.table(rows);
