// Fast marching against the full run, as whole processes, and the marching alone on a million cells.
//   node bench/fast-marching.mjs [black-oil]     the rock and well of Fujita's Table 3.3 with black oil, for ten years
//   node bench/fast-marching.mjs compositional   Fujita's own case, Tables 3.3 and 3.4, for 600 days; takes some minutes
//   node bench/fast-marching.mjs marching        the marching alone
//   node bench/fast-marching.mjs patchy          the errors in log-normal rock
//   node bench/fast-marching.mjs rising          the errors where gas rises through thick rock
// Numbers after the study replace its length, in months, and the 596 cells along a side.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { readDeck } from '../dist/src/input/read-deck.js';
import { timeOfFlight } from '../dist/src/methods/fast-marching/time-of-flight.js';
import { execute, leastSeconds, rounded, scratchDirectory } from './support.mjs';

const [study = 'black-oil', givenMonths, givenSide = 596] = process.argv.slice(2);
const PERMEA = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const directory = scratchDirectory();

const FLUIDS = {
  // Table 3.4, which lacks acentric factors and critical volumes: these are usual ones for such cuts.
  compositional: {
    months: 20,
    runspec: 'COMPS\n8 /',
    props: `EOS\nPR /\nPRCORR\nRTEMP\n240 /\nCNAMES\nC1 C2 C3 C4 C5-6 C7-12 C13-21 C22-80 /
MW\n16.535 30.433 44.097 58.124 78.295 120.562 220.716 443.518 /
PCRIT\n655.02 721.99 615.76 546.46 461.29 363.34 249.61 190.12 /
TCRIT\n335.336 549.969 665.97 759.208 875.479 1053.25 1332.095 1844.491 /
ACF\n0.01 0.1 0.15 0.19 0.27 0.43 0.72 1.02 /\nZCRIT\n0.29 0.285 0.277 0.274 0.266 0.255 0.24 0.22 /
ZI\n0.36736 0.14885 0.09334 0.05751 0.06406 0.15854 0.0733 0.03704 /`,
    solution: (cells) => `PRESSURE\n${cells}*2000 /\nSWAT\n${cells}*0.1 /`,
  },
  'black-oil': {
    months: 120,
    runspec: 'DISGAS',
    props: `PVTO\n0.1 400 1.1 1.2 /\n0.3 1100 1.2 0.8 /\n0.52 1800 1.31 0.6  3000 1.29 0.68 /\n/
PVDG\n400 7.6 0.013  800 3.6 0.014  1200 2.3 0.015  1800 1.5 0.017  3000 0.92 0.022 /`,
    solution: () => 'EQUIL\n5000 2000 9000 0 4000 0 1 1* 0 /\nRSVD\n4000 0.52  9000 0.52 /',
  },
};

const deck = (
  [nx, ny, nz],
  { months, runspec, props, solution },
  { permeability = `${nx * ny * nz}*1`, tops = `${nx * ny}*5000`, width = 10, openLayers = 1 } = {},
) => `RUNSPEC
DIMENS\n${nx} ${ny} ${nz} /\nOIL\nWATER\nGAS\n${runspec}\nFIELD
GRID
DXV\n${nx}*${width} /\nDYV\n${ny}*${width} /\nDZV\n${nz}*10 /\nTOPS\n${tops} /
PORO\n${nx * ny * nz}*0.1 /\nPERMX\n${permeability} /\nCOPY\nPERMX PERMY /\nPERMX PERMZ /\n/
PROPS
${props}
PVTW\n2000 1.02 3E-6 0.4 0 /\nROCK\n2000 4E-6 /\nDENSITY\n50 63 0.06 /
SWOF\n0.1 0 1 0  0.4 0.05 0.3 0  0.8 0.4 0 0  1 1 0 0 /
SGOF\n0 0 1 0  0.03 0 0.88 0  0.2 0.05 0.35 0  0.6 0.5 0 0  0.9 1 0 0 /
SOLUTION
${solution(nx * ny * nz)}
SUMMARY\nFOPT\nFGPT
SCHEDULE
WELSPECS\nP G ${nx >> 1} ${ny >> 1} 1* OIL /\n/\nCOMPDAT\nP 2* 1 ${openLayers} OPEN 2* 0.5 /\n/
WCONPROD\nP OPEN BHP 5* 800 /\n/\nTSTEP\n${givenMonths ?? months}*30 /
`;

