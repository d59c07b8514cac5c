// Decks whose pore volumes and transmissibilities are compared with OPM Flow's.
import { deckText } from '../input/deck-text.js';

const [NX, NY, NZ] = [4, 3, 5];
const range = (count) => Array.from({ length: count }, (_, index) => index);
const list = (keyword, values) =>
  `${keyword}\n${values.map((value, n) => +value.toFixed(4) + (n % 8 === 7 ? '\n' : ' ')).join('')}/`;
const byCell = (keyword, value) =>
  list(
    keyword,
    range(NX * NY * NZ).map((cell) => value(cell % NX, Math.floor(cell / NX) % NY, Math.floor(cell / (NX * NY)))),
  );
const rough = (i, j, k, seed) => ((i * 37 + j * 61 + k * 89 + seed * 17) ** 2 % 101) / 101;

/** `thickness` is that of layer k at pillar (p, q); `offset` moves the corners of cell (i, j, k) at that pillar. */
function cornerPoint({ lean = 0, thickness = (p, q, k) => 4 + k + 0.5 * p - 0.3 * q, offset = () => 0 }) {
  const pillars = range(NY + 1).flatMap((q) =>
    range(NX + 1).flatMap((p) => {
      const [x, y] = [100 * p + 12 * q + 3 * p * q, 80 * q + 5 * p];
      return [x, y, 1950, x + lean * (20 + 6 * q), y + lean * (4 * p - 10), 2100];
    }),
  );
  const depths = range(8 * NX * NY * NZ).map((corner) => {
    const halves = [corner % (2 * NX), Math.floor(corner / (2 * NX)) % (2 * NY), Math.floor(corner / (4 * NX * NY))];
    const [i, j, k] = halves.map((half) => half >> 1);
    const [p, q, surface] = halves.map((half) => (half + 1) >> 1);
    const top = 2000 + 3 * p + 2 * Math.sin(p + 2 * q) + offset(i, j, k, p, q);
    return range(surface).reduce((depth, layer) => depth + thickness(p, q, layer), top);
  });
  return `${list('COORD', pillars)}\n${list('ZCORN', depths)}`;
}

const rock = [
  byCell('PORO', (i, j, k) => 0.1 + 0.2 * rough(i, j, k, 1)),
  byCell('NTG', (i, j, k) => 0.5 + 0.5 * rough(i, j, k, 2)),
  ...['X', 'Y', 'Z'].map((axis, n) => byCell(`PERM${axis}`, (i, j, k) => 5 + 300 * rough(i, j, k, 3 + n))),
].join('\n');

// The throw of one fault changes sign along it, so that the layers on its two sides cross.
const faulted = cornerPoint({
  lean: 1,
  offset: (i, j, _, p, q) => (i >= 2 ? 7 * q - 9 : 0) + (j >= 2 ? 3 + 2 * p : 0),
});
const layers = (...thicknesses) => cornerPoint({ thickness: (_p, _q, k) => thicknesses[k] });
const wedge = cornerPoint({ thickness: (p, _, k) => (k === 1 || k === 2 ? Math.max(0, p - 1 - k) * 2 : 6) });
const gap = cornerPoint({ offset: (i, _, k) => (k >= 2 ? 0.3 * i : 0) });
const thinLayers = layers(6, 0.2, 0.3, 5, 4);
const FAULTS = "FAULTS\nEAST 2 2 1 3 1 5 X /\nNORTH 1 4 3 3 1 4 'Y-' /\nNORTH 1 2 1 1 2 2 Z /\n/";
const MULTIPLIERS = ['X', 'Y', 'Z', 'X-', 'Y-', 'Z-', 'PV']
  .map((face, n) => byCell(`MULT${face}`, (i, j, k) => 0.1 + rough(i, j, k, 7 + n)))
  .join('\n');
const REGIONS = `${byCell('MULTNUM', (i, _, k) => (k >= 3 ? 3 : i >= 2 ? 2 : 1))}\n${byCell('FLUXNUM', (_, j) => j + 1)}`;
const inactive = (top, bottom = top) => `EQUALS\nACTNUM 0 1 2 1 3 ${top} ${bottom} /\n/`;
const LAYER_MULTZ = 'EQUALS\nMULTZ 0.5 1 4 1 3 1 1 /\nMULTZ 0.1 1 4 1 3 2 2 /\nMULTZ 0.3 1 4 1 3 3 3 /\n/';
const NNC = 'NNC\n1 1 1 4 3 5 2.5 /\n2 1 1 3 1 2 4 /\n1 1 1 4 3 5 1 /\n1 2 1 1 2 2 7 /\n/';
const blocks = 'DXV\n50 100 70 30 /\nDYV\n40 60 20 /\nDZV\n2 3 4 5 6 /\nTOPS\n12*2000 /';

