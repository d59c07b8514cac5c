import type { ConnectionKernels } from './connections.js';
import { datumPressure } from './lift-table.js';
import type { Tubing } from './management.js';
import { STREAM_WIDTH } from './stream.js';
import type { RateLimit, Wellbore } from './wellbore.js';

const MOST_ITERATIONS = 80;
const PRESSURE_TOLERANCE = 1e-11;
/** Of the whole stream: the change of a rate over which the table's slope is taken. */
const NUDGE = 1e-7;

/** A limit on the tubing-head pressure, as a limit on the bottom-hole pressure that depends on the rates. */
export class Lift {
  /** The pressure at the table's datum less that at the well's reference depth. */
  head = 0;
  /** The well's equation where the limit holds it. */
  binding?: RateLimit;
  /** No rate satisfies both the inflow and the tubing. */
  hasFailed = false;
  private readonly stream = new Float64Array(STREAM_WIDTH);
  private readonly tangent: RateLimit & { weights: number[] };

  /** `flow` measures the table's rate; `toStream` turns the kernels' net rates into a stream. */
  constructor(
    private readonly tubing: Tubing,
    private readonly limit: number,
    private readonly flow: readonly number[],
    private readonly toStream: (netRates: Float64Array, stream: Float64Array) => void,
  ) {
    this.tangent = { control: 'tubingHeadPressure', weights: [...flow], pressureWeight: 1, limit: 0 };
  }

  /**
   * The bottom-hole pressure at the highest rate that the tubing allows, which is the stable one of two. Where there is
   * none, it is that at which the well comes closest: the rates then stay continuous, as Newton's method needs.
   */
  findPressure(wellbore: Wellbore, kernels: ConnectionKernels): number {
    const { direction } = wellbore;
    const { netRates, slopes, totals } = kernels;
    const wideOpen = direction * wellbore.operation.pressureLimit;
    let [choke, tooOpen, tooClosed] = [wideOpen, wideOpen, Infinity];
    this.binding = undefined;
    this.hasFailed = false;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      wellbore.pressure = direction * choke;
      wellbore.evaluate();
      let [flow, slope] = [0, 1];
      for (let c = 0; c < netRates.length; c++) flow += direction * netRates[c];
      const margin = choke - direction * this.linearise(netRates);
      for (let c = 0; c < netRates.length; c++) slope -= this.tangent.weights[c] * slopes[c * netRates.length];
      if (iteration === 0 && (margin >= 0 || flow <= 0)) return wellbore.pressure;
      const tolerance = PRESSURE_TOLERANCE * Math.abs(choke);
      const isStable = slope > 0 && flow > 0;
      if (isStable && Math.abs(margin) <= tolerance * slope) {
        this.binding = this.tangent;
        return wellbore.pressure;
      }
      if (isStable && margin < 0) tooOpen = choke;
      else tooClosed = choke;
      tooClosed = Math.min(tooClosed, direction * totals[direction > 0 ? 2 : 1]);
      if (!(tooClosed - tooOpen > 0.1 * tolerance)) break;
      const next = choke - margin / slope;
      const isInside = isStable && next > tooOpen && next < tooClosed && iteration < MOST_ITERATIONS / 4;
      choke = isInside ? next : (tooOpen + tooClosed) / 2;
    }
    this.hasFailed = true;
    if (tooClosed > wideOpen) this.binding = { control: 'tubingHeadPressure', weights: this.flow, limit: 0 };
    return direction * tooClosed;
  }

  /** The bottom-hole pressure that these rates need. Leaves its derivatives by them in `tangent`. */
  private linearise(netRates: Float64Array): number {
    const needed = this.pressureFor(netRates);
    let nudge = 0;
    for (let c = 0; c < netRates.length; c++) nudge += NUDGE * netRates[c];
    for (let c = 0; c < netRates.length; c++) {
      const rate = netRates[c];
      netRates[c] += nudge;
      this.tangent.weights[c] = nudge === 0 ? 0 : (this.pressureFor(netRates) - needed) / nudge;
      netRates[c] = rate;
    }
    return needed;
  }

  private pressureFor(netRates: Float64Array): number {
    this.toStream(netRates, this.stream);
    return datumPressure(this.tubing, this.stream, this.limit) - this.head;
  }
}
