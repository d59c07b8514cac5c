// One record of UNRST: the wells and the cells' state at the end of a report step.
import { cellLocation } from '../grid/grid.js';
import type { DeckCase } from '../input/deck-case.js';
import type { CellFrame } from '../reservoir/cell-fields.js';
import type { StepReport, WellReport } from '../reservoir/reports.js';
import { headerArrays, WELL_ITEMS } from './eclipse-headers.js';
import { doubleArray, integerArray, marker, realArray, stringArray } from './eclipse-records.js';

const PRODUCER = 1;
const INJECTOR_TYPES = { oil: 2, water: 3, gas: 4 };
const STATUS_CODES = { open: 1, stopped: 0, shut: -1000 };
/** Places among a well's integers. */
const [CONNECTION_COUNT, TYPE, STATUS] = [4, 6, 10];

function wellRates({ units }: DeckCase, { surfaceRates, reservoirVolumeRate, bottomHolePressure }: WellReport) {
  const [oil, water] = [surfaceRates.oil, surfaceRates.water].map((rate) => rate / units.liquidSurfaceRate.toSI);
  const gas = surfaceRates.gas / units.gasSurfaceRate.toSI;
  const reservoir = reservoirVolumeRate / units.reservoirRate.toSI;
  return [oil, water, gas, oil + water, reservoir, 0, bottomHolePressure / units.pressure.toSI];
}

function wellArrays(deck: DeckCase, step: StepReport | undefined) {
  const { grid, schedule } = deck.model;
  const drilled = (step ? schedule.reportSteps[step.reportStep].wells : []).flatMap((settings, well) =>
    settings && step ? { settings, well, report: step.wells[well] } : [],
  );
  const wellCount = drilled.length;
  const mostConnections = drilled.reduce((most, { settings }) => Math.max(most, settings.connections.length), 1);
  if (wellCount === 0) return { wellCount, mostConnections, arrays: [] };
  const integers = new Int32Array(wellCount * WELL_ITEMS.integers);
  const rates = new Float64Array(wellCount * WELL_ITEMS.doubles);
  const names = Array<string>(wellCount * WELL_ITEMS.names).fill('');
  const connections = new Int32Array(wellCount * mostConnections * WELL_ITEMS.connection);
  for (const [position, { settings, well, report }] of drilled.entries()) {
    const places = settings.connections.map(({ cell }) => cellLocation(grid, grid.cartesianIndex[cell]));
    const { i, j } = deck.cellOutput.wellHeads[well];
    const at = position * WELL_ITEMS.integers;
    integers.set([i, j, places[0]?.[2] ?? 0, places.at(-1)?.[2] ?? 0], at);
    integers[at + CONNECTION_COUNT] = places.length;
    integers[at + TYPE] = settings.injectedPhase ? INJECTOR_TYPES[settings.injectedPhase] : PRODUCER;
    integers[at + STATUS] = STATUS_CODES[report.status];
    rates.set(wellRates(deck, report), position * WELL_ITEMS.doubles);
    names[position * WELL_ITEMS.names] = schedule.wellNames[well];
    for (let index = 0; index < places.length; index++) {
      const first = (position * mostConnections + index) * WELL_ITEMS.connection;
      // Its number, its cell, and that it is open.
      connections[first] = index + 1;
      connections.set(places[index], first + 1);
      connections[first + 5] = 1;
    }
  }
  const arrays = [
    integerArray('IWEL', integers),
    doubleArray('XWEL', rates),
    stringArray('ZWEL', names),
    integerArray('ICON', connections),
  ];
  return { wellCount, mostConnections, arrays };
}

/** The frame is in the deck's units. `step` is the time step that led to it, which the initial state lacks. */
export function restartRecord(deck: DeckCase, frame: CellFrame, step: StepReport | undefined): Buffer {
  const { arrays, ...sizes } = wellArrays(deck, step);
  return Buffer.concat([
    integerArray('SEQNUM', [frame.reportStep]),
    ...headerArrays(deck, { ...frame, ...sizes }),
    ...arrays,
    marker('STARTSOL'),
    ...frame.fields.filter(({ isDerived }) => !isDerived).map(({ symbol, values }) => realArray(symbol, values)),
    marker('ENDSOL'),
  ]);
}
