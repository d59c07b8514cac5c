import { expect, test } from 'vitest';
import { deckText, problemsOf, readParts, WATER_OIL_PROPS } from '../input/deck-text.js';

const HERE = '-- here';
const scaled = (PROPS, more) => ({ RUNSPEC: 'ENDSCALE\n/', PROPS, ...more });
const compacting = (RUNSPEC, table, more) => ({
  RUNSPEC,
  props: WATER_OIL_PROPS.replace('ROCK\n200 5e-5 /', table),
  ...more,
});
const TABLE = 'ROCKTAB\n100 0.9 0.5 200 1 1 /';
const FETKOVICH = 'AQUFETP\n1 2000 200 1e9 1e-4 100 /\n/\n';
const BELOW = 'AQUANCON\n1 1 3 1 2 2 2 K+ /\n/\n';
const LEVEL = WATER_OIL_PROPS.replace('1 0.4', '1 0').replace('0.2 0.1', '0.2 0');

test.each([
  [{ RUNSPEC: `ENDSCALE\nDIRECT / ${HERE}` }, 'directional end-point scaling is not supported'],
  [scaled(`ENPTVD ${HERE}\n2000 0.2 /`), 'ENPTVD is not supported'],
  [scaled(`SWL\n11*0.1\n1.2 / ${HERE}`), 'SWL must be from 0 to 1, but is 1.2 in cell (3, 2, 2)'],
  [scaled(`SWL ${HERE}\n3*0.1 /`), 'expected 12 values, found 3'],
  [scaled(`ADD\nSWL -0.3 / ${HERE}\n/`), 'SWL must be from 0 to 1, but is -0.1'],
  [
    scaled(`EQUALS\nSWCR 0.6 2 2 / ${HERE}\nSWU 0.5 /\n/`),
    'water no range of saturations to flow in, first in cell (2, 1, 1)',
  ],
  [scaled(`PCW ${HERE}\n12*1 /`, { props: LEVEL }), 'table 1 has no capillary pressure to scale'],
  [{ PROPS: `SWATINIT ${HERE}\n11*0.3 1* /` }, 'SWATINIT has no value in cell (3, 2, 2)'],
  [{ PROPS: `STONE1\nSTONE2 ${HERE}` }, 'give STONE1 or STONE2, not both'],
  [{ solution: `EQUIL\n2000 200 2100 5* 5 / ${HERE}` }, 'tilted cells is not supported'],
  [{ RUNSPEC: 'EQLOPTS\nQUIESC /', solution: `EQUIL\n2000 200 2100 / ${HERE}` }, 'QUIESC in EQLOPTS is not supported'],
  [compacting(`ROCKCOMP\nIRREVERS / ${HERE}`, TABLE), 'not reversible is not supported'],
  [compacting('ROCKCOMP\n/', `${TABLE}\nROCK ${HERE}\n200 5e-5 /`), 'give ROCKTAB in its place'],
  [compacting('ROCKCOMP\n/', `ROCKTAB\n100 1 1\n200 0.9 1 / ${HERE}`), 'pore volume multiplier is not monotonic'],
  [{ SOLUTION: `AQUFETP\n1 2000 200 1e9 1e-4 100 / ${HERE}\n/` }, 'connects aquifer 1 to no active cell'],
  [{ SOLUTION: `AQUFETP\n1 2000 200 -1 1e-4 100 / ${HERE}\n/\n${BELOW}` }, 'item 4: must be positive'],
  [{ SOLUTION: `${FETKOVICH}AQUCT\n1 2000 200 50 0.2 1e-4 300 20 / ${HERE}\n/\n${BELOW}` }, 'already defined'],
  [
    { SOLUTION: `${FETKOVICH}${BELOW}AQUANCON\n2 1 3 1 2 1 1 K- / ${HERE}\n/` },
    'no AQUFETP or AQUCT defines aquifer 2',
  ],
  [{ SOLUTION: `${FETKOVICH}AQUANCON\n1 1 3 1 2 1 1 UP / ${HERE}\n/` }, "'UP' is not supported"],
  [
    { SOLUTION: `${FETKOVICH}${FETKOVICH.replace('1 ', '2 ')}${BELOW}AQUANCON\n2 1 1 1 1 2 2 K+ / ${HERE}\n/` },
    'already has aquifer 1',
  ],
  [{ SOLUTION: `AQUCT\n1 2000 200 50 0.2 1e-4 300 20 360 1 2 / ${HERE}\n/\n${BELOW}` }, 'item 11'],
  [{ RUNSPEC: 'AQUDIMS\n2* 2 /', PROPS: `AQUTAB\n1 1\n2 5 / ${HERE}` }, 'grow no faster'],
])('a problem is reported once, at its line (%#)', (parts, cause) => {
  const text = deckText(parts);
  const line = text.split('\n').findIndex((row) => row.includes(HERE)) + 1;
  expect(problemsOf(text)).toMatchObject([{ line, cause: expect.stringContaining(cause) }]);
});

