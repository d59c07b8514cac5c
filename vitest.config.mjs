import { defineConfig } from 'vitest/config';

// Tests run the built package, as worker threads must.
export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    // Most of a small run is start-up on one core, so two files at a time pay even where each has threads.
    maxWorkers: 2,
    // As the command does, in src/cli/optimiser.ts. Otherwise a third of the tests' work is V8's optimiser.
    execArgv: process.versions.v8.startsWith('11.') ? ['--interrupt-budget=1500000'] : [],
    // Only a guard against hangs: a busy host can make a test with threads ten times as slow.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    server: { deps: { external: [/\/dist\//] } },
  },
});
