import { expect, test } from 'vitest';
import { BAR, list, MILLIDARCY, run } from './decks.js';

const [SIDE, SPACING, THICKNESS, RATE, RADIUS] = [61, 20, 10, 50, 0.1];
const [VISCOSITY, POROSITY, COMPRESSIBILITY] = [1e-3, 0.2, 1e-4 / BAR];

function exponentialIntegral(x) {
  let sum = -0.5772156649 - Math.log(x);
  for (let k = 1, term = -1; k < 40; k++) {
    term *= -x / k;
    sum += term / k;
  }
  return sum;
}

test.each([
  { kx: 20, ky: 20, skin: 0 },
  { kx: 30, ky: 10, skin: 3 },
])('drawdown follows the line source, with $kx by $ky mD and a skin of $skin', async ({ kx, ky, skin }) => {
  const [cells, centre] = [SIDE * SIDE, (SIDE + 1) / 2];
  const { reports } = await run({
    phases: 'WATER',
    dimensions: [SIDE, SIDE, 1],
    cell: [SPACING, SPACING, THICKNESS],
    grid: { PERMX: `${cells}*${kx}`, PERMY: `${cells}*${ky}` },
    tables: { PVTW: '200 1 4E-5 1 0', ROCK: '200 6E-5' },
    solution: { PRESSURE: `${cells}*200` },
    schedule: [
      list('WELSPECS', `P G ${centre} ${centre} 1* WATER`),
      list('COMPDAT', `P 2* 1 1 OPEN 2* ${2 * RADIUS} 1* ${skin}`),
      list('WCONPROD', `P OPEN WRAT 1* ${RATE}`),
      'TSTEP\n100*0.01 /',
    ].join(''),
  });
  const mean = Math.sqrt(kx * ky);
  const scale = ((RATE / 86400) * VISCOSITY) / (4 * Math.PI * mean * MILLIDARCY * THICKNESS);
  const diffusivity = (mean * MILLIDARCY) / (POROSITY * VISCOSITY * COMPRESSIBILITY);
  // Stretching the axes makes the rock isotropic, and the well an ellipse that acts with the mean of its half-axes.
  const stretch = (ky / kx) ** 0.25;
  for (const { time, wells, cells: states } of [reports[49], reports[99]]) {
    const lineSource = (radius) => scale * exponentialIntegral(radius ** 2 / (4 * diffusivity * time));
    const inWell = lineSource((RADIUS * (stretch + 1 / stretch)) / 2) + 2 * skin * scale;
    const wellError = Math.abs((200 * BAR - wells[0].bottomHolePressure) / inWell - 1);
    const cellError = Math.abs(
      (200 * BAR - states[(cells - 1) / 2 + 5].pressure) / lineSource(5 * SPACING * stretch) - 1,
    );
    expect(wellError).toBeLessThan(0.005);
    expect(cellError).toBeLessThan(0.03);
  }
});
