import type { MapField, MapPanel } from '../content.js';
import { colourOf, element, formatted, readout, styled, swatch } from './elements.js';

/** Lightness rises steadily, so the order of values survives colour blindness and printing. */
const RAMP = ['#24185c', '#2f4f9a', '#1f8a9b', '#45b779', '#b4d94a', '#fdf0a0'];
const SHADES = 256;
const MAP_HEIGHT = 380;
const MOST_LABELS = 16;
const FRAME_MILLISECONDS = 250;

/** The red, green, blue and opacity of each shade in turn. */
function shadeTable(isCategorical = false): Uint8ClampedArray {
  const canvas = Object.assign(element('canvas'), { width: SHADES, height: 1 });
  const context = canvas.getContext('2d') as CanvasRenderingContext2D;
  const gradient = context.createLinearGradient(0, 0, SHADES, 0);
  for (const [stop, colour] of RAMP.entries()) gradient.addColorStop(stop / (RAMP.length - 1), colour);
  for (let shade = 0; shade < SHADES; shade++) {
    context.fillStyle = isCategorical ? colourOf(shade) : gradient;
    context.fillRect(shade, 0, 1, 1);
  }
  return context.getImageData(0, 0, SHADES, 1).data;
}

/** A layer's values in each frame, with NaN where there is none. */
function layerValues({ rasters }: MapField, layer: number, size: number): Float32Array[] {
  return rasters.map(({ low, step, bytes }) =>
    Float32Array.from(atob(bytes).slice(layer * size, (layer + 1) * size), (byte) =>
      byte === '\0' ? Number.NaN : low + step * (byte.charCodeAt(0) - 1),
    ),
  );
}

function valueRange(frames: readonly Float32Array[]): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of frames.flatMap((values) => [...values])) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return low <= high ? [low, high] : [0, 0];
}

function mapKey({ title, unit, isCategorical }: MapField, low: number, high: number): HTMLElement {
  if (!isCategorical) {
    const ramp = swatch(`linear-gradient(to right, ${RAMP})`);
    return element('div', 'scale', formatted(low, 3), ramp, `${formatted(high, 3)} ${unit}`);
  }
  const entry = (_: unknown, part: number) => element('span', '', swatch(colourOf(part)), `${title} ${part}`);
  return element('div', 'legend', ...Array.from({ length: high + 1 }, entry));
}

function slider(name: string, labels: readonly string[], first: number, onChange: () => void) {
  const input = Object.assign(element('input'), { type: 'range', max: String(labels.length - 1), ariaLabel: name });
  const output = element('output', '', labels[first]);
  input.valueAsNumber = first;
  input.oninput = () => {
    output.textContent = labels[input.valueAsNumber];
    onChange();
  };
  const row = styled(element('div', 'controls', input, output), { display: labels.length > 1 ? '' : 'none' });
  return { input, row };
}

function playButton(input: HTMLInputElement): HTMLElement {
  const button = element('button', '', 'Play');
  let timer = 0;
  const advance = (): void => {
    input.valueAsNumber = (input.valueAsNumber + 1) % (Number(input.max) + 1);
    input.dispatchEvent(new Event('input'));
  };
  button.onclick = () => {
    window.clearInterval(timer);
    timer = timer ? 0 : window.setInterval(advance, FRAME_MILLISECONDS);
    button.textContent = timer ? 'Pause' : 'Play';
  };
  return button;
}

function mapMarkers({ markers }: MapPanel): HTMLElement[] {
  return markers.map(({ label, x, y, isHollow }) => {
    const name = styled(element('span', '', label), { [x > 0.8 ? 'right' : 'left']: '10px', top: '-4px' });
    const marker = element('div', isHollow ? 'marker hollow' : 'marker', markers.length <= MOST_LABELS ? name : '');
    marker.title = label;
    return styled(marker, { left: `${100 * x}%`, top: `${100 * y}%` });
  });
}

export function layerMap(panel: MapPanel): HTMLElement[] {
  const { columns, rows, layers, frames, fields, aspect } = panel;
  const canvas = Object.assign(element('canvas'), { width: columns.length, height: rows.length });
  const frame = element('div', 'map', canvas, ...mapMarkers(panel));
  styled(frame, { aspectRatio: String(aspect), maxWidth: `${MAP_HEIGHT * aspect}px` });
  const key = element('div');
  const choice = element('select', '', ...fields.map(({ title }) => element('option', '', title)));
  let draw = (): void => {};
  let values: Float32Array[] = [];

  // Colours span a layer's values at all times, so that they mean the same throughout a replay.
  const select = (): void => {
    const field = fields[choice.selectedIndex];
    const table = shadeTable(field.isCategorical);
    values = layerValues(field, layer.input.valueAsNumber, columns.length * rows.length);
    const [low, high] = valueRange(values);
    key.replaceChildren(mapKey(field, low, high));
    draw = () => {
      const image = new ImageData(columns.length, rows.length);
      for (const [place, value] of values[time.input.valueAsNumber].entries()) {
        const shade = field.isCategorical ? value : Math.round(((SHADES - 1) * (value - low)) / (high - low || 1));
        if (!Number.isNaN(value)) image.data.set(table.subarray(4 * shade, 4 * shade + 4), 4 * place);
      }
      canvas.getContext('2d')?.putImageData(image, 0, 0);
    };
    draw();
  };
  const layerNames = layers.map((index) => `Layer ${index}`);
  const layer = slider('Layer', layerNames, 0, select);
  const time = slider('Time', frames, frames.length - 1, () => draw());
  time.row.prepend(playButton(time.input));
  Object.assign(choice, { selectedIndex: panel.firstField ?? 0, onchange: select, ariaLabel: 'Field' });
  select();

  const show = readout(frame);
  canvas.onpointerleave = () => show('');
  canvas.onpointermove = ({ offsetX, offsetY }) => {
    const column = Math.floor((offsetX / canvas.clientWidth) * columns.length);
    const row = Math.floor((offsetY / canvas.clientHeight) * rows.length);
    const value = values[time.input.valueAsNumber][column + columns.length * row];
    const place = `(${columns[column]}, ${rows[row]}, ${layers[layer.input.valueAsNumber]})`;
    const text = `${place}: ${formatted(value ?? 0, 3)} ${fields[choice.selectedIndex].unit}`;
    show(Number.isFinite(value) ? text : '', offsetX, offsetY);
  };
  return [...(fields.length > 1 ? [element('div', 'controls', choice)] : []), frame, key, time.row, layer.row];
}
