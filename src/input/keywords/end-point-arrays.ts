import type { EndPoint, Phase } from '../../fluid/description.js';

interface EndPointArray {
  readonly point: EndPoint;
  readonly description: string;
  /** Without these the array has no curve to act on. */
  readonly phases: readonly Phase[];
}

const of =
  (...phases: Phase[]) =>
  (point: EndPoint, description: string): EndPointArray => ({ point, description, phases });
const [water, gas, oil] = [of('water'), of('gas'), of('oil')];
const [oilAndWater, oilAndGas] = [of('oil', 'water'), of('oil', 'gas')];

export const END_POINT_ARRAYS: ReadonlyMap<string, EndPointArray> = new Map(
  Object.entries({
    SWL: water('lowestWater', 'Connate water saturation'),
    SWCR: water('criticalWater', 'Critical water saturation'),
    SWU: water('highestWater', 'Highest water saturation'),
    SGL: gas('lowestGas', 'Lowest gas saturation'),
    SGCR: gas('criticalGas', 'Critical gas saturation'),
    SGU: gas('highestGas', 'Highest gas saturation'),
    SOWCR: oilAndWater('criticalOilInWater', 'Critical oil saturation in water'),
    SOGCR: oilAndGas('criticalOilInGas', 'Critical oil saturation in gas'),
    KRW: water('highestWaterPermeability', 'Highest water relative permeability'),
    KRG: gas('highestGasPermeability', 'Highest gas relative permeability'),
    KRO: oil('highestOilPermeability', 'Highest oil relative permeability'),
    KRWR: water('residualWaterPermeability', 'Water relative permeability at residual oil'),
    KRGR: gas('residualGasPermeability', 'Gas relative permeability at residual oil'),
    KRORW: oilAndWater('residualOilInWaterPermeability', 'Oil relative permeability at critical water'),
    KRORG: oilAndGas('residualOilInGasPermeability', 'Oil relative permeability at critical gas'),
    PCW: water('highestWaterCapillaryPressure', 'Highest water capillary pressure'),
    PCG: oilAndGas('highestGasCapillaryPressure', 'Highest gas-oil capillary pressure'),
  }),
);
