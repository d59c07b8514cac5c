import type { Grid } from '../../grid/grid.js';
import type { Regions } from '../../reservoir/model.js';
import type { Deck } from '../deck.js';
import { gatherActive, optionalArray } from './array-access.js';

/** Without a grid, only checks the arrays. */
export function buildRegions(
  deck: Deck,
  grid: Grid | undefined,
): { regions: Regions; reportedRegionCount: number } | undefined {
  const matters = deck.gridInput.mattersTest;
  const regionsOf = (name: string) =>
    deck.log.attempt(() => {
      const numbers = optionalArray(deck, name, matters);
      return numbers && grid && gatherActive(Int32Array, numbers, grid.cartesianIndex, -1);
    });
  const [pvt, saturation, equilibrium, inPlace] = ['PVTNUM', 'SATNUM', 'EQLNUM', 'FIPNUM'].map(regionsOf);
  const source = deck.rockRegionArray;
  const rock = source === 'ROCKNUM' ? regionsOf(source) : { PVTNUM: pvt, SATNUM: saturation }[source];
  if (source !== 'ROCKNUM' && deck.cells.values.has('ROCKNUM')) {
    deck.log.warn(deck.locate('ROCKNUM'), 'ROCKNUM has no effect without ROCKCOMP, unless item 3 of ROCKOPTS names it');
  }
  if (!grid) return undefined;

  const reportedRegionCount = inPlace ? inPlace.reduce((highest, region) => Math.max(highest, region), 0) + 1 : 1;
  let inPlaceCount = reportedRegionCount;
  // Cells in no region get one more, so that regions still add up to the field.
  inPlace?.forEach((region, cell) => {
    if (region >= 0) return;
    inPlace[cell] = reportedRegionCount;
    inPlaceCount = reportedRegionCount + 1;
  });
  return { regions: { pvt, saturation, rock, equilibrium, inPlace, inPlaceCount }, reportedRegionCount };
}
