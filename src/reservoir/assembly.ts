// The cells' equations: accumulation, and two-point fluxes with each phase taken from upstream.
import {
  choose,
  compileKernel,
  DualRecords,
  forRange,
  type Integer,
  increase,
  Real,
  read,
  readInteger,
  write,
} from '../../kernels/formula/index.js';
import { findEntry, findMirrors } from '../linear/pattern.js';
import type { CellModel, CellProperties, PhaseFlow } from './cell-model.js';
import type { Domain } from './domain.js';
import type { Jacobian } from './jacobian.js';

function determinant(rows: readonly (readonly Real[])[]): Real {
  return rows.length === 0
    ? Real.of(1)
    : Real.sum(cofactors(rows.slice(1)).map((cofactor, j) => cofactor.times(rows[0][j])));
}

/** Of a first row added to these: a vector at right angles to them all. */
function cofactors(rows: readonly (readonly Real[])[]): Real[] {
  return Array.from({ length: rows.length + 1 }, (_, j) =>
    determinant(rows.map((row) => row.toSpliced(j, 1))).times(j % 2 === 0 ? 1 : -1),
  );
}

/**
 * True-IMPES weights: they cancel every unknown but pressure from the accumulation. Scaled so that they turn the
 * amounts into the pore volume, they make the pressure equation a volume balance, which is nearly symmetric.
 */
function pressureWeights(amounts: readonly Real[], poreVolume: Real): Real[] {
  const normal = cofactors(
    amounts.slice(1).map((_, unknown) => amounts.map((amount) => amount.derivative(unknown + 1))),
  );
  const scale = poreVolume.value.over(Real.sum(normal.map((weight, c) => weight.times(amounts[c].value))));
  return normal.map((weight) => weight.times(scale));
}

const flatten = (phases: readonly PhaseFlow[]): Real[] =>
  phases.flatMap((p) => [p.pressure, p.density, ...p.mobilities]);

function unflatten(values: readonly Real[], size: number): PhaseFlow[] {
  return Array.from({ length: values.length / (size + 2) }, (_, phase) => {
    const [pressure, density, ...mobilities] = values.slice(phase * (size + 2), (phase + 1) * (size + 2));
    return { pressure, density, mobilities };
  });
}

/** By component, from the first cell to the second. `halfHead` is half of gravity times the first's extra depth. */
function fluxes(
  first: readonly PhaseFlow[],
  second: readonly PhaseFlow[],
  transmissibility: Real,
  halfHead: Real,
): Real[] {
  const byPhase = first.map((own, phase) => {
    const other = second[phase];
    const potential = own.pressure.minus(other.pressure).minus(own.density.plus(other.density).times(halfHead));
    const drive = potential.times(transmissibility);
    const from = (upstream: PhaseFlow) => (): Real[] => upstream.mobilities.map((mobility) => mobility.times(drive));
    return choose(potential.below(0), from(other), from(own));
  });
  return byPhase[0].map((_, component) => Real.sum(byPhase.map((flux) => flux[component])));
}

/** Both kernels take a range of the domain's list of cells. */
export class CellAssembly {
  /** Each cell's amounts at the step's start. */
  readonly oldAmounts: Float64Array;
  /** Evaluates the cells, and starts their equations with the accumulation. */
  readonly accumulate: (start: number, end: number, inverseTimeStep: number) => void;
  /** Adds the fluxes to the higher-numbered neighbours of owned cells. */
  readonly addFluxes: (start: number, end: number) => void;
  private readonly flows: DualRecords;

  constructor(
    private readonly domain: Domain,
    model: CellModel,
    private readonly jacobian: Jacobian,
  ) {
    const { arena } = domain.rank;
    this.oldAmounts = arena.zeros(Float64Array, domain.halo.length * jacobian.size);
    this.flows = new DualRecords((length) => arena.zeros(Float64Array, domain.halo.length * length));
    this.accumulate = compileKernel(arena.memory, 'accumulate', ['integer', 'integer', 'real'], (start, end, rate) =>
      domain.forCells(start, end, (cell) => this.startEquations(cell, model.evaluate(cell), rate)),
    );
    this.addFluxes = this.compileFluxes();
  }

