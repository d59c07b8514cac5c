// Declares the exports of kernels/assembly for TypeScript, so that the two cannot drift apart.
import fs from 'node:fs';
import path from 'node:path';

const FUNCTION = /^export function (\w+)\(([^)]*)\): (\w+)/gm;
const RE_EXPORT = /^export (?:\*|\{([^}]*)\}) from '(.+)';/gm;

function declare([, name, parameters, result]) {
  const typed = [...parameters.matchAll(/(\w+): (\w+)/g)].map(
    ([, parameter, type]) => `${parameter}: ${type === 'bool' ? 'boolean' : 'number'}`,
  );
  return `  ${name}(${typed.join(', ')}): ${result === 'void' ? 'void' : 'number'};`;
}

function declareModule(name, entry) {
  const lines = [...fs.readFileSync(entry, 'utf8').matchAll(RE_EXPORT)].flatMap(([, names, file]) => {
    const functions = [...fs.readFileSync(path.join(path.dirname(entry), `${file}.ts`), 'utf8').matchAll(FUNCTION)];
    return functions.filter((match) => !names || names.split(/[\s,]+/).includes(match[1])).map(declare);
  });
  return [`export interface ${name} {`, ...lines, '}'].join('\n');
}

const modules = [
  declareModule('Kernels', 'kernels/assembly/index.ts'),
  declareModule('BlockKernels', 'kernels/assembly/block/index.ts'),
];
fs.writeFileSync('kernels/signatures.ts', `// Written by scripts/kernel-signatures.mjs.\n${modules.join('\n\n')}\n`);