function run(file, text, ...flags) {
  fs.writeFileSync(path.join(directory, file), text);
  const command = [process.execPath, PERMEA, 'run', path.join(directory, file), ...flags];
  const seconds = leastSeconds(1, () => execute(command));
  const rows = fs
    .readFileSync(path.join(directory, `${path.parse(file).name}.csv`), 'utf8')
    .trim()
    .split('\n');
  const [oil, gas] = rows.at(-1).split(',').slice(-2).map(Number);
  return { seconds, oil, gas };
}

function race(text, repeats) {
  const full = run('FULL.DATA', text);
  const runs = Array.from({ length: repeats }, () => run('fast.yaml', 'kind: fast-marching\ndeck: FULL.DATA\n'));
  const fast = runs.sort((a, b) => a.seconds - b.seconds)[repeats >> 1];
  const error = (phase) => rounded(100 * (fast[phase] / full[phase] - 1));
  return { full: full.seconds, fast: fast.seconds, errors: { 'oil, % off': error('oil'), 'gas, % off': error('gas') } };
}

let seed = 13;
function random() {
  seed = (seed * 16807) % 2147483647;
  return seed / 2147483647;
}
const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());

/** In mD, from a sum of random waves whose correlation length is four cells. */
function logNormal(side, deviation) {
  const waves = Array.from({ length: 50 }, () => [normal() / 4, normal() / 4, 2 * Math.PI * random()]);
  const height = (i, j) => waves.reduce((sum, [a, b, phase]) => sum + Math.cos(a * i + b * j + phase), 0) / 5;
  return Array.from(
    { length: side ** 2 },
    (_, cell) => 0.1 * Math.exp(deviation * height(cell % side, Math.floor(cell / side))),
  );
}

if (study === 'patchy') {
  const fluid = { ...FLUIDS['black-oil'], months: 24 };
  const errors = (deviation) =>
    race(deck([81, 81, 1], fluid, { permeability: logNormal(81, deviation).join('\n') }), 1).errors;
  console.table(
    [1, 1, 1, 1, 2, 2, 2, 2].map((deviation) => ({ 'deviation of ln k': deviation, ...errors(deviation) })),
  );
} else if (study === 'rising') {
  const layers = Array.from({ length: 10 }, () => logNormal(21, 1)).flat();
  const rocks = {
    '10 mD': {},
    'open in the top two layers': { openLayers: 2 },
    dipping: { tops: Array.from({ length: 441 }, (_, cell) => 5000 + 8 * (cell % 21)).join('\n') },
    'patchy, 10 mD': { permeability: layers.map((value) => 100 * value).join('\n') },
    'patchy, 0.1 mD': { permeability: layers.join('\n') },
  };
  const thick = (rock) =>
    deck([21, 21, 10], FLUIDS['black-oil'], { permeability: '4410*10', width: 50, openLayers: 10, ...rock });
  console.table(Object.entries(rocks).map(([name, rock]) => ({ rock: name, ...race(thick(rock), 1).errors })));
} else if (Object.hasOwn(FLUIDS, study)) {
  const side = Number(givenSide);
  const text = deck([side, side, 1], FLUIDS[study]);
  const { full, fast, errors } = race(text, 3);
  const serial = run('FULL.DATA', text, '--threads', '1').seconds;
  const beside = (seconds) => ({ 'full run, s': rounded(seconds), 'times as fast': rounded(seconds / fast, 1) });
  console.table([{ cells: side ** 2, 'fast marching on one thread, s': rounded(fast), ...errors }]);
  console.table({ 'on one thread': beside(serial), 'on all cores': beside(full) });
} else if (study === 'marching') {
  const { grid } = readDeck({ file: 'CUBE.DATA', text: deck([100, 100, 100], FLUIDS['black-oil']) }).model;
  // Diffusivities that scatter over two decades, so that the front is ragged.
  const storage = grid.poreVolume.map((volume) => volume * 100 ** random());
  console.log(
    `Marching ${grid.cellCount} cells in 3-D: ${rounded(leastSeconds(1, () => timeOfFlight(grid, storage, [505_050])))} s`,
  );
} else throw new Error(`there is no study '${study}'`);