test.each([
  [{ PROPS: 'SWL\n12*0.1 /' }, 'needs ENDSCALE for SWL'],
  [compacting('', TABLE), 'needs ROCKCOMP'],
  [compacting('ROCKCOMP\n/', ''), 'needs ROCKTAB'],
  [compacting('ROCKCOMP\nREVERS 2 /', `${TABLE}\n/`), 'needs ROCKNUM'],
])('a missing keyword is named (%#)', (parts, cause) => {
  expect(problemsOf(deckText(parts))).toMatchObject([{ cause: expect.stringContaining(cause) }]);
});

test.each([
  [scaled('SWL\n12*0.3 /'), 'SWL is above SWCR'],
  [scaled('SGCR\n12*0.1 /'), 'SGCR has no effect'],
  [{ props: LEVEL, PROPS: 'SWATINIT\n12*0.3 /' }, 'SWATINIT is not applied in saturation region 1'],
])('doubtful input gets a warning (%#)', (parts, warning) => {
  expect(readParts(parts).warnings).toEqual([expect.stringContaining(warning)]);
});

test("end points start from each cell's own table, though SATNUM comes later", () => {
  const { model } = readParts({
    RUNSPEC: 'ENDSCALE\n/\nTABDIMS\n2 /',
    props: `${WATER_OIL_PROPS}\n0.3 0 1 0.4\n0.35 1e-7 0.8 0.3\n1 1 0 0 /`,
    PROPS: 'SWL\n0.1 11* /\nMULTIPLY\nSWL 0.5 3 3 /\n/\nADD\nSWCR 0.125 /\n/',
    REGIONS: 'SATNUM\n6*1 6*2 /',
  });
  expect([...model.endPoints.lowestWater]).toEqual([0.1, 0.2, 0.1, 0.2, 0.2, 0.1, 0.3, 0.3, 0.15, 0.3, 0.3, 0.15]);
  expect([0, 6].map((cell) => model.endPoints.criticalWater[cell])).toEqual([0.325, 0.475]);
});

test('an explicit state can be copied from the end points', () => {
  const parts = scaled('ADD\nSWL -0.1 /\n/', { solution: 'PRESSURE\n12*200 /\nCOPY\nSWL SWAT /\n/' });
  expect([...readParts(parts).model.initialState.waterSaturation]).toEqual(Array(12).fill(0.1));
});

test('aquifers connect by area, to outer faces only unless asked', () => {
  const connections = (records) =>
    readParts({ GRID: 'ACTNUM\n0 11*1 /', SOLUTION: `${FETKOVICH}AQUANCON\n${records}/` }).model.aquifers[0]
      .connections;
  expect(connections('1 1 3 1 1 1 2 I- /\n')).toEqual([
    { cell: 0, face: 0, share: expect.closeTo(1 / 3, 12) },
    { cell: 5, face: 0, share: expect.closeTo(2 / 3, 12) },
  ]);
  const shares = connections('1 3 3 1 1 1 2 I- 2* YES /\n1 3 3 1 1 1 1 I- 500 3 YES /\n').map(({ share }) => share);
  expect(shares).toEqual([0.75, 0.25]);
});
