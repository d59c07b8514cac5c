import type { BarsPanel } from '../content.js';
import { colourOf, element, formatted, styled, swatch } from './elements.js';

const IDLE = '#ccd4dc';

export function stackedBars({ parts, bars, unit, endsWithIdle }: BarsPanel): HTMLElement[] {
  const colours = parts.map((_, part) => (endsWithIdle && part === parts.length - 1 ? IDLE : colourOf(part)));
  const totals = bars.map(({ values }) => values.reduce((sum, value) => sum + value, 0));
  const longest = Math.max(...totals) || 1;
  const cells = bars.flatMap(({ label, values }, bar) => {
    const pieces = values.map((value, part) => {
      const piece = Object.assign(swatch(colours[part]), { title: `${parts[part]}: ${formatted(value, 3)} ${unit}` });
      return styled(piece, { width: `${(100 * value) / longest}%` });
    });
    const total = element('span', 'number', formatted(totals[bar], 3));
    return [element('span', '', label), element('div', 'bar', ...pieces), total];
  });
  const entries = parts.map((name, part) => element('span', '', swatch(colours[part]), name));
  return [element('div', 'scroll', element('div', 'bars', ...cells)), element('div', 'legend', ...entries)];
}
