import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { BIN } from '../cli/permea.js';
import { fromRoot, OWN_DECKS } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';

/** A copy of one of the project's decks, with its includes, that asks for every kind of result file. */
export function deckWithAllFiles(name) {
  const directory = scratchDirectory();
  fs.cpSync(fromRoot('test/decks/include'), path.join(directory, 'include'), { recursive: true });
  const text = fs.readFileSync(OWN_DECKS[name], 'utf8').replace(/^SCHEDULE$/m, 'SCHEDULE\nRPTRST\n BASIC=2 /');
  const deck = path.join(directory, `${name}.DATA`);
  fs.writeFileSync(deck, text.replace(/^GRID$/m, 'GRID\nINIT'));
  return deck;
}

const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');

/** What a run left, by file, apart from its checkpoint and its costs in time, memory and messages. */
export function resultsIn(directory) {
  const results = {};
  for (const name of fs.readdirSync(directory, { recursive: true })) {
    const file = path.join(directory, name);
    if (fs.statSync(file).isDirectory() || name.includes('.checkpoint')) continue;
    const bytes = fs.readFileSync(file);
    if (name.endsWith('.run.json')) results[name] = { ...JSON.parse(bytes), seconds: 0, rankStatistics: 0 };
    else if (name.endsWith('.html')) results[name] = digest(chartsOf(bytes.toString()));
    else results[name] = digest(bytes);
  }
  return results;
}

function chartsOf(page) {
  const [charts] = /"sections":.*"Convergence".*?(?="Where the time went")/s.exec(page);
  return charts;
}

/** Runs the command, and hands its process to `act` once it has reported a time step. */
export function runUntil(args, act) {
  const child = spawn(process.execPath, [BIN, 'run', ...args]);
  const output = { stdout: '', stderr: '' };
  let hasActed = false;
  child.stderr.on('data', (text) => {
    output.stderr += text;
  });
  child.stdout.on('data', (text) => {
    output.stdout += text;
    if (hasActed || !/^day /m.test(output.stdout)) return;
    hasActed = true;
    act(child);
  });
  return new Promise((resolve) => child.on('close', (status, signal) => resolve({ status, signal, ...output })));
}
