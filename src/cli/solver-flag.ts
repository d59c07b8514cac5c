import { InvalidArgumentError, Option } from 'commander';

/** Adds `name=value` and `group.name=value` settings to a tree of options, which the library checks. */
function addSettings(text: string, earlier: Record<string, unknown> = {}): Record<string, unknown> {
  let options = earlier;
  // Only a comma that starts another setting separates, so that a path may hold one.
  for (const setting of text.split(/,\s*(?=[\w.]+=)/)) {
    const [, group, name, word] = /^(?:(\w+)\.)?(\w+)=(.+)$/.exec(setting) ?? [];
    if (!name) throw new InvalidArgumentError('It must be settings such as method=bicgstab,cpr.stages=FPF.');
    const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(word) ? Number(word) : word;
    const siblings = group && typeof options[group] === 'object' ? options[group] : {};
    options = { ...options, [group ?? name]: group ? { ...siblings, [name]: value } : value };
  }
  return options;
}

export const solverFlag = (): Option =>
  new Option(
    '--solver <settings>',
    'linear solver options, such as method=bicgstab,cpr.stages=FPF; may be repeated (see docs/solvers.md)',
  ).argParser(addSettings);
