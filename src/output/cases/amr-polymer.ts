import { sumOf } from '../../common/arithmetic.js';
import type { CaseContext } from '../../input/case-file/context.js';
import { buildFlood, type PolymerCase } from '../../input/cases/amr-polymer.js';
import type { FloodFrame, FloodRecord, PolymerFlood } from '../../methods/adaptive/polymer/description.js';
import { solveFlood } from '../../methods/adaptive/polymer/solve.js';
import { DAY } from '../../reservoir/schedule.js';
import { type CaseOutput, column, type FieldMap, figure, type Table } from './content.js';

export const usesThreads = true;

function productionTable(history: readonly FloodRecord[], rate: number): Table {
  const each = (value: (record: FloodRecord, before: FloodRecord) => number): number[] =>
    history.slice(1).map((record, k) => value(record, history[k]));
  const share = (name: 'water' | 'polymer'): number[] =>
    each((now, before) => (now[name] - before[name]) / (rate * (now.time - before.time)));
  return {
    name: 'production',
    title: 'Production',
    columns: [
      column(
        'time',
        'day',
        each(({ time }) => time),
      ),
      column(
        'oil produced',
        'm3',
        each(({ time, water }) => rate * time - water),
      ),
      column('water cut', '', share('water'), { plot: 'Share of the stream' }),
      column('polymer cut', '', share('polymer'), { plot: 'Share of the stream' }),
      column(
        'pressure drop',
        'bar',
        each(({ pressureDrop }) => pressureDrop),
      ),
      column(
        'cells',
        '',
        each(({ cells }) => cells),
      ),
    ],
  };
}

function cellTable({ section: { nx, cellSize } }: PolymerFlood, frame: FloodFrame): Table {
  const { saturation, concentration, pressure, level } = frame;
  return {
    name: 'cells',
    title: 'Cells at the end',
    show: 'nothing',
    columns: [
      column(
        'distance',
        'm',
        saturation.map((_, cell) => ((cell % nx) + 0.5) * cellSize[0]),
      ),
      column(
        'depth',
        'm',
        saturation.map((_, cell) => (Math.floor(cell / nx) + 0.5) * cellSize[1]),
      ),
      column('saturation', '', saturation),
      column('concentration', '', concentration),
      column('pressure', 'bar', pressure),
      column('level', '', level),
    ],
  };
}

function sectionMap({ section: { nx, ny } }: PolymerFlood, frames: readonly FloodFrame[]): FieldMap {
  const fromBottom = (values: ArrayLike<number>): Float32Array => {
    const flipped = new Float32Array(nx * ny);
    for (let j = 0; j < ny; j++) for (let i = 0; i < nx; i++) flipped[i + j * nx] = values[i + (ny - 1 - j) * nx];
    return flipped;
  };
  return {
    title: 'Section',
    note: 'The injector is on the left. Height is not to scale.',
    cells: [nx, ny],
    aspect: 2.4,
    frames: frames.map(({ time }) => `day ${Number((time / DAY).toPrecision(4))}`),
    fields: (['saturation', 'concentration', 'level'] as const).map((name) => ({
      name,
      unit: '',
      frames: frames.map((frame) => fromBottom(frame[name])),
    })),
  };
}

export async function run(input: PolymerCase, context: CaseContext): Promise<CaseOutput> {
  const flood = buildFlood(input, context);
  const { frames, history, poreVolume, ...result } = await solveFlood(flood, context.threads);
  const injected = flood.rate * flood.duration;
  const { water } = history[history.length - 1];
  // Oil that was injected and came out again is not recovered.
  const displaced = result.waterInjected - water;
  const meanCells = sumOf(history, ({ cells }) => cells) / history.length;
  return {
    figures: [
      figure('oilProduced', injected - water, 'm3'),
      figure('recovery', flood.initial.saturation < 1 ? displaced / (poreVolume * (1 - flood.initial.saturation)) : 0),
      figure('poreVolumesInjected', injected / poreVolume),
      figure('meshShare', meanCells / flood.section.porosity.length, '', 'share of the fine cells'),
      figure('cellUpdates', result.cellUpdates),
      figure('linearIterations', result.linearIterations),
      figure('massBalanceError', result.massBalanceError),
    ],
    tables: [productionTable(history, flood.rate), cellTable(flood, frames[frames.length - 1])],
    maps: [sectionMap(flood, frames)],
  };
}
