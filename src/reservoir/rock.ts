import { type Integer, maximum, Real, read } from '../../kernels/formula/index.js';
import { expansion } from '../fluid/pvt.js';
import { Tables } from '../fluid/tables.js';
import type { Arena } from '../parallel/memory.js';
import type { CompactingRock, ElasticRock, Rock } from './model.js';

/** The factors on a cell's pore volume and transmissibilities at a pressure. */
export type RockFormula = (region: Integer, pressure: Real) => { poreVolume: Real; transmissibility: Real };

/** Keeps some pores open, however far a table is extrapolated. */
const LEAST_PORE_FACTOR = 1e-6;

/**
 * Per pascal: far below any real fluid's, and in the Jacobian alone. Incompressible fluids in rigid rock that no well is
 * open to have no level of pressure, and without this it wanders until the steps fail.
 */
export const LEAST_COMPRESSIBILITY = 1e-14;

export const isRigid = (rock: Rock): boolean => 'compressibility' in rock && rock.compressibility === 0;

/** `rocks` are all of one kind. */
export function rockFormula(arena: Arena, rocks: readonly Rock[]): RockFormula {
  if ('poreVolumeFactor' in rocks[0]) {
    const curves = (rocks as CompactingRock[]).map((rock) => [rock.poreVolumeFactor, rock.transmissibilityFactor]);
    const tables = new Tables(arena, curves, 'extrapolated');
    return (region, pressure) => {
      const [poreVolume, transmissibility] = tables.at(region, pressure);
      return { poreVolume: maximum(poreVolume, LEAST_PORE_FACTOR), transmissibility: maximum(transmissibility, 0) };
    };
  }
  const rows = (rocks as ElasticRock[]).flatMap((rock) => [rock.referencePressure, rock.compressibility]);
  const table = arena.copy(Float64Array, rows);
  return (region, pressure) => ({
    poreVolume: expansion(pressure.minus(read(table, [region, 2, 0])).times(read(table, [region, 2, 1]))),
    transmissibility: Real.of(1),
  });
}
