import { expect, test } from 'vitest';
import { readDeck } from '../../dist/src/input/read-deck.js';
import { createRank } from '../../dist/src/parallel/rank.js';
import { distribute } from '../../dist/src/reservoir/distribution.js';
import { Reservoir } from '../../dist/src/reservoir/reservoir.js';
import { DAY } from '../../dist/src/reservoir/schedule.js';
import { extractSubdomain } from '../../dist/src/reservoir/subdomain.js';
import { OWN_DECKS } from '../support/paths.js';

test.each(['WATER', 'WATERFLOOD', 'GASCAP', 'CONDENSATE'])(
  '%s has the same residual without its matrix',
  async (name) => {
    const { model } = readDeck(OWN_DECKS[name]);
    const distribution = distribute(model, new Int32Array(model.grid.cellCount), 1);
    const reservoir = await Reservoir.create(createRank(), extractSubdomain(model, distribution, 0));
    reservoir.beginStep({ ...model.schedule.reportSteps[0], wells: [] }, DAY);
    // What an assembly leaves of one state must not leak into the next.
    reservoir.assemble();
    const { state, stateWidth } = reservoir.cells;
    for (let cell = 0; cell < model.grid.cellCount; cell++) state[cell * stateWidth] += 1e5 * Math.sin(cell);
    reservoir.assemble(false);
    const alone = reservoir.jacobian.residual.slice();
    reservoir.assemble();
    expect(alone.some((rate) => rate !== 0)).toBe(true);
    expect(alone).toEqual(reservoir.jacobian.residual);
  },
);
