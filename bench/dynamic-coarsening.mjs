// Dynamic coarsening beside the fully implicit engine, on layers of SPE10K.
//   node bench/dynamic-coarsening.mjs [THREADS] [DIRECTORY of the SPE10K decks]
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync } from 'node:zlib';
import { comparison, race } from './adaptive-decks.mjs';
import { scratchDirectory, skip } from './support.mjs';

const LAYERS = [5, 15, 22, 30, 50, 70];
const CELLS = 60 * 220;
const [threads = 1, directory = fileURLToPath(new URL('../../shared/decks/spe10k', import.meta.url))] =
  process.argv.slice(2);
if (!fs.existsSync(directory)) skip('the SPE10K decks');

function arrayOf(name, keyword) {
  const file = path.join(directory, name);
  const text = `${fs.existsSync(file) ? fs.readFileSync(file) : gunzipSync(fs.readFileSync(`${file}.gz`))}`;
  const start = text.indexOf(keyword) + keyword.length;
  return text.slice(start, text.indexOf('/', start)).trim().split(/\s+/);
}

const [permeability, porosity] = [arrayOf('PERM.INC', 'PERMX'), arrayOf('PORO.INC', 'PORO')];
const slab = fs.readFileSync(path.join(directory, 'SPE10K_SLAB.DATA'), 'utf8');
const scratch = scratchDirectory();
const rows = {};
for (const layer of LAYERS) {
  const data = (values) => `${values.slice((layer - 1) * CELLS, layer * CELLS).join('\n')} /`;
  const rock = `PERMX\n${data(permeability)}\nPORO\n${data(porosity)}\nCOPY\nPERMX PERMY /\nPERMX PERMZ /\n/`;
  const deck = path.join(scratch, `LAYER${layer}.DATA`);
  // One of the slab's ten layers, at a tenth of its rate.
  const text = slab
    .replace('60 220 10', '60 220 1')
    .replaceAll('132000*', `${CELLS}*`)
    .replace('2* 1 10', '2* 1 1')
    .replace('RATE 600', 'RATE 60')
    .replace(/INCLUDE\s+'SLAB.INC' \//, rock);
  fs.writeFileSync(deck, text);
  const [uniform, coarsened] = await race([deck, { kind: 'dynamic-coarsening', deck }], Number(threads), 4);
  rows[`layer ${layer}`] = comparison(coarsened, uniform);
}
console.table(rows);
