import type { ByPhase, Phase } from '../../fluid/description.js';
import { findEntry } from '../../linear/pattern.js';
import type { VolumeFactors } from '../black-oil/observation.js';
import type { Jacobian } from '../jacobian.js';
import type { RateControl, WellControl, WellSettings } from '../schedule.js';
import type { SubdomainWell } from '../subdomain.js';
import { type ConnectionKernels, LINK, VALUE } from './connections.js';
import { type Operation, total, Wellbore } from './wellbore.js';

/** Of an idle well's slopes, kept so that incompressible flow has a pressure level until the well starts to flow. */
const IDLE_SHARE = 1e-4;

const IDLE: Operation = {
  injectedComponent: -1,
  allowsCrossFlow: false,
  isStopped: true,
  pressureLimit: 0,
  rateLimits: [],
};

/** A well as a node of a rank's equations. */
export class Well {
  settings?: WellSettings;
  readonly wellbore: Wellbore;
  /** By component, after `assemble`: surface rates while on stream, positive for production. */
  readonly rates: Float64Array;
  /** By component, the reservoir volume of a unit of `rates`. */
  volumeFactors: readonly number[] = [];
  readonly isOwned: boolean;

  constructor(
    readonly place: SubdomainWell,
    private readonly components: readonly string[],
    private readonly kernels: ConnectionKernels,
    private readonly jacobian: Jacobian,
    start: number,
  ) {
    this.wellbore = new Wellbore(kernels, start, IDLE);
    this.rates = new Float64Array(jacobian.size);
    this.isOwned = place.node < jacobian.matrix.rows;
  }

  get isActive(): boolean {
    return this.wellbore.end > this.wellbore.start;
  }

  get control(): WellControl {
    return this.wellbore.binding?.control ?? 'bottomHolePressure';
  }

  /** The heads are found here, from the state at the step's start, and held through the step. */
  beginStep(settings: WellSettings | undefined, factorsOf: (stream?: ByPhase<number>) => VolumeFactors): void {
    const { wellbore, kernels } = this;
    const isChanged = settings !== this.settings;
    if (isChanged) this.connect(settings);
    if (!settings || !this.isActive) return;
    this.volumeFactors = factorsOf()[settings.injectedPhase ? 'injected' : 'produced'];
    const limits = { ...settings.rateLimits };
    if (settings.history?.setsReservoirVolume) {
      const { rates } = settings.history;
      const { produced } = factorsOf(rates);
      limits.reservoirVolume ??= this.components.reduce((sum, name, c) => sum + rates[name as Phase] * produced[c], 0);
    }
    wellbore.operation = this.operationOf(settings, limits);
    // Heads and rates depend on each other, and new settings have neither to start from.
    for (let pass = isChanged ? 3 : 1; pass > 0; pass--) {
      wellbore.solve();
      kernels.updateHeads(wellbore.start, wellbore.end, wellbore.pressure, wellbore.flow, settings.referenceDepth);
    }
  }

  /** After a failed step, whose last iterate may be anything. */
  forget(): void {
    this.connect(undefined);
  }

  /** Solves the well, then adds its connections to the cells' equations and writes its own. */
  assemble(): void {
    const { wellbore, kernels, settings, rates } = this;
    const { size, scales } = this.jacobian;
    rates.fill(0);
    if (!settings || !this.isActive) return;
    wellbore.solve();
    const isCoupled = this.combineEquations();
    // The pressure of a closed well without cross-flow only follows its cells', so it is no boundary to them.
    const isIdle = wellbore.isClosed && !wellbore.binding;
    kernels.assemble(
      wellbore.start,
      wellbore.end,
      wellbore.pressure,
      wellbore.flow,
      isIdle ? IDLE_SHARE : settings.efficiency,
      Number(isCoupled),
    );
    if (wellbore.isClosed) return;
    const { injectedComponent } = wellbore.operation;
    for (let c = 0; c < size; c++)
      if (injectedComponent < 0 || c === injectedComponent) rates[c] = kernels.netRates[c] / scales[c];
  }

