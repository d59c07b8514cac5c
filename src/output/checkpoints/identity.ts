import { basename } from 'node:path';
import { digestOf, withFile } from './digest.js';

/** What a run must have in common with the one that it continues. */
export interface RunIdentity {
  /** The deck, then its includes as they are first read. */
  readonly files: readonly { readonly name: string; readonly sha256: string }[];
  /** By dotted name. Those left at their defaults are absent. */
  readonly options: Readonly<Record<string, string>>;
}

function flatten(name: string, value: unknown): [string, string][] {
  if (value === undefined) return [];
  if (typeof value !== 'object' || value === null || Array.isArray(value) || value instanceof URL) {
    return [[name, String(value)]];
  }
  return Object.entries(value).flatMap(([key, inner]) => flatten(name ? `${name}.${key}` : key, inner));
}

/** Called straight after the deck is read, since its files may be edited while it runs. */
export function identify(files: Iterable<string>, options: object): RunIdentity {
  return {
    files: Array.from(files, (file) => ({
      name: basename(file),
      sha256: withFile(file, (descriptor) => digestOf(descriptor).toString('hex')),
    })),
    options: Object.fromEntries(flatten('', options)),
  };
}

/** The first difference, in words. */
export function difference(saved: RunIdentity, now: RunIdentity): string | undefined {
  const changed = now.files.find(({ sha256 }, index) => sha256 !== saved.files[index]?.sha256);
  if (changed) return `the deck has changed since it was written, in ${changed.name}`;
  const option = Object.keys({ ...saved.options, ...now.options }).find(
    (name) => saved.options[name] !== now.options[name],
  );
  if (option === undefined) return undefined;
  const [before, after] = [saved, now].map(({ options }) => options[option] ?? 'the default');
  return `the option ${option} has changed from ${before} to ${after}`;
}
