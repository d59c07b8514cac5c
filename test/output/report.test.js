import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { History } from '../../dist/src/output/deck-report/history.js';
import { mapIndices } from '../../dist/src/output/deck-report/layer-maps.js';
import { deckText } from '../input/deck-text.js';
import { runText, wells } from './run-text.js';
import { deckCase, stepReport } from './small-field.js';

function readReport(base) {
  const report = JSON.parse(/id="report">(.*?)<\/script>/s.exec(fs.readFileSync(`${base}.html`, 'utf8'))[1]);
  const panels = report.sections.flatMap((section) => section.panels);
  return { ...report, ...Object.fromEntries(panels.map((panel) => [panel.title, panel])) };
}

const decoded = ({ low, step, bytes }) =>
  Array.from(Buffer.from(bytes, 'base64'), (byte) => (byte ? low + step * (byte - 1) : undefined));

test("the report holds the wells' targets, the cells' state and the ranks", async () => {
  const parts = { GRID: 'ACTNUM\n4*1 0 7*1 /', SUMMARY: 'BPR\n3 2 2 /\n/', SCHEDULE: wells() };
  const { base, summary } = await runText(deckText(parts), { threads: 2 });
  const report = readReport(base);
  expect(report['Oil production'].lines.map(({ label, values }) => [label, values.at(-1)])).toEqual([['P', 40]]);
  expect(report.Totals.rows.map((row) => [row[0], Math.round(row[1]), Math.round(row.at(-1))])).toEqual([
    ['P', 400, 0],
    ['I', 0, 300],
  ]);
  const pressures = decoded(report['Layer map'].fields[0].rasters[1]);
  expect(pressures[4]).toBeUndefined();
  expect(pressures[11]).toBeCloseTo(summary.get('BPR:3,2,2').values.at(-1), 1);
  const owners = decoded(report['Cells by rank'].fields[0].rasters[0]);
  expect([0, 1].map((rank) => owners.filter((owner) => owner === rank).length)).toEqual(
    report.Subdomains.rows.map(([, cells]) => cells),
  );
});

test('a run that an error ends still has a report, which gives the cause', async () => {
  const { base } = await runText(deckText({ SCHEDULE: wells() }));
  const onStep = () => {
    throw new Error('enough');
  };
  await expect(runText(deckText(), { outputDirectory: path.dirname(base), onStep })).rejects.toThrow('enough');
  expect(readReport(base)).toMatchObject({ failure: 'enough', 'Layer map': { frames: ['0 days'] } });
});

test('a map of any grid is bounded, and spans it', () => {
  const side = fc.oneof(fc.integer({ min: 1, max: 300 }), fc.integer({ min: 1, max: 1e6 }));
  const check = (dimensions) => {
    const indices = mapIndices(dimensions);
    expect(indices.reduce((size, { length }) => size * length, 1)).toBeLessThanOrEqual(45_000);
    for (const [axis, kept] of indices.entries()) {
      expect(new Set(kept).size).toBe(kept.length);
      expect([kept[0], kept.at(-1)]).toEqual([0, dimensions[axis] - 1]);
    }
  };
  fc.assert(fc.property(fc.tuple(side, side, side), check), { seed: 3, numRuns: 200 });
});

test('a thinned map says so', async () => {
  const geometry = 'DXV\n500*10 /\nDYV\n50 /\nDZV\n10 /\nTOPS\n500*2000 /';
  const { base } = await runText(deckText({ dimens: '500 1 1', geometry, steps: 'TSTEP\n30*1 /' }));
  expect(readReport(base)['Layer map'].note).toMatch(/400 of 500 columns, 21 of 31 report times/);
});

test('a long history is thinned, but keeps its end and its totals', () => {
  const history = new History(deckCase([]), [{ keyword: 'TIME' }, { keyword: 'FOPT' }]);
  for (let day = 1; day <= 5000; day++) history.add(stepReport(day, 1));
  const times = history.values('TIME');
  expect([times.length <= 1000, times[0], times[1] - times[0], times.at(-1)]).toEqual([true, 1, history.stride, 5000]);
  expect(history.last('FOPT')).toBeCloseTo(5000 * 50, 3);
});

test("a browser draws the page, with the user's text as text", async ({ skip }) => {
  const [title, well] = ['</script><b id=title>&amp;', '<s>P'];
  const text = deckText({ RUNSPEC: `TITLE\n${title}`, SCHEDULE: wells(well) });
  const { base } = await runText(text, {}, 'R&D');
  const flags = [
    ...'headless disable-gpu disable-quic no-first-run disable-background-networking'.split(' '),
    ...['disable-component-update', 'disable-sync', 'dump-dom', `user-data-dir=${base}-profile`],
    ...(process.getuid?.() === 0 ? ['no-sandbox'] : []),
  ].map((flag) => `--${flag}`);
  const page = pathToFileURL(`${base}.html`).href;
  const { error, stdout } = spawnSync('chromium', [...flags, page], { encoding: 'utf8', timeout: 60_000 });
  skip(error?.code === 'ENOENT', 'Chromium is not installed');
  const body = stdout.slice(stdout.lastIndexOf('</script>'));
  expect(body).toContain('<h1>R&amp;D</h1><p>&lt;/script&gt;&lt;b id=title&gt;&amp;amp;');
  expect(body).toContain('&lt;s&gt;P</button>');
  expect(body).not.toContain('<s>');
  const drawn = readReport(base).sections.flatMap(({ panels }) => panels.filter(({ kind }) => /series|map/.test(kind)));
  expect(body.match(/<canvas/g)).toHaveLength(drawn.length);
});
