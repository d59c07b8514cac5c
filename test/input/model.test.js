import { describe, expect, test } from 'vitest';
import { readParts, WATER_OIL_PROPS } from './deck-text.js';

const closeTo = (values) => values.map((value) => expect.closeTo(value, 9));
const THREE_PHASES = 'OIL\nWATER\nGAS\nDISGAS';
const LIVE_PVT = `PVTW\n200 1.02 4e-5 0.5 0 /\nDENSITY\n850 1020 0.9 /\nPVDG\n50 0.02 0.01\n300 0.004 0.02 /
PVTO\n20 50 1.1 2 /\n100 200 1.3 1\n300 1.28 1.1 /\n/`;
const SWOF = 'SWOF\n0.2 0 1 0.4\n0.6 0.3 0.2 0.1\n1 1 0 0 /';
const threePhase = (tables, more) =>
  readParts({ phases: THREE_PHASES, props: `${LIVE_PVT}\n${tables}`, ...more }).model;
const SGOF = `${SWOF}\nSGOF\n0 0 1 0\n0.4 0.5 0.1 0.2\n0.8 0.9 0 0.3 /`;

describe('fluids', () => {
  test('both families of saturation tables give the same curves', () => {
    const [region] = threePhase(SGOF).fluid.saturationRegions;
    expect(region.oilInGas).toEqual({ x: [0, 0.4, 0.8], y: [0, 0.1, 1] });
    expect(region.waterCapillaryPressure).toEqual({ x: [0.2, 0.6, 1], y: [4e4, 1e4, 0] });
    const liquid = `${SWOF}\nSLGOF\n0.2 0.9 0 0.3\n0.6 0.5 0.1 0.2\n1 0 1 0 /`;
    const second = `SWFN\n0.2 0 0.4\n0.6 0.3 0.1\n1 1 0 /\nSGFN\n0 0 0\n0.4 0.5 0.2\n0.8 0.9 0.3 /
SOF3\n0 0 0\n0.4 0.2 0.1\n0.8 1 1 /`;
    for (const tables of [liquid, second]) expect(threePhase(tables).fluid.saturationRegions).toEqual([region]);
  });

  test('live oil keeps its branches, in SI units', () => {
    expect(threePhase(SGOF).fluid.pvtRegions[0].pvt.oil.branches).toEqual([
      { pressure: [5e6], ratio: [20], volumeFactor: [1.1], viscosity: [2e-3] },
      { pressure: [2e7, 3e7], ratio: [100, 100], volumeFactor: [1.3, 1.28], viscosity: closeTo([1e-3, 1.1e-3]) },
    ]);
  });

  test('wet gas in field units', () => {
    const props = `PVDO\n100 1.2 1\n200 1.1 1 /\nGRAVITY\n10 1 1 /\nSGFN\n0 0 0\n1 1 0 /\nSOF2\n0 0\n1 1 /
PVTG\n1000 0.02 3 0.01 /\n2000 0.05 1.5 0.02\n0 1.4 0.019 /\n/`;
    const [region] = readParts({ phases: 'OIL\nGAS\nVAPOIL\nFIELD', props }).model.fluid.pvtRegions;
    const { pressure, ratio, volumeFactor } = region.pvt.gas.branches[1];
    // A barrel is 5.614583 cubic feet, and a psi 6894.757 Pa.
    expect(pressure[1] / 6894.757).toBeCloseTo(2000, 3);
    expect(ratio[0] / 5.614583e-3).toBeCloseTo(0.05, 7);
    expect(volumeFactor[1] / 5.614583e-3).toBeCloseTo(1.4, 6);
    expect(region.surfaceDensity).toEqual({ oil: 1000, gas: 1.22 });
  });

  test('defaulted entries are interpolated, and defaulted tables repeat the one before', () => {
    const props = WATER_OIL_PROPS.replace('0.6 0.3 0.2 0.1\n1 1 0 0 /', '0.4 2* 0.1\n1 1 0 0 /\n/');
    const { fluid, regions } = readParts({ RUNSPEC: 'TABDIMS\n2 /', props, REGIONS: 'SATNUM\n6*1 6*2 /' }).model;
    expect(fluid.saturationRegions[0].water.y).toEqual(closeTo([0, 0.25, 1]));
    expect(fluid.saturationRegions[1]).toEqual(fluid.saturationRegions[0]);
    expect([regions.saturation[5], regions.saturation[6]]).toEqual([0, 1]);
  });

  test('one phase needs no saturation tables', () => {
    const props = 'PVTW\n200 1 4e-5 0.5 /\nDENSITY\n1* 1000 /';
    const { model } = readParts({ phases: 'WATER\nNOGRAV', props, solution: 'PRESSURE\n12*200 /' });
    expect(model).toMatchObject({ gravity: 0, fluid: { phases: ['water'], saturationRegions: [{}] } });
    expect(model.initialState.waterSaturation[0]).toBe(1);
  });

  test('ROCKOPTS ties rock tables to ROCKNUM', () => {
    const props = `ROCKOPTS\n2* ROCKNUM /\n${WATER_OIL_PROPS.replace('200 5e-5 /', '200 5e-5 /\n100 1e-5 /')}`;
    const { rocks, regions } = readParts({ RUNSPEC: 'TABDIMS\n12* 2 /', props, REGIONS: 'ROCKNUM\n2 11*1 /' }).model;
    expect(rocks[regions.rock[0]].referencePressure).toBe(1e7);
    expect(rocks[0].compressibility * 1e10).toBeCloseTo(5, 9);
  });
});

