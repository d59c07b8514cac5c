// The one table of summary vectors: what each keyword means, and how to get its SI value from a step's report.
import type { Phase } from '../fluid/description.js';
import type { CellReport, RegionReport, StepReport, WellReport } from '../reservoir/reports.js';
import type { WellControl } from '../reservoir/schedule.js';
import type { Quantity, Unit } from './units.js';

export interface SummaryRequest {
  readonly keyword: string;
  /** A well's or a group's. */
  readonly name?: string;
  /** A region's number, or a cell's place in the grid's box; both count from 1. */
  readonly number?: number;
  /** Into a step report's wells, regions or cells. */
  readonly index?: number;
  /** A group's wells. */
  readonly wells?: readonly number[];
}

/** A quantity that the deck's unit system converts, or a unit that is the same in every system. */
export type VectorUnit = Quantity | Unit;

export interface VectorDefinition {
  readonly unit: VectorUnit;
  /** Whether the vector is the sum of `value` over the steps so far. */
  readonly accumulates?: boolean;
  value(step: StepReport, request: SummaryRequest): number;
}

const VECTORS = new Map<string, VectorDefinition>();

const sum = <T>(items: readonly T[], term: (item: T) => number): number =>
  items.reduce((total, item) => total + term(item), 0);
const ratio = (numerator: number, denominator: number): number => (denominator > 0 ? numerator / denominator : 0);

type WellValue = (well: WellReport) => number;
const produced =
  (phase: Phase): WellValue =>
  (well) =>
    Math.max(well.surfaceRates[phase], 0);
const injected =
  (phase: Phase): WellValue =>
  (well) =>
    Math.max(-well.surfaceRates[phase], 0);
const [oil, water, gas] = [produced('oil'), produced('water'), produced('gas')];
const liquid: WellValue = (well) => oil(well) + water(well);

function wellsOf(step: StepReport, { index, wells }: SummaryRequest): readonly WellReport[] {
  if (index !== undefined) return [step.wells[index]];
  return wells ? wells.map((well) => step.wells[well]) : step.wells;
}

const averagedOverTime = (rate: WellValue, step: StepReport, request: SummaryRequest): number =>
  sum(wellsOf(step, request), (well) => rate(well) * well.efficiency);

const FLOWS: Record<string, [WellValue, rate: Quantity, total: Quantity]> = {
  OP: [oil, 'liquidSurfaceRate', 'liquidSurfaceVolume'],
  WP: [water, 'liquidSurfaceRate', 'liquidSurfaceVolume'],
  GP: [gas, 'gasSurfaceRate', 'gasSurfaceVolume'],
  LP: [liquid, 'liquidSurfaceRate', 'liquidSurfaceVolume'],
  VP: [(well) => Math.max(well.reservoirVolumeRate, 0), 'reservoirRate', 'reservoirVolume'],
  OI: [injected('oil'), 'liquidSurfaceRate', 'liquidSurfaceVolume'],
  WI: [injected('water'), 'liquidSurfaceRate', 'liquidSurfaceVolume'],
  GI: [injected('gas'), 'gasSurfaceRate', 'gasSurfaceVolume'],
  VI: [(well) => Math.max(-well.reservoirVolumeRate, 0), 'reservoirRate', 'reservoirVolume'],
};

const RATIOS: Record<string, [WellValue, WellValue, VectorUnit]> = {
  WCT: [water, liquid, 'dimensionless'],
  GOR: [gas, oil, 'gasOilRatio'],
  GLR: [gas, liquid, 'gasOilRatio'],
  OGR: [oil, gas, 'oilGasRatio'],
  WGR: [water, gas, 'oilGasRatio'],
};

for (const scope of 'FGW') {
  // A well's own rate is that while it is on stream; its totals, and its share of a group's rate, allow for downtime.
  const rateOf: typeof averagedOverTime =
    scope === 'W' ? (rate, step, request) => sum(wellsOf(step, request), rate) : averagedOverTime;
  for (const [stem, [rate, rateUnit, totalUnit]] of Object.entries(FLOWS)) {
    VECTORS.set(`${scope}${stem}R`, { unit: rateUnit, value: (step, request) => rateOf(rate, step, request) });
    VECTORS.set(`${scope}${stem}T`, {
      unit: totalUnit,
      accumulates: true,
      value: (step, request) => averagedOverTime(rate, step, request) * step.timeStep,
    });
  }
  for (const [stem, [numerator, denominator, unit]] of Object.entries(RATIOS)) {
    VECTORS.set(`${scope}${stem}`, {
      unit,
      value: (step, request) => ratio(rateOf(numerator, step, request), rateOf(denominator, step, request)),
    });
  }
}

const CONTROL_CODES: Record<WellControl, number> = {
  oil: 1,
  water: 2,
  gas: 3,
  liquid: 4,
  reservoirVolume: 5,
  bottomHolePressure: 7,
};
const openProducer: WellValue = (well) => Number(well.status === 'open' && !well.isInjector);
const openInjector: WellValue = (well) => Number(well.status === 'open' && well.isInjector);

const WELL_STATES: Record<string, [WellValue, VectorUnit]> = {
  WBHP: [(well) => well.bottomHolePressure, 'pressure'],
  WMCTL: [(well) => (well.status === 'open' ? CONTROL_CODES[well.control] : 0), 'dimensionless'],
  WSTAT: [(well) => ({ open: well.isInjector ? 2 : 1, shut: 3, stopped: 4 })[well.status], 'dimensionless'],
  FMWPR: [openProducer, 'dimensionless'],
  FMWIN: [openInjector, 'dimensionless'],
  GMWPR: [openProducer, 'dimensionless'],
  GMWIN: [openInjector, 'dimensionless'],
};
for (const [keyword, [value, unit]] of Object.entries(WELL_STATES)) {
  VECTORS.set(keyword, { unit, value: (step, request) => sum(wellsOf(step, request), value) });
}

