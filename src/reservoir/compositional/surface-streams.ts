// What the moles in wells and regions come to at the surface.
import { compileKernel, Real } from '../../../kernels/formula/index.js';
import { sum } from '../../common/arithmetic.js';
import { GAS_CONSTANT } from '../../common/constants.js';
import type { ByPhase } from '../../fluid/description.js';
import type { Tally } from '../census.js';
import type { Surface } from '../physics.js';
import type { RegionReport, WellReport } from '../reports.js';
import type { ReportStep, WellSettings } from '../schedule.js';
import type { CompositionalCells } from './cells.js';
import type { Hydrocarbon, InjectedGas } from './description.js';
import { Separation } from './separation.js';

/** What the last step left for the next one's wells. */
interface Memory {
  pressure: number;
  inPlace: number[];
  /** By well: the moles of separator gas in a second, and the groups that it is in. */
  producedGas: { moles: number[]; groups: number[] }[];
}

export class SurfaceStreams {
  readonly memory: Memory = { pressure: 0, inPlace: [], producedGas: [] };
  private readonly hydrocarbon: Hydrocarbon;
  private readonly separation: Separation;
  readonly waterVolumeFactor: (pvtRegion: number, pressure: number) => number;
  /** Of a mole of gas at the surface. */
  private readonly gasVolume: number;

  constructor(private readonly cells: CompositionalCells) {
    const { domain, mixtures } = cells;
    const { arena } = domain.rank;
    const { standardConditions, separator } = mixtures.hydrocarbon;
    this.hydrocarbon = mixtures.hydrocarbon;
    const mostStages = domain.subdomain.schedule.reportSteps
      .flatMap(({ wells }) => wells)
      .reduce((most, well) => Math.max(most, well?.separator?.length ?? 0), separator.length);
    this.separation = new Separation(arena, mixtures, mostStages);
    this.waterVolumeFactor = compileKernel(arena.memory, 'waterVolume', ['integer', 'real'], (region, pressure) =>
      cells.fluid.pvt.water.at(region, pressure, Real.of(0)).shrinkage.inverse(),
    );
    this.gasVolume = (GAS_CONSTANT * standardConditions.temperature) / standardConditions.pressure;
  }

  noteField(pressure: number, amounts: readonly number[]): void {
    Object.assign(this.memory, { pressure, inPlace: this.molesIn(amounts) });
  }

  /** Roughly, for a stock-tank oil that does not shrink and an ideal gas. */
  volumeFactors(): ByPhase<number> {
    const { pressure } = this.memory;
    const gas = (GAS_CONSTANT * this.hydrocarbon.temperature) / (pressure * this.gasVolume);
    return { water: this.waterVolumeFactor(0, pressure), oil: 1, gas };
  }

  ofWell(
    { injectedPhase, injectedGas, separator = this.hydrocarbon.separator }: WellSettings,
    pvtRegion: number,
  ): Surface {
    const { separation, gasVolume } = this;
    const { layout } = this.cells;
    const { pressure, inPlace } = this.memory;
    const reservoir = [{ pressure, temperature: this.hydrocarbon.temperature }];
    const streams = inPlace.map(() => [0, 0, 0, 0]);
    const yields = layout.withWater([1, 0, 0, this.waterVolumeFactor(pvtRegion, pressure)], streams);
    if (injectedPhase === 'gas' && injectedGas) {
      const gas = this.compositionOf(injectedGas);
      const { volumeYields } = separation.separate(reservoir, gas);
      return {
        yields: layout.withWater(
          yields[0],
          volumeYields.map((volume) => [0, 0, gasVolume, volume]),
        ),
        injected: layout.withWater(0, gas),
      };
    }
    if (injectedPhase)
      return {
        yields,
        injected: layout.withWater(
          1,
          inPlace.map(() => 0),
        ),
      };
    const records: Float64Array[][] = [[], []];
    const follow = (amounts: readonly number[]): void => {
      const moles = this.molesIn(amounts);
      const { oilYields, gasYields } = separation.separate(separator, moles, records[0]);
      const { volumeYields } = separation.separate(reservoir, moles, records[1]);
      for (const [i, stream] of streams.entries())
        stream.splice(1, 3, oilYields[i], gasYields[i] * gasVolume, volumeYields[i]);
    };
    return { yields, follow };
  }

  acceptWells(wells: readonly WellReport[], { wells: settings }: ReportStep): WellReport[] {
    const reports = wells.map((well, index) => {
      const rates = this.molesIn(well.componentRates);
      const { oil, gas } = this.separation.separate(settings[index]?.separator ?? this.hydrocarbon.separator, rates);
      return { ...well, molarRates: { overall: rates, oil, gas } };
    });
    this.memory.producedGas = reports.map(({ molarRates, efficiency, groups = [] }) => ({
      moles: molarRates.gas.map((rate) => rate * efficiency),
      groups: groups.map(({ index }) => index),
    }));
    return reports;
  }

  /** Each of the reservoir's phases goes through the separator by itself, as in black oil. */
  regionReport({ volumes, amounts, sums: inGas }: Tally): RegionReport {
    const moles = this.molesIn(amounts);
    const [fromOil, fromGas] = [moles.map((all, i) => all - inGas[i]), inGas].map((feed) => {
      const { oilVolume, gas } = this.separation.separate(this.hydrocarbon.separator, feed);
      return { oil: oilVolume, gas: sum(gas) * this.gasVolume };
    });
    const water = moles.length < amounts.length ? amounts[0] : 0;
    const inPlace = { water, oil: fromOil.oil + fromGas.oil, gas: fromOil.gas + fromGas.gas };
    return { ...volumes, inPlace, dissolvedGas: fromOil.gas, vaporisedOil: fromGas.oil, moles };
  }

  /** Until its source produces any, recycled gas is what the fluid in place would give. */
  private compositionOf(source: InjectedGas): readonly number[] {
    if ('composition' in source) return source.composition;
    const { producedGas, inPlace } = this.memory;
    const wells = producedGas.filter(({ groups }, well) =>
      'well' in source ? well === source.well : groups.includes(source.group),
    );
    const produced = inPlace.map((_, i) => sum(wells.map(({ moles }) => moles[i])));
    const candidates = [produced, this.separation.separate(this.hydrocarbon.separator, inPlace).gas, inPlace];
    const gas = candidates.find((moles) => sum(moles) > 0) ?? inPlace.map(() => 1);
    return gas.map((moles) => moles / sum(gas));
  }

  private molesIn(amounts: readonly number[]): number[] {
    return amounts.slice(this.cells.layout.firstHydrocarbon);
  }
}
