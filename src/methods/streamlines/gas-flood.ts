import { dot, normalised } from '../../../kernels/formula/dense.js';
import { choose, Integer, maximum, minimum, Real, select, when } from '../../../kernels/formula/index.js';
import { compositions, solveFractions } from '../../fluid/compositional/rachford-rice.js';
import type { SaturationState } from '../../fluid/saturation-functions.js';
import type { CompositionalCells } from '../../reservoir/compositional/cells.js';
import { blendedCurves } from '../../reservoir/compositional/miscibility.js';
import { LEAST_MOBILITY } from '../sequential/phases.js';
import { FlashTable, type Split, widthsOfSplit } from './flash-table.js';
import type { LineFluid, NodeFlow, Parcel } from './fluid.js';
import { Rows } from './rows.js';
import { distance, scaled } from './vectors.js';

/** A node's K-values and phases' properties hold until a mole fraction has moved this far. */
const LOOK_UP_DISTANCE = 0.01;
/** Keeps the composition of nothing from being zero over zero. */
const TRACE = 1e-12;

/** An equation-of-state fluid, beside any water. The content is each component's amount times its fixed volume. */
export class GasFlood implements LineFluid {
  readonly width: number;
  readonly changesVolume = true;
  readonly characterWidth = 3;
  private readonly flashes: FlashTable;
  /** Of `water`, the amount in a unit of volume and the inverse of the viscosity. */
  private readonly nodes: Rows<'pressure' | 'water' | 'feed' | keyof Split>;

  constructor(
    private readonly cells: CompositionalCells,
    mostNodes: number,
  ) {
    const { arena } = cells.domain.rank;
    const { count } = cells.mixtures;
    this.width = cells.components.length;
    this.flashes = new FlashTable(arena, cells.mixtures);
    this.nodes = new Rows(arena, 'double', mostNodes, { pressure: 1, water: 2, feed: count, ...widthsOfSplit(count) });
  }

  fromAmounts(amounts: readonly Real[]): Real[] {
    return amounts.map((amount, c) => amount.times(this.cells.layout.volumes[c]));
  }

  toAmounts(content: readonly Real[]): Real[] {
    return content.map((share, c) => share.over(this.cells.layout.volumes[c]));
  }

  begin(node: Integer, pressure: Real): void {
    const { shrinkage, viscosity } = this.cells.waterAt(Integer.of(0), pressure);
    this.nodes.set(node, { pressure, water: [shrinkage, viscosity.inverse()], feed: -1 });
  }

  refresh(node: Integer, content: readonly Real[]): void {
    const { nodes } = this;
    const feed = normalised(this.molesIn(content));
    when(distance(feed, nodes.get(node, 'feed')).above(LOOK_UP_DISTANCE), () =>
      nodes.set(node, { feed, ...this.flashes.at(nodes.one(node, 'pressure'), feed) }),
    );
  }

  flowAt(node: Integer, content: readonly Real[]): NodeFlow {
    const { nodes } = this;
    const moles = this.molesIn(content);
    const [vaporised, ...fractions] = this.split(node, normalised(moles));
    const [shrinkage, waterFluidity] = nodes.get(node, 'water');
    const water = this.hasWater ? maximum(content[0], 0) : Real.of(0);
    // The table's densities only share out the volume, which its partial volumes give more closely.
    const tabled = nodes.get(node, 'densities');
    const rough = [Real.of(1).minus(vaporised), vaporised].map((share, p) => share.over(tabled[p]));
    const stretch = dot(moles, nodes.get(node, 'partialVolumes')).over(Real.sum(rough));
    const densities = [shrinkage, ...scaled(tabled, Real.sum(moles).over(stretch))];
    const volumes = [water.over(shrinkage), ...scaled(rough, stretch)];
    const filling = Real.sum(volumes);
    const saturations = scaled(volumes, filling.inverse());
    // Gas and water each grow at the cost of oil, which gives the speeds of their fronts.
    const [wet, gas] = [this.hasWater ? saturations[0].asUnknown(0) : water, saturations[2].asUnknown(1)];
    const moving = this.present([wet, saturations[1].minus(wet.plus(gas).tangent), gas]);
    const curves = this.curves(moving, nodes.get(node, 'character')).relativePermeability;
    const fluidities = [waterFluidity, ...nodes.get(node, 'fluidities')];
    const mobilities = [curves.water, curves.oil, curves.gas].map((curve, p) => curve.times(fluidities[p]));
    const shares = scaled(mobilities, Real.sum(mobilities).plus(LEAST_MOBILITY).inverse());
    const frontSpeed = shares[0].derivative(0).magnitude().plus(shares[2].derivative(1).magnitude());
    const phaseSpeeds = [1, 2].map((p) => shares[p].value.over(saturations[p].plus(TRACE)));
    const [ofWater, ofLiquid, ofVapour] = shares.map((share, p) => share.value.times(densities[p]));
    const carried = moles.map((_, i) => ofLiquid.times(fractions[i]).plus(ofVapour.times(fractions[moles.length + i])));
    const flux = this.fromAmounts(this.present([ofWater, ...carried]));
    return { flux, speed: phaseSpeeds.reduce(maximum, frontSpeed), filling };
  }

  leeway(content: readonly Real[], moved: readonly Real[]): Real[] {
    return content.map((share, c) => minimum(moved[c], share));
  }

  parcelsOf(cell: Integer): { parcels: Parcel[]; character: Real[] } {
    const { pressure, saturation, liquid, vapour, character } = this.cells.evaluate(cell, true);
    const water = this.cells.waterAt(cell, pressure);
    const hydrocarbons = [liquid, vapour].map(({ viscosity, density, composition, molarDensity }, p) => ({
      saturation: p === 0 ? saturation.oil : saturation.gas,
      viscosity,
      density,
      amounts: this.present([Real.of(0), ...scaled(composition, molarDensity)]),
    }));
    const amounts = [water.shrinkage, ...liquid.composition.map(() => Real.of(0))];
    return { parcels: this.present([{ ...water, saturation: saturation.water, amounts }, ...hydrocarbons]), character };
  }

  curves(saturations: readonly Real[], character: readonly Real[]): SaturationState {
    const [water, oil, gas] = [Real.of(0), ...saturations].slice(-3);
    const { saturationFunctions } = this.cells.fluid;
    return blendedCurves((each) => saturationFunctions(Integer.of(0), water, each), { water, oil, gas }, character);
  }

  private get hasWater(): boolean {
    return this.cells.layout.firstHydrocarbon > 0;
  }

  /** Without its first entry, which is water's, if the model has none. */
  private present<T>(list: T[]): T[] {
    return this.hasWater ? list : list.slice(1);
  }

  private molesIn(content: readonly Real[]): Real[] {
    return this.toAmounts(content)
      .slice(this.cells.layout.firstHydrocarbon)
      .map((amount) => maximum(amount, 0).plus(TRACE));
  }

  /** With the node's K-values: the vapour fraction, the liquid's mole fractions, and the vapour's. */
  private split(node: Integer, feed: readonly Real[]): Real[] {
    const [ratios, last] = [this.nodes.get(node, 'ratios'), this.nodes.one(node, 'vapourFraction')];
    const lone = (): Real[] => [select(last.above(0.5), 1, 0), ...feed, ...feed];
    const both = (): Real[] => {
      const { fractions, exists } = solveFractions(feed, ratios, [Real.of(1).minus(last), last]);
      return choose(exists, () => [fractions[1], ...compositions(feed, ratios, fractions).flat()], lone);
    };
    return choose(last.above(0).and(last.below(1)), both, lone);
  }
}