const PARTS = {
  'block-centred': { geometry: blocks, GRID: inactive(3) },
  'block-centred in field units': { geometry: blocks, RUNSPEC: 'FIELD' },
  'block-centred in lab units': { geometry: blocks, RUNSPEC: 'LAB' },
  'grid in feet': { geometry: faulted, GRID: 'GRIDUNIT\nFEET /' },
  'leaning pillars': { geometry: cornerPoint({ lean: 1 }) },
  faults: { geometry: faulted, GRID: inactive(2) },
  multipliers: { geometry: faulted, GRID: MULTIPLIERS },
  'fault multipliers': { geometry: faulted, GRID: `${FAULTS}\nMULTFLT\nEAST 0.5 /\nNORTH 0.2 /\nEAST 0.1 /\n/` },
  'fault multipliers in EDIT': {
    geometry: faulted,
    GRID: `${FAULTS}\nMULTFLT\nEAST 0.5 /\n/`,
    EDIT: 'MULTFLT\nEAST 0.1 /\n/',
  },
  'one fault multiplier': { geometry: faulted, GRID: `${FAULTS}\nMULTFLT\nEAST 0.05 /\n/` },
  'region multipliers': {
    geometry: faulted,
    GRID: `${REGIONS}\nMULTREGT\n1 2 0.1 XYZ NNC M /\n1 3 0.2 Z ALL M /\n2 3 0.3 XY NONNC M /\n/`,
  },
  'region multipliers of two arrays': {
    geometry: faulted,
    GRID: `${REGIONS}\nMULTREGT\n1 2 0.1 XYZ ALL M /\n2 3 0.2 XYZ ALL F /\n/`,
  },
  'defaulted region': { geometry: faulted, GRID: `${REGIONS}\nMULTREGT\n1* 3 0.1 /\n2 3 0.5 /\n/` },
  'region operations': {
    geometry: faulted,
    GRID: `${REGIONS}\nEQUALREG\nPORO 0.3 2 M /\n/\nMULTIREG\nPERMX 2 1 F /\n/\nADDREG\nPERMZ 50 3 M /\n/`,
  },
  'boxes kept from record to record': {
    geometry: blocks,
    GRID: 'BOX\n1 3 1 2 2 4 /\nMULTIPLY\nPORO 0.5 /\nPERMX 2 1 2 1 1 1 2 /\nPERMY 3 /\nPERMZ 4 2* 2 2 /\n/\nADD\nPERMX 5 /\n/\nENDBOX',
  },
  'added connections': { geometry: faulted, GRID: NNC, EDIT: 'EDITNNC\n1 1 1 4 3 5 3 /\n2 1 1 3 1 3 0.1 /\n/' },
  edits: {
    geometry: faulted,
    GRID: 'EQUALS\nMULTX 0.5 /\n/',
    EDIT: `MULTIPLY\nTRANX 3 2 3 1 3 1 5 /\nPORV 2 1 1 1 3 1 5 /\n/\nEQUALS\nTRANY 4 1 1 1 1 1 5 /\n/
ADD\nTRANZ 10 1 4 1 3 2 2 /\n/\nMAXVALUE\nTRANZ 400 /\n/`,
  },
  'multipliers in EDIT': { geometry: faulted, GRID: 'EQUALS\nMULTX 0.5 /\n/', EDIT: byCell('MULTX', (i) => 0.1 + i) },
  'wedge without PINCH': { geometry: wedge },
  'wedge with PINCH': { geometry: wedge, GRID: 'PINCH\n/' },
  'gap without PINCH': { geometry: gap },
  'gap with PINCH': { geometry: gap, GRID: 'PINCH\n0.5 /' },
  'gap closed': { geometry: cornerPoint({}) },
  'thin inactive layer': { geometry: thinLayers, GRID: `${inactive(2)}\nPINCH\n0.4 /` },
  'thin layer below MINPV': {
    geometry: thinLayers,
    GRID: 'EQUALS\nPORO 1e-6 1 2 1 3 2 2 /\n/\nMINPV\n1 /\nPINCH\n0.4 /',
  },
  'thick inactive layer': { geometry: thinLayers, GRID: `${inactive(2)}\nPINCH\n0.1 /` },
  'thin active layers': { geometry: thinLayers, GRID: 'PINCH\n0.4 /' },
  'MINPV without PINCH': { geometry: thinLayers, GRID: 'MINPV\n1000 /' },
  'MINPV with PINCH': { geometry: thinLayers, GRID: `MINPV\n1000 /\nPINCH\n0.01 /\n${LAYER_MULTZ}` },
  'MINPV with NOGAP': { geometry: thinLayers, GRID: 'MINPV\n1000 /\nPINCH\n0.01 NOGAP /' },
  'MINPV with NOGAP and thin cells': { geometry: thinLayers, GRID: 'MINPV\n1000 /\nPINCH\n0.6 NOGAP /' },
  'MINPV with NOGAP and cells thin singly': { geometry: thinLayers, GRID: 'MINPV\n1000 /\nPINCH\n0.4 NOGAP /' },
  'PINCH with a widest gap': { geometry: thinLayers, GRID: 'MINPV\n1000 /\nPINCH\n0.01 GAP 0.4 /' },
  'PINCH with the least MULTZ': { geometry: thinLayers, GRID: `MINPV\n1000 /\nPINCH\n0.6 3* ALL /\n${LAYER_MULTZ}` },
};

export const GRID_DECKS = Object.fromEntries(
  Object.entries(PARTS).map(([name, { RUNSPEC = '', GRID = '', ...parts }]) => [
    name,
    deckText({
      dimens: `${NX} ${NY} ${NZ}`,
      rock,
      ...parts,
      RUNSPEC: `GRIDOPTS\nYES /\n${RUNSPEC}`,
      GRID: `INIT\n${GRID}`,
    }),
  ]),
);
