// Compiles kernels/assembly to WebAssembly: one module of general kernels, and one for each common block size.
import { createHash } from 'node:crypto';
import fs from 'node:fs';

const SOURCES = 'kernels/assembly';
const OUTPUT = 'dist/kernels/wasm';
// Block size 0 stands for any size, read at run time.
const MODULES = [
  { name: 'general', entry: `${SOURCES}/index.ts`, blockSize: 0 },
  ...[0, 1, 2, 3].map((blockSize) => ({ name: `block-${blockSize}`, entry: `${SOURCES}/block/index.ts`, blockSize })),
];
const FLAGS = [
  // Warning 112 is about SIMD arguments of exported helpers, which are all inlined.
  ...['--runtime', 'stub', '--noAssert', '--disableWarning', '112', '--enable', 'simd,threads'],
  ...['--importMemory', '--noExportMemory', '--sharedMemory', '--initialMemory', '1', '--maximumMemory', '65536'],
];

function fingerprint() {
  const hash = createHash('sha256').update(fs.readFileSync(new URL(import.meta.url)));
  for (const file of fs.readdirSync(SOURCES, { recursive: true }).sort()) {
    if (file.endsWith('.ts')) hash.update(fs.readFileSync(`${SOURCES}/${file}`));
  }
  return hash.digest('hex');
}

async function compile({ name, entry, blockSize }) {
  const { default: compiler } = await import('assemblyscript/asc');
  const { default: binaryen } = await import('assemblyscript/binaryen');
  let unoptimised;
  const { error } = await compiler.main(
    [entry, '--outFile', 'module.wasm', '--debug', '--use', `BLOCK_SIZE=${blockSize}`, ...FLAGS],
    { stderr: process.stderr, writeFile: (_path, bytes) => (unoptimised = bytes) },
  );
  if (error) throw new Error(`${entry} does not compile`);
  // V8 does not inline WebAssembly calls, so the kernels' helpers are all inlined here.
  const module = binaryen.readBinary(unoptimised);
  const features = ['SIMD128', 'Atomics', 'BulkMemory', 'BulkMemoryOpt', 'SignExt', 'NontrappingFPToInt'];
  module.setFeatures(features.reduce((all, feature) => all | binaryen.Features[feature], 0));
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(0);
  binaryen.setAlwaysInlineMaxSize(2000);
  // Nothing lives in the first kilobyte, which lets constant offsets fold into loads and stores.
  binaryen.setLowMemoryUnused(true);
  binaryen.setDebugInfo(true);
  module.optimize();
  module.optimize();
  fs.writeFileSync(`${OUTPUT}/${name}.wasm`, module.emitBinary());
}

export async function buildKernels() {
  const stamp = `${OUTPUT}/sources.sha256`;
  const current = fingerprint();
  if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === current) return;
  fs.mkdirSync(OUTPUT, { recursive: true });
  for (const module of MODULES) await compile(module);
  fs.writeFileSync(stamp, current);
}