type RegionValue = (total: (term: (region: RegionReport) => number) => number) => number;
const poreVolumePressure: RegionValue = (total) =>
  ratio(
    total((region) => region.pressureTimesPoreVolume),
    total((region) => region.poreVolume),
  );
// Where there is only water, there is no hydrocarbon pore volume to weight by.
const hydrocarbonPressure: RegionValue = (total) =>
  ratio(
    total((region) => region.pressureTimesHydrocarbonPoreVolume),
    total((region) => region.hydrocarbonPoreVolume),
  ) || poreVolumePressure(total);

const REGION_STATES: Record<string, [RegionValue, Quantity]> = {
  PR: [hydrocarbonPressure, 'pressure'],
  PRH: [hydrocarbonPressure, 'pressure'],
  PRP: [poreVolumePressure, 'pressure'],
  RPV: [(total) => total((region) => region.poreVolume), 'reservoirVolume'],
  HPV: [(total) => total((region) => region.hydrocarbonPoreVolume), 'reservoirVolume'],
  WIP: [(total) => total((region) => region.inPlace.water), 'liquidSurfaceVolume'],
  OIP: [(total) => total((region) => region.inPlace.oil), 'liquidSurfaceVolume'],
  OIPL: [(total) => total((region) => region.inPlace.oil - region.vaporisedOil), 'liquidSurfaceVolume'],
  OIPG: [(total) => total((region) => region.vaporisedOil), 'liquidSurfaceVolume'],
  GIP: [(total) => total((region) => region.inPlace.gas), 'gasSurfaceVolume'],
  GIPL: [(total) => total((region) => region.dissolvedGas), 'gasSurfaceVolume'],
  GIPG: [(total) => total((region) => region.inPlace.gas - region.dissolvedGas), 'gasSurfaceVolume'],
};
for (const [stem, [value, unit]] of Object.entries(REGION_STATES)) {
  VECTORS.set(`F${stem}`, { unit, value: (step) => value((term) => sum(step.regions, term)) });
  VECTORS.set(`R${stem}`, { unit, value: (step, { index = 0 }) => value((term) => term(step.regions[index])) });
}

const CELL_STATES: [keywords: string[], (cell: CellReport) => number, VectorUnit][] = [
  [['BPR', 'BPRESSUR'], (cell) => cell.pressure, 'pressure'],
  [['BOSAT', 'BSOIL'], (cell) => cell.saturation.oil, 'dimensionless'],
  [['BWSAT', 'BSWAT'], (cell) => cell.saturation.water, 'dimensionless'],
  [['BGSAT', 'BSGAS'], (cell) => cell.saturation.gas, 'dimensionless'],
  [['BRS'], (cell) => cell.dissolvedGasRatio, 'gasOilRatio'],
  [['BRV'], (cell) => cell.vaporisedOilRatio, 'oilGasRatio'],
];
for (const [keywords, value, unit] of CELL_STATES) {
  for (const keyword of keywords)
    VECTORS.set(keyword, { unit, value: (step, { index = 0 }) => value(step.cells[index]) });
}

const aquiferRate = ({ aquifers = [] }: StepReport, { index }: SummaryRequest): number =>
  index === undefined ? sum(aquifers, ({ rate }) => rate) : aquifers[index].rate;
for (const scope of 'FA') {
  VECTORS.set(`${scope}AQR`, { unit: 'liquidSurfaceRate', value: aquiferRate });
  VECTORS.set(`${scope}AQT`, {
    unit: 'liquidSurfaceVolume',
    accumulates: true,
    value: (step, request) => aquiferRate(step, request) * step.timeStep,
  });
}
VECTORS.set('AAQP', { unit: 'pressure', value: ({ aquifers = [] }, { index = 0 }) => aquifers[index].pressure });

// No vector holds a clock time, so that the same run writes the same bytes.
VECTORS.set('TIME', { unit: 'time', value: (step) => step.time });
VECTORS.set('YEARS', { unit: { label: 'YEARS', toSI: 365.25 * 86_400 }, value: (step) => step.time });
VECTORS.set('TIMESTEP', { unit: 'time', value: (step) => step.timeStep });
VECTORS.set('NEWTON', { unit: 'dimensionless', value: (step) => step.newtonIterations });
VECTORS.set('MLINEARS', { unit: 'dimensionless', value: (step) => step.linearIterations });
VECTORS.set('NLINEARS', {
  unit: 'dimensionless',
  value: (step) => ratio(step.linearIterations, step.newtonIterations),
});
VECTORS.set('MSUMNEWT', { unit: 'dimensionless', accumulates: true, value: (step) => step.newtonIterations });
VECTORS.set('MSUMLINS', { unit: 'dimensionless', accumulates: true, value: (step) => step.linearIterations });

export const isSupportedVector = (keyword: string): boolean => VECTORS.has(keyword);

export function vectorDefinition(keyword: string): VectorDefinition {
  const definition = VECTORS.get(keyword);
  if (!definition) throw new Error(`${keyword} is not a summary vector`);
  return definition;
}

/** What the keyword ALL asks for, of the field and of every group and well. */
export const ALL_VECTORS: string[] = [
  ...[...'FGW'].flatMap((scope) =>
    'OPR OPT OIR OIT WPR WPT WIR WIT GPR GPT GIR GIT VPR VPT VIR VIT WCT GOR WGR'
      .split(' ')
      .map((stem) => scope + stem),
  ),
  ...'WBHP FPR FOIP FOIPL FOIPG FWIP FGIP FGIPL FGIPG'.split(' '),
];
