import type { Real } from '../../../kernels/formula/index.js';
import type { Phase } from '../../fluid/description.js';
import type { CellField, FieldSource } from '../cell-fields.js';
import type { BlackOilCells, BlackOilProperties } from './cells.js';

type Field = CellField & { readonly value: (properties: BlackOilProperties) => Real };

const PRESSURE: Field = { symbol: 'PRESSURE', title: 'Pressure', quantity: 'pressure', value: (cell) => cell.pressure };

const saturation = (phase: Phase, symbol: string, title: string): Field => ({
  symbol,
  title,
  quantity: 'dimensionless',
  isDerived: phase === 'oil',
  value: (cell) => cell.saturation[phase],
});

const SATURATIONS = {
  water: saturation('water', 'SWAT', 'Water saturation'),
  oil: saturation('oil', 'SOIL', 'Oil saturation'),
  gas: saturation('gas', 'SGAS', 'Gas saturation'),
};

const RATIOS: Record<'oil' | 'gas', Field> = {
  oil: { symbol: 'RS', title: 'Dissolved gas-oil ratio', quantity: 'gasOilRatio', value: (cell) => cell.ratio.oil },
  gas: { symbol: 'RV', title: 'Vaporised oil-gas ratio', quantity: 'oilGasRatio', value: (cell) => cell.ratio.gas },
};

export function blackOilFields(cells: BlackOilCells): FieldSource {
  const fields = [
    PRESSURE,
    ...cells.components.map((phase) => SATURATIONS[phase]),
    ...(['oil', 'gas'] as const).flatMap((phase) => (cells.fluid.pvt[phase].isLive ? RATIOS[phase] : [])),
  ];
  return {
    fields: fields.map(({ value: _, ...field }) => field),
    values(cell) {
      const properties = cells.evaluate(cell);
      return fields.map(({ value }) => value(properties));
    },
    // The limits now count from the accepted ratios, which would otherwise rise by another step's worth.
    prepare: () => cells.limitRatios({ dissolvedGas: 0, vaporisedOil: 0 }, 1),
  };
}
