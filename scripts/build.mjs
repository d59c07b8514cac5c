import { execSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { buildKernels } from './build-kernels.mjs';
import './kernel-signatures.mjs';

await buildKernels();
execSync('npx tsc', { stdio: 'inherit' });
chmodSync('dist/src/cli/main.js', 0o755);
