import fs from 'node:fs';
import path from 'node:path';
import { runDeck } from '../../dist/src/index.js';
import { scratchDirectory } from '../support/scratch.js';

/** Runs a deck's text in a directory of its own. `base` is the path of its files, without their extensions. */
export async function runText(text, options = {}, name = 'CASE') {
  const directory = scratchDirectory();
  const base = path.join(directory, name);
  fs.writeFileSync(`${base}.DATA`, text);
  const result = await runDeck(`${base}.DATA`, { threads: 1, outputDirectory: directory, ...options });
  const extensions = fs.readdirSync(directory).map((file) => file.slice(name.length));
  return { ...result, base, extensions };
}

/** A producer in the last column of the small test deck, and an injector in the first. */
export const wells = (producer = 'P') => `WELSPECS
'${producer}' G 3 2 1* OIL /\nI G 1 1 1* WATER /\n/
COMPDAT\n'${producer}' 3 2 1 2 OPEN 2* 0.2 /\nI 1 1 2 2 OPEN 2* 0.2 /\n/
WCONPROD\n'${producer}' OPEN ORAT 40 4* 50 /\n/
WCONINJE\nI WATER OPEN RATE 30 1* 500 /\n/`;
