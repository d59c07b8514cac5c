// One layer of an oil-water deck, as the rock and fluid of a rectangle of finite elements.

import { average } from '../../common/arithmetic.js';
import { mirrored } from '../../fluid/curves.js';
import type { Curve } from '../../fluid/description.js';
import type { FlowProperties } from '../../grid/connect.js';
import { CellShape } from '../../grid/geometry.js';
import type { MultiscaleProblem } from '../../methods/multiscale/description.js';
import type { CaseContext } from '../case-file/context.js';
import type { Deck, DeckSource } from '../deck.js';
import type { DeckCase } from '../deck-case.js';
import { reject } from '../problems.js';
import { readBlockRock } from './element-rock.js';
import { refuseFeatures } from './features.js';

export type Medium = Pick<MultiscaleProblem, 'elements' | 'spacing' | 'poreVolume' | 'conductance' | 'mobility'>;

type Mobility = Medium['mobility'];

const FLUID_LACKS = [
  'heat',
  'an equation of state',
  'aquifers',
  'three phases',
  'capillary pressure',
  'end-point scaling',
  'saturation regions',
  'PVT regions',
] as const;

function mobilities({ model }: DeckCase, deck: Deck): Mobility {
  const { fluid } = model;
  refuseFeatures(deck, model, FLUID_LACKS, 'multiscale-fem');
  const [{ water, oilInWater }] = fluid.saturationRegions;
  if (!water || !oilInWater) reject(deck.locate('RUNSPEC'), 'RUNSPEC: multiscale-fem needs OIL and WATER');
  const overViscosity = ({ x, y }: Curve, phase: 'water' | 'oil'): Curve => {
    const pvt = fluid.pvtRegions[0].pvt[phase];
    const viscosities = pvt?.kind === 'live' ? [] : [pvt?.viscosity ?? []].flat();
    const viscosity = average(viscosities);
    return { x, y: y.map((value) => value / viscosity) };
  };
  return { water: overViscosity(water, 'water'), oil: overViscosity(mirrored(oilInWater), 'oil') };
}

function describeLayer(deckCase: DeckCase, deck: Deck, layer: number, context: CaseContext): Omit<Medium, 'mobility'> {
  const { grid } = deckCase.model;
  const [nx, ny, nz] = grid.dimensions;
  if (layer > nz) context.reject(['layer'], `must be at most ${nz}, the deck's layers`);
  const { geometry, rock } = deck.gridInput.properties as FlowProperties;
  const [poreVolume, ...conductance] = [0, 1, 2].map(() => new Float64Array(nx * ny));
  const shape = new CellShape();
  let spacing: number[] | undefined;
  for (const [cell, place] of grid.cartesianIndex.entries()) {
    const element = place - (layer - 1) * nx * ny;
    if (element < 0 || element >= nx * ny) continue;
    geometry.measure(place, shape);
    spacing ??= [shape.extent[0], shape.extent[1]];
    poreVolume[element] = grid.poreVolume[cell];
    for (const [axis, keyword] of ['DX', 'DY'].entries()) {
      if (Math.abs(shape.extent[axis] / spacing[axis] - 1) > 1e-6) {
        reject(deck.locate(keyword), `${keyword}: multiscale-fem needs cells of one width and one length`);
      }
      conductance[axis][element] = rock.permeability[axis][place] * shape.volume * (rock.netToGross?.[place] ?? 1);
    }
  }
  if (!spacing) return context.reject(['layer'], 'has no active cell');
  return { elements: [nx, ny], spacing, poreVolume, conductance };
}

/** With a `mobility`, the deck's own fluid does not matter. */
export function readLayer(
  source: DeckSource,
  layer: number,
  mobility: Mobility | undefined,
  context: CaseContext,
): Medium {
  const taken = mobility ? 'rock' : 'rock, relative permeabilities and viscosities';
  context.warn(`gives only its ${taken}; its wells, initial state, compressibilities and gravity are not used`, [
    'deck',
  ]);
  return readBlockRock(source, 'multiscale-fem', context, (deckCase, deck) => ({
    mobility: mobility ?? mobilities(deckCase, deck),
    ...describeLayer(deckCase, deck, layer, context),
  }));
}
