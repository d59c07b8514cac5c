// Builds the page in the browser, from the report that is embedded in it.
import type { Panel, Report, Section, TablePanel } from '../content.js';
import { stackedBars } from './bars.js';
import { element, formatted, styled } from './elements.js';
import { layerMap } from './map.js';
import { seriesChart } from './series.js';

const shown = (value: string | number): string => (typeof value === 'number' ? formatted(value) : value);
const noteOf = (note?: string): HTMLElement | string => (note ? element('p', 'note', note) : '');

function dataTable({ columns, rows }: TablePanel): HTMLElement[] {
  const line = (tag: 'th' | 'td', values: readonly (string | number)[]): HTMLElement => {
    const alignment = (column: number): string => (typeof rows[0]?.[column] === 'number' ? 'number' : '');
    return element('tr', '', ...values.map((value, column) => element(tag, alignment(column), shown(value))));
  };
  return [element('div', 'scroll', element('table', '', line('th', columns), ...rows.map((row) => line('td', row))))];
}

function panelBody(panel: Panel): HTMLElement[] {
  if (panel.kind === 'series') return seriesChart(panel);
  if (panel.kind === 'map') return layerMap(panel);
  return panel.kind === 'bars' ? stackedBars(panel) : dataTable(panel);
}

function panelCard(panel: Panel): HTMLElement {
  const heading = element('h3', '', panel.title, element('span', '', 'unit' in panel ? panel.unit : ''));
  const card = element('div', 'panel', heading, ...panelBody(panel), noteOf(panel.note));
  return styled(card, { gridArea: `span ${panel.height ?? 1} / span ${panel.width ?? 2}` });
}

const sectionBlock = ({ title, note, panels }: Section): HTMLElement =>
  element('section', '', element('h2', '', title), noteOf(note), element('div', 'panels', ...panels.map(panelCard)));

const report: Report = JSON.parse(document.getElementById('report')?.textContent ?? '');
const figures = report.figures.map(({ label, value, unit = '' }) =>
  element('div', '', element('b', '', `${shown(value)} ${unit}`), element('span', '', label)),
);
const masthead = element('div', '', element('h1', '', report.title), element('p', '', report.subtitle));
document.body.append(
  element('header', '', element('div', '', masthead, element('div', 'figures', ...figures))),
  element(
    'main',
    '',
    report.failure ? element('div', 'failure', element('b', '', 'The run stopped early: '), report.failure) : '',
    ...report.sections.filter(({ panels }) => panels.length > 0).map(sectionBlock),
  ),
);
