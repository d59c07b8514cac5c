const PALETTE = '#1f77a8 #e07b28 #2e9464 #c8453c #8163b8 #b8921f #d064a4 #2aa9b5 #7d5a46 #6b7a89'.split(' ');

/** Strings among the children become text nodes, so nothing in a report is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className = '',
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  if (className) created.className = className;
  created.append(...children);
  return created;
}

export function styled<T extends HTMLElement>(target: T, style: Partial<CSSStyleDeclaration>): T {
  Object.assign(target.style, style);
  return target;
}

/** Beyond the palette, steps of the golden angle keep near numbers far apart in hue. */
export const colourOf = (index: number): string =>
  PALETTE[index] ?? `hsl(${Math.round(index * 137.508) % 360} 55% ${[42, 58, 50][index % 3]}%)`;

export const swatch = (background: string): HTMLElement => styled(element('i'), { background });

export function formatted(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size > 0 && size < 1e-4) return value.toExponential(1);
  return value.toLocaleString(
    'en',
    size >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits },
  );
}

/** A label that follows the pointer within `parent`; empty text hides it. */
export function readout(parent: HTMLElement): (text: string, x?: number, y?: number) => void {
  const label = parent.appendChild(element('div', 'readout'));
  return (text, x = 0, y = 0) => {
    label.textContent = text;
    const left = x > parent.clientWidth / 2 ? x - label.offsetWidth - 12 : x + 12;
    styled(label, { left: `${left}px`, top: `${y + 12}px` });
  };
}
