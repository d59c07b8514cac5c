import { Integer, maximum, minimum, Real } from '../../../kernels/formula/index.js';
import type { SaturationState } from '../../fluid/saturation-functions.js';
import type { BlackOilCells } from '../../reservoir/black-oil/cells.js';
import { LEAST_MOBILITY } from '../sequential/phases.js';
import type { LineFluid, NodeFlow, Parcel } from './fluid.js';
import { Rows } from './rows.js';

const LIQUIDS = ['water', 'oil'] as const;

/** Water and dead oil. The content is the water's saturation. */
export class Waterflood implements LineFluid {
  readonly width = 1;
  readonly changesVolume = false;
  readonly characterWidth = 0;
  private readonly nodes: Rows<'viscosityRatio'>;

  constructor(
    private readonly cells: BlackOilCells,
    mostNodes: number,
  ) {
    this.nodes = new Rows(cells.domain.rank.arena, 'double', mostNodes, { viscosityRatio: 1 });
  }

  fromAmounts(amounts: readonly Real[], pressure: Real): Real[] {
    const [water, oil] = this.liquidsAt(pressure).map(({ shrinkage }, c) => amounts[c].over(shrinkage));
    return [water.over(maximum(water.plus(oil), Number.MIN_VALUE ** 0.5))];
  }

  toAmounts([water]: readonly Real[], pressure: Real): Real[] {
    const saturations = [water, Real.of(1).minus(water)];
    return this.liquidsAt(pressure).map(({ shrinkage }, c) => saturations[c].times(shrinkage));
  }

  begin(node: Integer, pressure: Real): void {
    const [water, oil] = this.liquidsAt(pressure);
    this.nodes.set(node, { viscosityRatio: water.viscosity.over(oil.viscosity) });
  }

  flowAt(node: Integer, [saturation]: readonly Real[]): NodeFlow {
    const { water, oil } = this.curves([saturation.asUnknown(0)]).relativePermeability;
    const share = water.over(water.plus(oil.times(this.nodes.one(node, 'viscosityRatio'))).plus(LEAST_MOBILITY));
    return { flux: [share.value], speed: share.derivative(0).magnitude(), filling: Real.of(1) };
  }

  /** None at the ends of the curves, so that no saturation is pushed past them. */
  leeway(content: readonly Real[], [moved]: readonly Real[]): Real[] {
    const { water, oil } = this.curves(content).relativePermeability;
    return [minimum(moved, minimum(water, oil))];
  }

  parcelsOf(cell: Integer): { parcels: Parcel[]; character: Real[] } {
    const { pressure, saturation, phases } = this.cells.evaluate(cell);
    const parcels = this.liquidsAt(pressure).map(({ shrinkage, viscosity }, p) => ({
      saturation: saturation[LIQUIDS[p]],
      viscosity,
      density: phases[p].density,
      amounts: LIQUIDS.map((_, c) => (c === p ? shrinkage : Real.of(0))),
    }));
    return { parcels, character: [] };
  }

  curves([water]: readonly Real[]): SaturationState {
    return this.cells.fluid.saturationFunctions(Integer.of(0), water, Real.of(0));
  }

  private liquidsAt(pressure: Real): { shrinkage: Real; viscosity: Real }[] {
    return LIQUIDS.map((phase) => {
      const { shrinkage, shrinkageOverViscosity } = this.cells.fluid.pvt[phase].at(Integer.of(0), pressure, Real.of(0));
      return { shrinkage, viscosity: shrinkage.over(shrinkageOverViscosity) };
    });
  }
}
