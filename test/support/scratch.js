import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';

/** An empty directory that lasts as long as the test. */
export function scratchDirectory() {
  const directory = fs.mkdtempSync(path.join(os.tmpdir(), 'permea-test-'));
  onTestFinished(() => fs.rmSync(directory, { recursive: true, force: true }));
  return directory;
}
