import fs from 'node:fs';
import path from 'node:path';
import type { DeckCase } from '../input/deck-case.js';

/**
 * A warning of an earlier run's files that this run will not replace, since a viewer would take them for this run's.
 * They are not removed: they may be another simulator's.
 */
export function leftOverWarning(
  directory: string,
  { name, cellOutput }: DeckCase,
  { vtk = false, report = true }: { readonly vtk?: boolean; readonly report?: boolean },
): string | undefined {
  const { description, writesGrid, writesProperties, restarts } = cellOutput;
  const isWritten = {
    EGRID: description && writesGrid,
    INIT: description && writesProperties,
    UNRST: description && restarts.length > 0,
    pvd: vtk,
    html: report,
  };
  const files = Object.entries(isWritten)
    .flatMap(([extension, written]) => (written ? [] : [`${name}.${extension}`]))
    .filter((file) => fs.existsSync(path.join(directory, file)));
  if (files.length === 0) return undefined;
  return `${directory}: these files are an earlier run's, and this one does not replace them: ${files.join(', ')}`;
}
