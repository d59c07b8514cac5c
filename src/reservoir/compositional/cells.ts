import { dot, largestMagnitude, normalised } from '../../../kernels/formula/dense.js';
import { choose, type Integer, maximum, Real, type RealLike } from '../../../kernels/formula/index.js';
import { byPhase } from '../../fluid/black-oil.js';
import { type PhaseProperties, packPhase, unpackPhase } from '../../fluid/compositional/phase-properties.js';
import { PHASES } from '../../fluid/description.js';
import type { CellModel, CellProperties, PhaseFlow } from '../cell-model.js';
import type { Domain } from '../domain.js';
import { Medium } from '../medium.js';
import { Chop } from './chop.js';
import { FlashPool } from './flash-pool.js';
import { blendedCurves, characterOf } from './miscibility.js';
import { type Mixtures, phaseVolumes } from './mixtures.js';
import { StateLayout, type Unknowns } from './unknowns.js';

export interface CompositionalProperties extends CellProperties {
  /** A lone phase is given as both. */
  readonly liquid: PhaseProperties;
  readonly vapour: PhaseProperties;
  /** The hydrocarbon's overall mole fractions. */
  readonly composition: readonly Real[];
  /** As `characterOf` gives it. */
  readonly character: Real[];
}

/** Keeps a mean of two absent phases' densities, or the composition of nothing, from being zero over zero. */
const NEXT_TO_NOTHING = 1e-12;

/** Oil and gas in equilibrium, beside water that mixes with neither. Amounts are moles, and water's surface volume. */
export class CompositionalCells extends Medium implements CellModel {
  readonly components: readonly string[];
  readonly layout: StateLayout;
  readonly state: Float64Array;
  readonly stateWidth: number;
  readonly pool: FlashPool;
  private readonly chop: Chop;
  private readonly wellboreRecord: Float64Array;

  constructor(
    domain: Domain,
    readonly mixtures: Mixtures,
  ) {
    super(domain);
    const { arena } = domain.rank;
    const water = this.fluid.has('water') ? ['water'] : [];
    this.components = [...water, ...mixtures.hydrocarbon.fluid.components.map((_, i) => `component ${i + 1}`)];
    this.layout = new StateLayout(mixtures, water.length);
    this.stateWidth = this.layout.width;
    this.state = arena.zeros(Float64Array, domain.halo.length * this.stateWidth);
    this.pool = new FlashPool(domain, this.layout, this.state);
    this.chop = new Chop(domain);
    this.wellboreRecord = arena.zeros(Float64Array, mixtures.bulkFlash.recordLength);
  }

  evaluate(cell: Integer, valuesOnly = false, state = this.state): CompositionalProperties {
    const { layout, fluid } = this;
    const stored = layout.read(state, cell);
    const unknowns = valuesOnly ? stored : layout.differentiable(stored);
    const { pressure, shares } = unknowns;
    const { volumes, offsets, character, liquid, vapour, composition } = this.hydrocarbonAt(state, cell, unknowns);
    const water = this.waterAt(cell, pressure);
    const volume = { ...volumes, water: this.waterIn(shares).over(water.shrinkage) };
    const total = Real.sum(PHASES.map((phase) => volume[phase]));
    const perTotal = total.inverse();
    const saturation = byPhase((phase) => volume[phase].times(perTotal));
    const { relativePermeability, capillaryPressure } = blendedCurves(
      (gas) => fluid.saturationFunctions(this.saturationRegion(cell), saturation.water, gas, cell),
      saturation,
      character,
    );
    const { poreVolume, mobilityFactor } = this.rockAt(cell, pressure);
    const viscosity = { water: water.viscosity, oil: liquid.viscosity, gas: vapour.viscosity };
    const mobility = byPhase((phase) => relativePermeability[phase].times(mobilityFactor).over(viscosity[phase]));
    const none = Real.of(0);
    const flows = byPhase((phase): PhaseFlow => {
      const own = pressure.plus(capillaryPressure[phase]).plus(offsets[phase]);
      if (phase === 'water') {
        const mobilities = layout.withWater(
          mobility.water.times(water.shrinkage),
          composition.map(() => none),
        );
        return { pressure: own, density: water.density, mobilities };
      }
      const { density, molarDensity, composition: fractions } = phase === 'oil' ? liquid : vapour;
      const moles = mobility[phase].times(molarDensity);
      const mobilities = layout.withWater(
        none,
        fractions.map((fraction) => fraction.times(moles)),
      );
      return { pressure: own, density, presence: saturation[phase].plus(NEXT_TO_NOTHING), mobilities };
    });
    const filling = poreVolume.times(perTotal);
    // Volume is of the first degree in the shares, which gives the partial volume of the one that is not an unknown.
    const slopes = shares.map((_, c) => (c > 0 ? total.derivative(c) : none));
    const first = total.minus(dot(shares, slopes)).value;
    return {
      pressure,
      poreVolume,
      saturation,
      liquid,
      vapour,
      composition,
      character,
      amounts: shares.map((share, c) => share.times(filling.over(layout.volumes[c]))),
      partialVolumes: slopes.map((slope, c) => slope.plus(first).times(layout.volumes[c])),
      phases: fluid.phases.map((phase) => flows[phase]),
      phaseMobilities: fluid.phases.map((phase) => mobility[phase]),
      totalMobility: Real.sum(fluid.phases.map((phase) => mobility[phase])),
      volumeOf: (amounts) => {
        const moles = this.molesIn(amounts);
        const molarVolume = this.mixtures.molarVolumeFormula(pressure, normalised(moles));
        return this.waterIn(amounts).over(water.shrinkage).plus(Real.sum(moles).times(molarVolume));
      },
    };
  }

