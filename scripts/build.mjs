import { execSync } from 'node:child_process';

execSync('npx tsc', { stdio: 'inherit' });
