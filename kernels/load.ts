import { readFileSync } from 'node:fs';
import type { BlockKernels, Kernels } from './signatures.js';

export type { BlockKernels, Kernels };

/** Larger blocks share one module that reads the size at run time. */
const LARGEST_SPECIALISED_BLOCK = 3;
/** What the kernels' fixed work space allows. */
export const LARGEST_BLOCK = 32;

function instantiate(name: string, memory: WebAssembly.Memory): unknown {
  const module = new WebAssembly.Module(readFileSync(new URL(`./wasm/${name}.wasm`, import.meta.url)));
  return new WebAssembly.Instance(module, { env: { memory } }).exports;
}

export function loadKernels(memory: WebAssembly.Memory): Kernels {
  return instantiate('general', memory) as Kernels;
}

export function loadBlockKernels(memory: WebAssembly.Memory, blockSize: number): BlockKernels {
  if (blockSize > LARGEST_BLOCK) throw new RangeError(`blocks have at most ${LARGEST_BLOCK} rows, not ${blockSize}`);
  const kernels = instantiate(`block-${blockSize > LARGEST_SPECIALISED_BLOCK ? 0 : blockSize}`, memory) as BlockKernels;
  kernels.setBlockSize(blockSize);
  return kernels;
}
