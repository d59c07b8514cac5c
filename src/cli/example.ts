import fs from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { PACKAGE_ROOT } from '../package.js';

const EXAMPLES = new URL('examples/', PACKAGE_ROOT);
const COMMANDS: Readonly<Record<string, string>> = { '.mtx': 'solve', '.PVT': 'flash' };

const exampleFiles = (): string[] => fs.readdirSync(EXAMPLES).sort();
const nameOf = (file: string): string => path.parse(file).name;

function list(): void {
  const files = exampleFiles();
  const width = Math.max(...files.map((file) => nameOf(file).length));
  for (const file of files) {
    // An example is one file, whose first line, after any Matrix Market banner, is a comment that describes it.
    const [comment] = fs
      .readFileSync(new URL(file, EXAMPLES), 'utf8')
      .replace(/^%%.*\n/, '')
      .split('\n', 1);
    console.log(`${nameOf(file).padEnd(width)}  ${comment.replace(/^\W+/, '')}`);
  }
}

async function copy(name: string, directory: string, command: Command): Promise<void> {
  const files = exampleFiles();
  const file = files.find((file) => nameOf(file).toLowerCase() === nameOf(name).toLowerCase());
  if (!file) command.error(`error: there is no example '${name}'; there are ${files.map(nameOf).join(', ')}`);
  const { prepareDirectory, writing } = await import('../output/output-file.js');
  const target = path.join(directory, file);
  prepareDirectory(directory);
  writing(target, () => fs.writeFileSync(target, fs.readFileSync(new URL(file, EXAMPLES)), { flag: 'wx' }));
  console.log(`Wrote ${target}. To run it: permea ${COMMANDS[path.extname(file)] ?? 'run'} ${target}`);
}

export function addExampleCommand(program: Command): void {
  program
    .command('example')
    .description('list the examples, or copy one out')
    .argument('[name]', 'the example to copy')
    .option('--out <directory>', 'where the copy goes', '.')
    .action((name: string | undefined, { out }: { out: string }, command: Command) =>
      name === undefined ? list() : copy(name, out, command),
    );
}
