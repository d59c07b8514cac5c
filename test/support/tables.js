// A table is a map from a vector's label to its values, with a vector TIME.
import fs from 'node:fs';

export function parseCsv(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of text.matchAll(/(?:"((?:[^"]|"")*)"|([^",\n]*))([,\n])/gy)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? plain);
    if (end === '\n') rows.push([]);
  }
  return rows.slice(0, -1);
}

export function readTable(path) {
  const [labels, ...rows] = parseCsv(fs.readFileSync(path, 'utf8'));
  return new Map(labels.map((label, column) => [label, rows.map((row) => Number(row[column]))]));
}

/** The vectors of a result of `runDeck`, at its report steps. */
export const reportTable = ({ summary, reportSteps }) =>
  new Map([...summary].map(([label, { values }]) => [label, reportSteps.map((step) => values[step])]));

/**
 * Each reference vector's mean absolute difference, as a share of the largest reference value of its keyword, worst
 * first. A vector or a time that `table` lacks counts as an infinite error.
 */
export function vectorErrors(table, reference) {
  const keyword = (label) => label.split(':')[0];
  const rows = reference
    .get('TIME')
    .map((time) => table.get('TIME').findIndex((own) => Math.abs(own / time - 1) < 1e-5));
  const vectors = [...reference].filter(([label]) => label !== 'TIME');
  const errors = vectors.map(([label, expected]) => {
    const peak = Math.max(
      ...vectors.flatMap(([other, values]) => (keyword(other) === keyword(label) ? values.map(Math.abs) : [])),
    );
    const differences = expected.map((value, step) => Math.abs(table.get(label)?.[rows[step]] - value));
    const mean = differences.reduce((sum, difference) => sum + difference) / differences.length;
    return { label, error: Number.isNaN(mean) ? Infinity : peak === 0 ? 0 : mean / peak };
  });
  return errors.sort((a, b) => b.error - a.error);
}

/** The vectors that are further from the reference than `limit`, in words. */
export const vectorsBeyond = (limit, table, reference) =>
  vectorErrors(table, reference)
    .filter(({ error }) => error > limit)
    .map(({ label, error }) => `${label} is off by ${(100 * error).toFixed(2)}%`);
