import { byPhase } from '../../fluid/black-oil.js';
import { type ByPhase, PHASES } from '../../fluid/description.js';
import { Reduction, sumOverRanks } from '../../parallel/collectives.js';
import type { VolumeFactors } from '../black-oil/observation.js';
import type { CellModel } from '../cell-model.js';
import type { Domain } from '../domain.js';
import type { Jacobian } from '../jacobian.js';
import type { WellReport } from '../reports.js';
import type { ReportStep, WellControl } from '../schedule.js';
import { ConnectionKernels } from './connections.js';
import { Well } from './well.js';

const CONTROLS: readonly WellControl[] = ['bottomHolePressure', ...PHASES, 'liquid', 'reservoirVolume'];
const STATUSES = ['shut', 'stopped', 'open'] as const;
/** Status, control, pressure, reservoir rate and the phases' rates. */
const REPORT_WIDTH = 4 + PHASES.length;

/** The wells that touch a rank's cells. */
export class WellSet {
  readonly wells: Well[] = [];
  private readonly reports: Reduction;

  constructor(
    private readonly domain: Domain,
    private readonly model: CellModel,
    jacobian: Jacobian,
  ) {
    const { wells, schedule } = domain.subdomain;
    const capacity = wells.reduce((count, { nodeOfCell }) => count + nodeOfCell.size, 0);
    const kernels = new ConnectionKernels(domain, model, jacobian, capacity);
    let start = 0;
    for (const place of wells) {
      this.wells.push(new Well(place, model.components, kernels, jacobian, start));
      start += place.nodeOfCell.size;
    }
    this.forget();
    this.reports = new Reduction(domain.rank.communicator, REPORT_WIDTH * schedule.wellNames.length);
  }

  beginStep(reportStep: ReportStep, factorsOf: (pvtRegion: number, stream?: ByPhase<number>) => VolumeFactors): void {
    const factors: VolumeFactors[] = [];
    for (const well of this.wells) {
      const [firstCell] = well.place.nodeOfCell.values();
      const region = this.domain.subdomain.regions.pvt?.[firstCell] ?? 0;
      factors[region] ??= factorsOf(region);
      well.beginStep(reportStep.wells[well.place.well], (stream) =>
        stream ? factorsOf(region, stream) : factors[region],
      );
    }
  }

  forget(): void {
    for (const well of this.wells) well.forget();
  }

  assemble(): void {
    for (const well of this.wells) well.assemble();
  }

  /** Collective. The names of the wells that are open to a cell, which is negative on ranks that do not have it. */
  connectedTo(node: number, reportStep: ReportStep): string[] {
    const { wellNames } = this.domain.subdomain.schedule;
    const marks = wellNames.map(() => 0);
    for (const { place, isActive } of this.wells) {
      const connections = (isActive && reportStep.wells[place.well]?.connections) || [];
      marks[place.well] = Number(connections.some(({ cell }) => place.nodeOfCell.get(cell) === node));
    }
    const totals = sumOverRanks(this.domain.rank.communicator, marks);
    return wellNames.filter((_, well) => totals[well] > 0);
  }

  /** Collective. Every well of the model, as last assembled. */
  report(reportStep: ReportStep): WellReport[] {
    const { values } = this.reports;
    values.fill(0);
    for (const well of this.wells) {
      if (!well.isOwned || !well.isActive) continue;
      const { wellbore, rates, volumeFactors } = well;
      const status = STATUSES.indexOf(wellbore.isClosed ? 'stopped' : 'open');
      const reservoirRate = rates.reduce((sum, rate, c) => sum + rate * volumeFactors[c], 0);
      const surfaceRates = PHASES.map((phase) => rates[this.model.components.indexOf(phase)] ?? 0);
      const row = [status, CONTROLS.indexOf(well.control), wellbore.pressure, reservoirRate, ...surfaceRates];
      values.set(row, well.place.well * REPORT_WIDTH);
    }
    this.reports.reduce();
    return this.domain.subdomain.schedule.wellNames.map((_, well) => {
      const at = well * REPORT_WIDTH;
      return {
        status: STATUSES[values[at]],
        isInjector: reportStep.wells[well]?.injectedPhase !== undefined,
        control: CONTROLS[values[at + 1]],
        bottomHolePressure: values[at + 2],
        reservoirVolumeRate: values[at + 3],
        surfaceRates: byPhase((phase) => values[at + 4 + PHASES.indexOf(phase)]),
        efficiency: reportStep.wells[well]?.efficiency ?? 1,
      };
    });
  }
}
