import type { Grid } from '../../grid/grid.js';
import type { Regions } from '../../reservoir/model.js';
import type { Deck } from '../deck.js';
import { gatherActive, optionalArray } from './array-access.js';

export function buildRegions(deck: Deck, grid: Grid): Regions {
  const regionsOf = (name: string) =>
    deck.log.attempt(() => {
      const numbers = optionalArray(deck, name, deck.gridInput.isActive);
      return numbers && gatherActive(Int32Array, numbers, grid.cartesianIndex, -1);
    });
  const [pvt, saturation, equilibrium, inPlace] = ['PVTNUM', 'SATNUM', 'EQLNUM', 'FIPNUM'].map(regionsOf);
  const source = deck.rockRegionArray;
  const rock = source === 'ROCKNUM' ? regionsOf(source) : { PVTNUM: pvt, SATNUM: saturation }[source];
  if (source !== 'ROCKNUM' && deck.cells.values.has('ROCKNUM')) {
    deck.log.warn(deck.locate('ROCKNUM'), 'ROCKNUM has no effect unless item 3 of ROCKOPTS names it');
  }
  const inPlaceCount = inPlace ? inPlace.reduce((highest, region) => Math.max(highest, region), 0) + 1 : 1;
  return { pvt, saturation, rock, equilibrium, inPlace, inPlaceCount };
}