  private operationOf(settings: WellSettings, limits: WellSettings['rateLimits']): Operation {
    const { components } = this;
    const { scales } = this.jacobian;
    const weightOf = (control: RateControl, c: number): number => {
      if (control === 'reservoirVolume') return this.volumeFactors[c];
      return Number(control === 'liquid' ? components[c] !== 'gas' : components[c] === control);
    };
    const rateLimits = (Object.entries(limits) as [RateControl, number][])
      .map(([control, limit]) => ({
        control,
        limit,
        weights: components.map((_, c) => weightOf(control, c) / scales[c]),
      }))
      .filter(({ limit, weights }) => limit < Infinity && weights.some((weight) => weight !== 0));
    return {
      injectedComponent: components.indexOf(settings.injectedPhase ?? ''),
      allowsCrossFlow: settings.allowsCrossFlow,
      isStopped: settings.status === 'stopped' || rateLimits.some(({ limit }) => limit === 0),
      pressureLimit: settings.pressureLimit,
      rateLimits,
    };
  }

  /** The block of a row and column, or the spare one if the row is another rank's. */
  private blockOf(row: number, column: number): Float32Array {
    const { lower, upper, rows, blockSize } = this.jacobian.matrix;
    const triangle = column < row ? lower : upper;
    const entry = row < rows ? findEntry(triangle, row, column) : triangle.columns.length;
    return triangle.values.subarray(entry * blockSize ** 2, (entry + 1) * blockSize ** 2);
  }

  private connect(settings: WellSettings | undefined): void {
    const { wellbore, kernels } = this;
    const { node, nodeOfCell } = this.place;
    const { size, matrix, residual, pressureWeights } = this.jacobian;
    this.settings = settings;
    for (const cell of nodeOfCell.values()) this.blockOf(node, cell).fill(0);
    // Until it flows, the well's equations are the identity.
    for (let i = 0; i < size * size; i++) matrix.diagonal[node * size * size + i] = Number(i % (size + 1) === 0);
    residual.fill(0, node * size, (node + 1) * size);
    pressureWeights[node * size] = 1;
    wellbore.end = wellbore.start;
    if (!settings || settings.status === 'shut') return;
    wellbore.pressure = settings.pressureLimit;
    wellbore.mixture.fill(1 / size);
    for (const { cell, wellIndex, depth } of settings.connections) {
      const cellNode = nodeOfCell.get(cell) as number;
      const blocks = [this.blockOf(cellNode, node), this.blockOf(node, cellNode)].map((block) => block.byteOffset / 4);
      kernels.links.set([cellNode, ...blocks], wellbore.end * LINK.width);
      kernels.values.set([wellIndex, depth, 0], wellbore.end++ * VALUE.width);
    }
  }

  /**
   * Writes the well's equations as combinations of its net rates. The first is its control, scaled to look like a
   * cell's pressure equation; each other says that the wellhead passes a component in its share of the stream.
   * Returns whether the bottom-hole pressure is free.
   */
  private combineEquations(): boolean {
    const { combination, slopes, netRates, productivities } = this.kernels;
    const { binding, mixture, isClosed, operation } = this.wellbore;
    const { size, matrix, residual } = this.jacobian;
    const { node } = this.place;
    const injects = operation.injectedComponent >= 0 && !isClosed;
    let conductance = 0;
    let controlSlope = 0;
    for (let c = 0; c < size; c++) {
      conductance -= slopes[c * size];
      controlSlope -= (binding?.weights[c] ?? 0) * slopes[c * size];
    }
    const isCoupled = controlSlope > 0 && conductance > 0;
    for (let k = 0; k < size; k++)
      combination[k] = binding && isCoupled ? (-binding.weights[k] * conductance) / controlSlope : 0;
    for (let c = 1; c < size; c++) {
      const share = injects ? Number(c === operation.injectedComponent) : mixture[c];
      for (let k = 0; k < size; k++) combination[c * size + k] = share - Number(k === c);
    }
    // A trickle keeps the shares determined when nothing flows.
    const throughput = (injects ? 0 : total(netRates)) + 1e-6 * (total(productivities) || 1);
    for (let c = 0; c < size; c++) {
      residual[node * size + c] = 0;
      for (let u = 0; u < size; u++) {
        let slope = c > 0 && u === c ? throughput : 0;
        for (let k = 0; k < size; k++) slope += combination[c * size + k] * slopes[k * size + u];
        matrix.diagonal[(node * size + u) * size + c] = slope;
      }
    }
    if (!isCoupled) matrix.diagonal[node * size * size] = conductance > 0 ? conductance : 1;
    return isCoupled;
  }
}