  waterPressure(cell: Integer): Real {
    return this.evaluate(cell).phases[0].pressure;
  }

  update(cell: Integer, [pressure, ...others]: readonly Real[]): void {
    const changes = [Real.sum(others).negated(), ...others];
    const part = this.chop.allowedPart(cell, changes, this.layout.gasGain(this.state, cell, changes));
    this.layout.move(
      this.state,
      cell,
      pressure,
      changes.map((change) => change.times(part)),
    );
  }

  forgetUpdates(): void {
    this.chop.forget();
  }

  settle(): void {
    this.pool.run();
  }

  /** A miscible front changes no saturation, so the shares count as saturations too. */
  changeSince(cell: Integer, earlier: Float64Array): { unknowns: Real[]; saturation: Real } {
    const [before, now] = [earlier, this.state].map((state) => {
      const { pressure, shares } = this.layout.read(state, cell);
      const { oil, gas } = this.evaluate(cell, true, state).saturation;
      return [pressure, oil, gas, ...shares];
    });
    const [pressure, ...volumes] = now.map((value, k) => value.minus(before[k]));
    return { unknowns: [pressure, ...volumes.slice(3)], saturation: largestMagnitude(volumes) };
  }

  wellboreDensity(cell: Integer, pressure: Real, amounts: readonly Real[]): Real {
    const { bulkFlash: flash, hydrocarbon } = this.mixtures;
    const [moles, water] = [this.molesIn(amounts), this.waterAt(cell, pressure)];
    // Starting afresh keeps the answer from depending on the well before.
    flash.recordIn(this.wellboreRecord, 0).set([0, 0]);
    const split = flash.equilibrate(pressure, hydrocarbon.temperature, normalised(moles), [this.wellboreRecord, 0]);
    const { oil, gas } = phaseVolumes(split, Real.sum(moles));
    const volumes = [this.waterIn(amounts).over(water.shrinkage), oil, gas];
    return dot(volumes, [water.density, split.liquid.density, split.vapour.density]).over(Real.sum(volumes));
  }

  /** A formula. Water is at the hydrocarbon's pressure, or its volume would depend on the saturation that it sets. */
  waterAt(cell: Integer, pressure: Real): Record<'shrinkage' | 'viscosity' | 'density', Real> {
    const region = this.pvtRegion(cell);
    const { shrinkage, shrinkageOverViscosity } = this.fluid.pvt.water.at(region, pressure, Real.of(0));
    const density = this.fluid.density(region, 'water', shrinkage, Real.of(0));
    return { shrinkage, viscosity: shrinkage.over(shrinkageOverViscosity), density };
  }

  private waterIn(amounts: readonly Real[]): Real {
    return this.layout.firstHydrocarbon > 0 ? amounts[0] : Real.of(0);
  }

  private molesIn(amounts: readonly Real[]): Real[] {
    return amounts.slice(this.layout.firstHydrocarbon).map((amount) => maximum(amount, 0).plus(NEXT_TO_NOTHING));
  }

  /** The volumes are those in a unit of the shares. */
  private hydrocarbonAt(state: Float64Array, cell: Integer, unknowns: Unknowns) {
    const { layout, mixtures } = this;
    const moles = layout.moles(unknowns);
    const [oil, gas, oilOffset, gasOffset, ...rest] = choose(
      layout.hasHydrocarbon(unknowns),
      () => {
        const feed = normalised(moles);
        const split = mixtures.flash.describe(
          mixtures.conditionsAt(unknowns.pressure),
          moles,
          layout.record(state, cell),
        );
        const { oil, gas } = phaseVolumes(split, Real.sum(moles));
        const phases = [split.liquid, split.vapour].flatMap(packPhase);
        return [oil, gas, ...split.pressureOffsets, ...characterOf(mixtures.hydrocarbon, split), ...feed, ...phases];
      },
      () => {
        const composition = moles.map(() => 0);
        const inert = packPhase<RealLike>({ composition, molarDensity: 0, density: 0, viscosity: 1 });
        return [layout.hydrocarbonShare(unknowns), 0, ...[0, 0], ...[1, 0, 1], ...composition, ...inert, ...inert];
      },
    );
    const character = rest.splice(0, 3);
    const composition = rest.splice(0, moles.length);
    const [liquid, vapour] = [rest.splice(0, rest.length / 2), rest].map(unpackPhase);
    const offsets = { water: 0, oil: oilOffset, gas: gasOffset };
    return { volumes: { oil, gas }, offsets, character, liquid, vapour, composition };
  }
}
