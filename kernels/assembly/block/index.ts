// The kernels that are compiled for each block size. kernels/load.ts declares them for TypeScript.
export * from './diagonal-ilu';
export * from './pattern-ilu';
export * from './pressure';
export * from './product';
export { setBlockSize } from './size';
export * from './sweeps';
export * from './threshold-ilu';
