// A deck and a step's report with round figures, so that every vector can be worked out on paper.
import { UNIT_SYSTEMS } from '../../dist/src/input/units.js';

const DAY = 86_400;
const BAR = 1e5;
const inGroup = (own) => ({ groups: [0, own].map((index) => ({ index, efficiency: 1, controls: {} })) });

const well = (water, oil, gas, efficiency, rest) => ({
  status: 'open',
  isInjector: water < 0,
  control: 'oil',
  bottomHolePressure: 150 * BAR,
  surfaceRates: { water: water / DAY, oil: oil / DAY, gas: gas / DAY },
  reservoirVolumeRate: (water + 1.5 * oil) / DAY,
  potentials: { water: 0, oil: 0, gas: 0 },
  efficiency,
  ...rest,
});

const region = (poreVolume, hydrocarbonPoreVolume, bars) => ({
  poreVolume,
  hydrocarbonPoreVolume,
  pressureTimesPoreVolume: poreVolume * bars * BAR,
  pressureTimesHydrocarbonPoreVolume: hydrocarbonPoreVolume * bars * BAR,
  inPlace: {
    water: poreVolume - hydrocarbonPoreVolume,
    oil: hydrocarbonPoreVolume / 2,
    gas: 50 * hydrocarbonPoreVolume,
  },
  dissolvedGas: 40 * hydrocarbonPoreVolume,
  vaporisedOil: hydrocarbonPoreVolume / 10,
});

export const stepReport = (days, stepDays) => ({
  time: days * DAY,
  timeStep: stepDays * DAY,
  newtonIterations: 4,
  linearIterations: 10,
  wells: [
    well(20, 80, 8000, 0.5, inGroup(1)),
    well(40, 10, 500, 1, { control: 'bottomHolePressure', ...inGroup(2) }),
    well(-200, 0, 0, 0.9, inGroup(1)),
    well(0, 0, 0, 1, { status: 'shut', bottomHolePressure: 0 }),
  ],
  regions: [region(1000, 300, 200), region(1000, 100, 240), region(2000, 0, 300)],
  cells: [
    {
      pressure: 210 * BAR,
      saturation: { water: 0.2, oil: 0.7, gas: 0.1 },
      dissolvedGasRatio: 90,
      vaporisedOilRatio: 0,
    },
  ],
});

export const deckCase = (summary, units = 'METRIC') => ({
  name: 'CASE',
  start: new Date(Date.UTC(2031, 1, 3, 4, 5, 6)),
  units: UNIT_SYSTEMS[units],
  model: { grid: { dimensions: [4, 3, 2] } },
  summary,
});