  private startEquations(cell: Integer, properties: CellProperties, inverseTimeStep: Real): void {
    const { size, residual, matrix } = this.jacobian;
    const scales = properties.amounts.map((_, c) => read(this.jacobian.scales, c));
    const scaled = (values: readonly Real[]): Real[] => values.map((value, c) => value.times(scales[c]));
    this.flows.write(
      cell,
      flatten(properties.phases.map((phase) => ({ ...phase, mobilities: scaled(phase.mobilities) }))),
    );
    const amounts = scaled(properties.amounts);
    const weights = pressureWeights(amounts, properties.poreVolume);
    amounts.forEach((amount, c) => {
      const gain = amount.minus(read(this.oldAmounts, [cell, size, c]).times(scales[c])).times(inverseTimeStep);
      write(residual, [cell, size, c], gain);
      write(this.jacobian.pressureWeights, [cell, size, c], weights[c]);
      for (let u = 0; u < size; u++) write(matrix.diagonal, [cell, size * size, u * size + c], gain.derivative(u));
    });
  }

  /** For each entry of the upper triangle, the transmissibility and the half head; zeros towards wells. */
  private storeFaces(): Float32Array {
    const { upper } = this.jacobian.matrix;
    const { connections, depth, gravity } = this.domain.subdomain;
    const faces = this.domain.rank.arena.zeros(Float32Array, 2 * upper.columns.length);
    for (let i = 0; i < connections.from.length; i++) {
      const row = Math.min(connections.from[i], connections.to[i]);
      const column = Math.max(connections.from[i], connections.to[i]);
      const entry = findEntry(upper, row, column);
      faces[2 * entry] += connections.transmissibility[i];
      faces[2 * entry + 1] = 0.5 * gravity * (depth[row] - depth[column]);
    }
    return faces;
  }

  private compileFluxes(): (start: number, end: number) => void {
    const { domain, flows } = this;
    const { size, residual } = this.jacobian;
    const { lower, upper, diagonal } = this.jacobian.matrix;
    const area = size * size;
    const faces = this.storeFaces();
    const mirrors = findMirrors(domain.rank.arena, upper, lower, lower.columns.length);
    const addFace = (cell: Integer, entry: Integer): void => {
      const neighbour = readInteger(upper.columns, entry);
      const mirror = readInteger(mirrors, entry);
      const [own, other] = [unflatten(flows.read(cell), size), unflatten(flows.read(neighbour, size), size)];
      fluxes(own, other, read(faces, [entry, 2, 0]), read(faces, [entry, 2, 1])).forEach((flux, c) => {
        increase(residual, [cell, size, c], flux);
        increase(residual, [neighbour, size, c], flux.value.negated());
        for (let u = 0; u < size; u++) {
          // The diagonals take the same rounded values as the triangles, so the linear system conserves mass exactly.
          const byOwn = flux.derivative(u).roundedToSingle();
          const byOther = flux.derivative(size + u).roundedToSingle();
          const at = u * size + c;
          increase(diagonal, [cell, area, at], byOwn);
          write(lower.values, [mirror, area, at], byOwn.negated());
          write(upper.values, [entry, area, at], byOther);
          increase(diagonal, [neighbour, area, at], byOther.negated());
        }
      });
    };
    return compileKernel(domain.rank.arena.memory, 'addFluxes', ['integer', 'integer'], (start, end) =>
      domain.forCells(start, end, (cell) =>
        forRange(readInteger(upper.starts, cell), readInteger(upper.starts, [cell, 1, 1]), (entry) =>
          addFace(cell, entry),
        ),
      ),
    );
  }
}
