import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runDeck } from '../../dist/src/index.js';
import { scratchDirectory } from '../support/scratch.js';
import { reportTable, vectorsBeyond } from '../support/tables.js';

// What one metric unit is in each system.
const BARRELS = 6.28981077;
const SYSTEMS = {
  METRIC: { m: 1, day: 1, bar: 1, density: 1, liquid: 1, gas: 1 },
  LAB: { m: 100, day: 24, bar: 1 / 1.01325, density: 1e-3, liquid: 1e6, gas: 1e6 },
  FIELD: { m: 1 / 0.3048, day: 1, bar: 14.5037738, density: 0.0624279606, liquid: BARRELS, gas: 0.0353146667 },
};

function deckIn(system) {
  const { m, day, bar, density, liquid, gas } = SYSTEMS[system];
  const [ratio, rate, gasFactor] = [gas / liquid, liquid / day, liquid / gas];
  return `RUNSPEC\nDIMENS\n5 2 4 /\nOIL\nWATER\nGAS\nDISGAS\n${system}\nENDSCALE\n/\nROCKCOMP\n/
    GRID\nDX\n40*${80 * m} /\nDY\n40*${60 * m} /\nDZ\n40*${8 * m} /\nTOPS\n10*${1800 * m} /
    EQUALS\nPORO 0.2 /\nPERMX 200 /\nPERMY 100 /\nPERMZ 20 /\n/
    PROPS\nSWOF\n0.2 0 1 ${0.8 * bar}  0.5 0.1 0.2 ${0.1 * bar}  0.8 0.5 0 0  1 1 0 0 /
    SGOF\n0 0 1 0  0.3 0.15 0.2 ${0.05 * bar}  0.8 0.9 0 ${0.2 * bar} /
    EQUALS\nPCW ${1.5 * bar} 1 3 /\n/
    PVTO\n${10 * ratio} ${20 * bar} 1.07 1.9 /\n${160 * ratio} ${260 * bar} 1.5 0.65  ${500 * bar} 1.44 0.8 /\n/
    PVDG\n${20 * bar} ${0.06 * gasFactor} 0.013  ${300 * bar} ${0.004 * gasFactor} 0.026 /
    PVTW\n${200 * bar} 1.02 ${4e-5 / bar} 0.45 ${1e-5 / bar} /
    DENSITY\n${845 * density} ${1025 * density} ${0.88 * density} /
    ROCKTAB\n${100 * bar} 0.97 0.6  ${200 * bar} 1 1 /
    SOLUTION\nEQUIL\n${1808 * m} ${185 * bar} ${1826 * m} ${0.02 * bar} ${1808 * m} 0 1 /
    RSVD\n${1800 * m} ${110 * ratio}  ${1840 * m} ${100 * ratio} /
    AQUFETP\n1 ${1830 * m} ${190 * bar} ${1e7 * liquid} ${1e-4 / bar} ${(10 * rate) / bar} /\n/
    AQUCT\n2 ${1830 * m} 1* 40 0.2 ${1e-4 / bar} ${300 * m} ${10 * m} 120 /\n/
    AQUANCON\n1 1 5 1 2 4 4 K+ /\n2 1 1 1 2 3 4 I- /\n2 1 2 1 1 4 4 J- ${900 * m * m} /\n/
    SUMMARY\nFOPR\nFWPT\nFGPR\nFPR\nFAQR\nFAQT\nAAQT\n/\nWBHP\n/
    SCHEDULE\nWELSPECS\nP G 5 2 ${1810 * m} OIL /\nI G 1 1 1* GAS /\n/
    COMPDAT\nP 2* 2 3 OPEN 2* ${0.2 * m} /\nI 2* 1 1 OPEN 1* ${(30 * rate) / bar} /\n/
    WCONPROD\nP OPEN ORAT ${300 * rate} 4* ${120 * bar} /\n/\nWCONINJE\nI GAS OPEN RATE ${(2e4 * gas) / day} 1* ${300 * bar} /\n/
    TUNING\n${5 * day} ${5 * day} /\n/\n/\nTSTEP\n10*${20 * day} /\n`.replaceAll(/^ +/gm, '');
}

async function metricResults(system) {
  const file = path.join(scratchDirectory(), `${system}.DATA`);
  fs.writeFileSync(file, deckIn(system));
  const { day, bar, liquid, gas } = SYSTEMS[system];
  const rate = liquid / day;
  const scales = { TIME: day, YEARS: 1, FOPR: rate, FAQR: rate, FGPR: gas / day, FPR: bar, WBHP: bar };
  const table = reportTable(await runDeck(file, { threads: 1 }));
  return new Map(
    [...table].map(([label, values]) => [
      label,
      values.map((value) => value / (scales[label.split(':')[0]] ?? liquid)),
    ]),
  );
}

test.each(['LAB', 'FIELD'])('a deck in %s units gives the results of the metric one', async (system) => {
  const metric = await metricResults('METRIC');
  expect(metric.get('FAQT').at(-1)).toBeCloseTo(metric.get('AAQT:1').at(-1) + metric.get('AAQT:2').at(-1), 4);
  expect(Math.min(...[...metric.values()].map((values) => values.at(-1)))).toBeGreaterThan(0);
  expect(vectorsBeyond(1e-5, await metricResults(system), metric)).toEqual([]);
});
