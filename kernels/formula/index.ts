export { chained } from './chain.js';
export { compileKernel, procedure } from './compile.js';
export * from './control.js';
export { DualRecords } from './dual-records.js';
export * from './integer.js';
export { withPairs } from './pairs.js';
export { Real, type RealLike } from './real.js';
export * from './storage.js';
