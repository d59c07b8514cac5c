import { expect, test } from 'vitest';
import { createRank } from '../../dist/src/parallel/rank.js';
import { distribute } from '../../dist/src/reservoir/distribution.js';
import { Reservoir } from '../../dist/src/reservoir/reservoir.js';
import { extractSubdomain } from '../../dist/src/reservoir/subdomain.js';
import { DAY, list, modelOf, well } from '../reservoir/decks.js';
import { jacobianError } from '../reservoir/finite-differences.js';

const scattered = (low, high, seed) =>
  Array.from({ length: 6 }, (_, cell) => low + (high - low) * Math.sin(seed + 2.4 * cell) ** 2);

const STATE = { PRESSURE: scattered(190, 215, 1), SWAT: scattered(0.25, 0.55, 2) };
const GAS_STATE = { SGAS: scattered(0.08, 0.25, 3), RS: scattered(40, 80, 4) };
const WATER_POINTS = {
  SWL: scattered(0.1, 0.18, 1),
  SWCR: scattered(0.19, 0.3, 2),
  SOWCR: scattered(0.1, 0.6, 3),
  KRW: scattered(0.7, 0.9, 4),
  KRWR: scattered(0.2, 0.6, 5),
  KRORW: scattered(0.5, 0.9, 6),
  PCW: scattered(0.5, 3, 7),
};
const GAS_POINTS = { SGCR: scattered(0.01, 0.1, 8), SOGCR: scattered(0.05, 0.3, 9), PCG: scattered(0.2, 1, 10) };
const scaled = (tables, props = '') => ({ runspec: 'ENDSCALE\n/', tables, props });
const aquifer = (keyword, record) => ({ solution: { [keyword]: `${record} /\n`, AQUANCON: '1 1 2 1 1 1 3 J- /\n' } });

test.each(
  Object.entries({
    'two-point scaling': scaled({ ...WATER_POINTS, ...GAS_POINTS }),
    'three-point scaling': scaled({ ...WATER_POINTS, ...GAS_POINTS, SCALECRS: 'YES' }),
    'scaling of two phases': { phases: 'OIL WATER', ...scaled({ ...WATER_POINTS, SCALECRS: 'YES' }) },
    "Stone's first model": { props: 'STONE1' },
    "Stone's second model": scaled(GAS_POINTS, 'STONE2'),
    compaction: { runspec: 'ROCKCOMP\n/', tables: { ROCK: undefined, ROCKTAB: '100 0.9 0.3  202 1 1  300 1.03 1.2' } },
    'a Fetkovich aquifer': aquifer('AQUFETP', '1 2000 220 1E9 1E-4 500'),
    'a Carter-Tracy aquifer': aquifer('AQUCT', '1 2000 220 500 0.2 1E-4 300 30'),
  }),
)('the Jacobian matches finite differences with %s', async (_, feature) => {
  const model = modelOf({
    ...feature,
    dimensions: [2, 1, 3],
    solution: { ...STATE, ...(!feature.phases && GAS_STATE), ...feature.solution },
    schedule: `${well('W', 1, 1, 1, 3)}${list('WCONPROD', 'W OPEN RESV 4* 20 1')}TSTEP\n10 /`,
  });
  const subdomain = extractSubdomain(model, distribute(model, new Int32Array(6), 1), 0);
  const reservoir = await Reservoir.create(createRank(), subdomain);
  reservoir.beginStep(model.schedule.reportSteps[0], 10 * DAY);
  reservoir.assemble();
  expect(jacobianError(reservoir)).toBeLessThan(1e-4);
});
