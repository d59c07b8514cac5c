// A textbook equation of state and flash in plain JavaScript, sharing no code with the product: Cardano's roots,
// a full mixing matrix and successive substitution.
const R = 8.31446261815324;
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const normalised = (amounts, total = sum(amounts)) => amounts.map((amount) => amount / total);

function realRoots(c2, c1, c0) {
  const q = (c2 * c2 - 3 * c1) / 9;
  const r = (2 * c2 ** 3 - 9 * c2 * c1 + 27 * c0) / 54;
  let roots;
  if (r * r < q ** 3) {
    const angle = Math.acos(r / Math.sqrt(q ** 3));
    roots = [0, 2, -2].map((k) => -2 * Math.sqrt(q) * Math.cos((angle + k * Math.PI) / 3) - c2 / 3);
  } else {
    const s = -Math.sign(r) * Math.cbrt(Math.abs(r) + Math.sqrt(r * r - q ** 3));
    roots = [s + (s === 0 ? 0 : q / s) - c2 / 3];
  }
  const polish = (z) => z - (((z + c2) * z + c1) * z + c0) / ((3 * z + 2 * c2) * z + c1);
  return roots.map((z) => polish(polish(z)));
}

function slopeOf(equation, w) {
  if (equation === 'SRK') return 0.48 + 1.574 * w - 0.176 * w * w;
  if (equation === 'PR78' && w > 0.49) return 0.379642 + 1.48503 * w - 0.164423 * w * w + 0.016666 * w ** 3;
  return 0.37464 + 1.54226 * w - 0.26992 * w * w;
}

/** Gives a function from a composition to its ln φ, residual Gibbs energy and molar volume. */
export function equationOfState({ equation, components, interactions }, pressure, temperature) {
  const [u, w, omegaA, omegaB] =
    equation === 'SRK' ? [1, 0, 0.427480234, 0.08664035] : [2, -1, 0.457235529, 0.077796074];
  const spread = Math.sqrt(u * u - 4 * w);
  const a = components.map((c) => {
    const reduced = temperature / c.criticalTemperature;
    const alpha = (1 + slopeOf(equation, c.acentricFactor) * (1 - Math.sqrt(reduced))) ** 2;
    return (omegaA * alpha * pressure) / c.criticalPressure / reduced ** 2;
  });
  const b = components.map((c) => (omegaB * pressure * c.criticalTemperature) / c.criticalPressure / temperature);
  const k = (i, j) => (i === j ? 0 : (interactions?.[Math.max(i, j)][Math.min(i, j)] ?? 0));
  const cross = a.map((ai, i) => a.map((aj, j) => Math.sqrt(ai * aj) * (1 - k(i, j))));
  return (x) => {
    const rows = [];
    let [A, B, shift] = [0, 0, 0];
    for (let i = 0; i < x.length; i++) {
      let row = 0;
      for (let j = 0; j < x.length; j++) row += cross[i][j] * x[j];
      rows.push(row);
      A += x[i] * row;
      B += x[i] * b[i];
      shift += x[i] * b[i] * (components[i].volumeShift ?? 0);
    }
    let best;
    for (const Z of realRoots(u * B - B - 1, A + w * B * B - u * B - u * B * B, -A * B - w * B * B - w * B ** 3)) {
      if (Z <= B) continue;
      const term = (A / (B * spread)) * Math.log((2 * Z + B * (u + spread)) / (2 * Z + B * (u - spread)));
      const free = Math.log(Z - B);
      const energy = Z - 1 - free - term;
      if (best && best.energy <= energy) continue;
      const logPhi = b.map((bi, i) => (bi / B) * (Z - 1) - free - term * ((2 * rows[i]) / A - bi / B));
      best = { energy, logPhi, volume: ((Z - shift) * R * temperature) / pressure };
    }
    return best;
  };
}

export const gibbsEnergy = (phase, x) => phase(x).energy + sum(x.map((each) => (each > 0 ? each * Math.log(each) : 0)));

export const wilson = ({ components }, pressure, temperature) =>
  components.map(
    (c) =>
      (c.criticalPressure / pressure) *
      Math.exp(5.373 * (1 + c.acentricFactor) * (1 - c.criticalTemperature / temperature)),
  );

/** The least tangent-plane distance met by substitution from a trial phase, and the K-values where it ends. */
export function tangentPlaneSearch(phase, z, start, iterations) {
  const tangent = phase(z).logPhi;
  let [K, distance] = [start, 0];
  for (let count = 0, change = 1; count < iterations && change > 1e-10; count++) {
    const total = sum(z.map((each, i) => each * K[i]));
    const w = z.map((each, i) => (each * K[i]) / total);
    const next = phase(w).logPhi.map((each, i) => Math.exp(tangent[i] - each));
    const steps = next.map((each, i) => Math.log(K[i] / each));
    distance = Math.min(distance, sum(w.map((each, i) => each * steps[i])) - Math.log(total));
    change = Math.max(...steps.map(Math.abs));
    K = next;
  }
  return { distance, K };
}

function rachfordRice(z, K) {
  let [low, high, V] = [0, 1, 0.5];
  for (let count = 0; count < 60; count++) {
    let [f, slope] = [0, 0];
    for (let i = 0; i < z.length; i++) {
      const term = (K[i] - 1) / (1 + V * (K[i] - 1));
      f += z[i] * term;
      slope -= z[i] * term * term;
    }
    const next = V - f / slope;
    if (Math.abs(next - V) < 1e-13) break;
    [low, high] = f > 0 ? [V, high] : [low, V];
    V = next > low && next < high ? next : (low + high) / 2;
  }
  return V;
}

/** Gives the K-values and the share of the second phase, or nothing for one phase. `start` spares the stability test. */
export function referenceFlash(fluid, pressure, temperature, z, start) {
  const phase = equationOfState(fluid, pressure, temperature);
  let K = start;
  if (!K) {
    const light = wilson(fluid, pressure, temperature);
    let trial = tangentPlaneSearch(phase, z, light, 1000);
    if (trial.distance > -1e-10)
      trial = tangentPlaneSearch(
        phase,
        z,
        light.map((each) => 1 / each),
        1000,
      );
    if (trial.distance > -1e-10) return undefined;
    K = trial.K;
  }
  let fraction;
  for (let count = 0, change = 1; count < 10_000 && change > 1e-10; count++) {
    fraction = rachfordRice(z, K);
    const x = z.map((each, i) => each / (1 + fraction * (K[i] - 1)));
    const [first, second] = [x, x.map((each, i) => each * K[i])].map((each) => phase(normalised(each)).logPhi);
    const next = first.map((each, i) => Math.exp(each - second[i]));
    change = Math.max(...next.map((each, i) => Math.abs(each / K[i] - 1)));
    K = next;
  }
  return { K, fraction };
}
