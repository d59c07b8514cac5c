import { defineConfig } from 'vitest/config';

// Tests run the built package, as worker threads must, and one file at a time, as each may use every core.
export default defineConfig({
  test: {
    include: ['test/**/*.test.js'],
    fileParallelism: false,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    server: { deps: { external: [/\/dist\//] } },
  },
});
