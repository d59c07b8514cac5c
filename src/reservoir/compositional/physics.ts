import type { Real } from '../../../kernels/formula/index.js';
import type { ByPhase } from '../../fluid/description.js';
import type { FieldSource } from '../cell-fields.js';
import { Census } from '../census.js';
import type { Domain } from '../domain.js';
import type { Observation, Physics, Surface } from '../physics.js';
import type { WellReport } from '../reports.js';
import type { ReportStep, WellSettings } from '../schedule.js';
import { CompositionalCells, type CompositionalProperties } from './cells.js';
import type { Hydrocarbon } from './description.js';
import { compositionalFields } from './fields.js';
import { setInitialState } from './initial-state.js';
import { Mixtures } from './mixtures.js';
import { SurfaceStreams } from './surface-streams.js';

export class CompositionalPhysics implements Physics {
  readonly cells: CompositionalCells;
  readonly fields: FieldSource;
  readonly oldAmounts: Float64Array;
  readonly carriedArrays = {};
  readonly memories: Record<string, object>;
  private readonly mixtures: Mixtures;
  private readonly census: Census<CompositionalProperties>;
  private readonly surface: SurfaceStreams;

  constructor(domain: Domain, hydrocarbon: Hydrocarbon) {
    const { arena } = domain.rank;
    const { fluid } = hydrocarbon;
    this.mixtures = new Mixtures(arena, hydrocarbon);
    const cells = new CompositionalCells(domain, this.mixtures);
    setInitialState(cells);
    this.cells = cells;
    this.fields = compositionalFields(cells);
    const byComponent = (term: (properties: CompositionalProperties, i: number) => Real) =>
      fluid.components.map((_, i) => (properties: CompositionalProperties) => term(properties, i));
    this.census = new Census(domain, {
      componentCount: cells.components.length,
      evaluate: (cell) => cells.evaluate(cell, true),
      sums: byComponent(({ poreVolume, saturation, vapour }, i) =>
        poreVolume.times(saturation.gas).times(vapour.molarDensity).times(vapour.composition[i]),
      ),
      values: [
        ...byComponent(({ composition }, i) => composition[i]),
        ...byComponent(({ liquid }, i) => liquid.composition[i]),
        ...byComponent(({ vapour }, i) => vapour.composition[i]),
      ],
    });
    this.oldAmounts = this.census.amounts;
    this.surface = new SurfaceStreams(cells);
    this.memories = { hydrocarbon: this.surface.memory };
  }

  observe(): Observation {
    const { regions, field, cells, averagePressure } = this.census.take();
    const { count } = this.mixtures;
    this.surface.noteField(averagePressure, field.amounts);
    return {
      averagePressure,
      inPlace: field.amounts,
      regions: regions.map((region) => this.surface.regionReport(region)),
      cells: cells.map(({ values, ...cell }) => {
        const [overall, oil, gas] = [0, 1, 2].map((k) => values.slice(k * count, (k + 1) * count));
        return { ...cell, dissolvedGasRatio: 0, vaporisedOilRatio: 0, fractions: { overall, oil, gas } };
      }),
    };
  }

  componentVolumes(): number[] {
    const { pressure } = this.surface.memory;
    return this.cells.layout.withWater(
      this.surface.waterVolumeFactor(0, pressure),
      this.mixtures.pureVolumes(pressure),
    );
  }

  volumeFactors(): ByPhase<number> {
    return this.surface.volumeFactors();
  }

  surfaceOf(settings: WellSettings, pvtRegion: number): Surface {
    return this.surface.ofWell(settings, pvtRegion);
  }

  acceptWells(wells: readonly WellReport[], reportStep: ReportStep): WellReport[] {
    return this.surface.acceptWells(wells, reportStep);
  }
}
