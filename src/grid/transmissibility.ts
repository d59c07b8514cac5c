import type { Face } from './geometry.js';

/** Arrays over the whole box of cells. */
export interface RockArrays {
  readonly permeability: readonly [Float64Array, Float64Array, Float64Array];
  readonly netToGross?: Float64Array;
}

/** Two half-transmissibilities in series. Net-to-gross narrows the side faces only. */
export function faceTransmissibility(
  rock: RockArrays,
  { first, second, axis, firstWeight, secondWeight }: Face,
): number {
  const permeability = rock.permeability[axis];
  let firstHalf = permeability[first] * firstWeight;
  let secondHalf = permeability[second] * secondWeight;
  if (axis !== 2 && rock.netToGross) {
    firstHalf *= rock.netToGross[first];
    secondHalf *= rock.netToGross[second];
  }
  return firstHalf > 0 && secondHalf > 0 ? 1 / (1 / firstHalf + 1 / secondHalf) : 0;
}