describe('initial states', () => {
  test.each([
    ['0', 1],
    ['-3', 6],
    ['1*', 10],
  ])('EQUIL item 9 of %s gives %i slices', (accuracy, slices) => {
    const { regions } = readParts({ solution: `EQUIL\n2000 200 2100 0.5 4* ${accuracy} /` }).model.initialState;
    expect(regions).toMatchObject([{ datumPressure: 2e7, waterContactCapillaryPressure: 5e4, slices }]);
  });

  test('a depth table counts only where EQUIL asks for it', () => {
    const regionFor = (item) =>
      threePhase(SGOF, { solution: `EQUIL\n2000 200 2100 0 2000 0 ${item} /\nPBVD\n2000 150\n2100 160 /` }).initialState
        .regions[0];
    expect(regionFor(1).bubblePoint).toEqual({ x: [2000, 2100], y: [1.5e7, 1.6e7] });
    expect(regionFor(0).bubblePoint).toBeUndefined();
  });

  test('explicit arrays cover the active cells, and an absent saturation fills the rest', () => {
    const solution = 'PRESSURE\n0 11*200 /\nSWAT\n12*0.25 /\nSOIL\n12*0.5 /\nEQUALS\nRS 80 /\n/';
    const state = threePhase(SGOF, { solution, GRID: 'ACTNUM\n0 11*1 /' }).initialState;
    expect([...state.pressure]).toEqual(Array(11).fill(2e7));
    expect([state.gasSaturation[0], state.dissolvedGasRatio[0]]).toEqual([0.25, 80]);
  });
});

describe('the summary', () => {
  const SCHEDULE = 'GRUPTREE\nA TOP /\n/\nWELSPECS\nP1 A 1 1 1* OIL /\nP2 B 2 1 1* OIL /\nI1 A 3 1 1* WATER /\n/';

  test('patterns, empty lists, groups, regions and cells are expanded', () => {
    const SUMMARY = "FOPR\nFOPR\nWOPR\n'P*' /\nGOPR\nTOP FIELD /\nRPR\n/\nBPR\n2 1 2 /\n/\nBSWAT\n1 1 1 /\n2 1 2 /\n/";
    const { summary, model } = readParts({ SUMMARY, SCHEDULE, REGIONS: 'FIPNUM\n6*1 5*2 0 /' });
    expect(summary).toEqual([
      { keyword: 'FOPR' },
      { keyword: 'WOPR', name: 'P1', index: 0 },
      { keyword: 'WOPR', name: 'P2', index: 1 },
      { keyword: 'GOPR', name: 'TOP', group: 1 },
      { keyword: 'GOPR', name: 'FIELD', group: 0 },
      { keyword: 'RPR', number: 1, index: 0 },
      { keyword: 'RPR', number: 2, index: 1 },
      { keyword: 'BPR', number: 8, index: 0 },
      { keyword: 'BSWAT', number: 1, index: 1 },
      { keyword: 'BSWAT', number: 8, index: 0 },
    ]);
    expect(model.observedCells).toEqual([7, 0]);
    expect([model.regions.inPlaceCount, model.regions.inPlace[11]]).toEqual([3, 2]);
  });

  test('unsupported vectors and report keywords each get one warning', () => {
    const SUMMARY = "WTPCHEA\n P1\n P2 /\nCOFR\n'P1' 1 1 1 /\n/\nFOPR\nRPTONLY";
    const { warnings, summary } = readParts({ SUMMARY, SCHEDULE: `${SCHEDULE}\nRPTRST\nBASIC=2 /\nRPTRST\n/` });
    expect(warnings).toEqual([expect.stringMatching(/: RPTONLY$/), expect.stringMatching(/: WTPCHEA, COFR$/)]);
    expect(summary).toEqual([{ keyword: 'FOPR' }]);
  });

  test('a deck that asks for nothing gets the vectors of its phases', () => {
    const keywords = readParts({ SCHEDULE }).summary.map(({ keyword }) => keyword);
    expect(keywords).toEqual(expect.arrayContaining(['FPR', 'FOPT', 'FWIR', 'WBHP']));
    expect(keywords).not.toContain('FGPR');
  });
});
