// Where lines start and end: every rank's copy of all the connections that flow.

import { sumOf } from '../../common/arithmetic.js';
import { gatherWords } from '../../parallel/collectives.js';
import { wordsOf } from '../../parallel/communicator.js';
import type { Flow } from '../sequential/flow.js';
import type { Field } from './field.js';
import { Rows } from './rows.js';

/** However little a well produces, so that its rates are not all noise. */
const FEWEST_LINES = 32;

/** The start of a line that is traced upstream from a well. */
interface Outlet {
  readonly cell: number;
  readonly well: number;
  /** The part of the well's flow that the line stands for. */
  readonly flux: number;
}

export class Wells {
  /** From row 1, for each cell that wells flow into: the last such well, its rate of volume, and by component. */
  readonly inlets: Rows<'well' | 'flux' | 'rates'>;
  readonly mostOutlets: number;
  outlets: Outlet[] = [];

  constructor(
    private readonly flow: Flow,
    private readonly field: Field,
    private readonly lineCount: number,
  ) {
    const { rank, domain, jacobian, wells } = flow.reservoir;
    const capacity = gatherWords(rank.communicator, Int32Array.of(wells.kernels.rates.length / jacobian.size));
    const rows = capacity.reduce((total, count) => total + count, 1);
    this.inlets = new Rows(rank.arena, 'double', rows, { well: 1, flux: 1, rates: jacobian.size });
    this.mostOutlets = lineCount + FEWEST_LINES * domain.subdomain.schedule.wellNames.length;
  }

  /** Collective, after the field's update. Also books what the wells inject. */
  update(timeStep: number): void {
    const { inlets, field } = this;
    const producing = new Map<number, Outlet[]>();
    inlets.values.fill(0);
    let count = 0;
    for (const [cell, well, flux, ...rates] of this.gatherConnections(timeStep)) {
      if (flux > 0) {
        if (!producing.has(well)) producing.set(well, []);
        producing.get(well)?.push({ cell, well, flux });
      } else if (flux < 0) {
        const mark = cell * field.cells.width + field.cells.offsets.inlet;
        field.cells.values[mark] ||= ++count;
        const row = field.cells.values[mark] * inlets.width;
        inlets.values[row] = well;
        for (const [k, rate] of [flux, ...rates].entries()) inlets.values[row + 1 + k] -= rate;
      }
    }
    const total = totalOf([...producing.values()].flat());
    this.outlets = [...producing.values()].flatMap((connections) =>
      evenlyByFlux(connections, Math.max(Math.round((this.lineCount * totalOf(connections)) / total), FEWEST_LINES)),
    );
  }

  /** Each one's cell, well, flux and rates, in the grid's order. */
  private gatherConnections(timeStep: number): Float64Array[] {
    const { links, rates, withdrawn, connectionCount, reservoir } = this.flow;
    const { size } = reservoir.jacobian;
    const width = size + 3;
    const own = new Float64Array(width * connectionCount);
    for (let i = 0; i < connectionCount; i++) {
      const [cell, well] = links.subarray(2 * i, 2 * i + 2);
      const [flux, ...amounts] = rates.subarray(i * (size + 1), (i + 1) * (size + 1));
      own.set([this.field.first + cell, well, flux, ...amounts], i * width);
      if (flux < 0) for (const [c, rate] of amounts.entries()) withdrawn[well * size + c] += rate * timeStep;
    }
    const all = new Float64Array(gatherWords(reservoir.rank.communicator, wordsOf(own)).buffer);
    const { places } = this.field;
    return Array.from({ length: all.length / width }, (_, i) => all.subarray(i * width, (i + 1) * width)).sort(
      (a, b) => places[a[0]] - places[b[0]] || a[1] - b[1],
    );
  }
}

const totalOf = (outlets: readonly Outlet[]): number => sumOf(outlets, ({ flux }) => flux);

function evenlyByFlux(connections: readonly Outlet[], count: number): Outlet[] {
  const flux = totalOf(connections) / count;
  let [index, passed] = [0, connections[0].flux];
  return Array.from({ length: count }, (_, line) => {
    while (passed < (line + 0.5) * flux) passed += connections[++index].flux;
    return { ...connections[index], flux };
  });
}
