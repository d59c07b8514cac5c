import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { fromRoot, OWN_DECKS } from '../support/paths.js';
import { scratchDirectory } from '../support/scratch.js';

export const BIN = fromRoot('dist/src/cli/main.js');

/** Runs the command, which may never print a stack trace. */
export function permea(...args) {
  const child = spawnSync(process.execPath, [BIN, ...args], { encoding: 'utf8', timeout: 100_000 });
  expect(child.stderr).not.toMatch(/^\s+at /m);
  return child;
}

/** Writes an example, with its text changed by `edit`, to a directory of its own. */
export function copyOfExample(name, edit = (text) => text) {
  const base = path.join(scratchDirectory(), name);
  fs.writeFileSync(`${base}.DATA`, edit(fs.readFileSync(OWN_DECKS[name], 'utf8')));
  return { deck: `${base}.DATA`, base };
}
