import { existsSync, readdirSync } from 'node:fs';
import { dirname, isAbsolute, join, parse } from 'node:path';

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** Follows a path whatever its letter case, as the file systems that many decks come from do. */
function findIgnoringCase(folder: string, path: string): string | undefined {
  let found = isAbsolute(path) ? parse(path).root : folder;
  for (const part of path.slice(parse(path).root.length).split('/')) {
    if (existsSync(join(found, part))) found = join(found, part);
    else {
      const entries = entriesOf(found);
      const named = (name: string) => entries.find((entry) => entry.toLowerCase() === name.toLowerCase());
      const entry = named(part) ?? named(`${part}.gz`);
      if (entry === undefined) return undefined;
      found = join(found, entry);
    }
  }
  return found;
}

/** Looks beside the deck, as Eclipse does, and then beside the file that names the path. */
export function findInclude(path: string, deckFile: string, includingFile: string): string | undefined {
  const portable = path.replaceAll('\\', '/');
  return findIgnoringCase(dirname(deckFile), portable) ?? findIgnoringCase(dirname(includingFile), portable);
}
