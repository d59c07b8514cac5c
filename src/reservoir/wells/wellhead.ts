import { sumOf } from '../../common/arithmetic.js';
import { PHASES } from '../../fluid/description.js';
import type { Surface } from '../physics.js';
import type { RateControl, WellSettings } from '../schedule.js';
import type { ConnectionKernels } from './connections.js';
import { Lift } from './lift.js';
import { rateOf, STREAM_WIDTH } from './stream.js';
import type { Operation, RateLimit } from './wellbore.js';

const RATE_CONTROLS: readonly RateControl[] = [...PHASES, 'liquid', 'reservoirVolume'];

/** By control: the rate that a transport method is expected to deliver, over that of the well's own equations. */
export type DeliveryFactors = Partial<Record<RateControl, number>>;

/** For one time step, turns a well's settings into limits on the scaled net rates, and those rates into streams. */
export class Wellhead {
  readonly operation: Operation;
  /** By control and component: how much a unit of scaled net rate adds to the rate. */
  private readonly weights: Record<RateControl, number[]> = {
    water: [],
    oil: [],
    gas: [],
    liquid: [],
    reservoirVolume: [],
  };

  constructor(
    private readonly settings: WellSettings,
    readonly surface: Surface,
    private readonly scales: Float64Array,
    deliveryFactors: DeliveryFactors,
  ) {
    const { tubing } = settings;
    this.weigh();
    const limits = { ...settings.rateLimits };
    if (surface.observedReservoirRate !== undefined) limits.reservoirVolume ??= surface.observedReservoirRate;
    const rateLimits = (Object.entries(limits) as [RateControl, number][])
      .map(([control, limit]) => this.rateLimit(control, limit / (deliveryFactors[control] ?? 1)))
      .filter(({ limit, weights }) => limit < Infinity && (surface.follow || weights.some((weight) => weight !== 0)));
    const injected = surface.injected?.map((amount, c) => amount * scales[c]);
    const total = injected?.reduce((sum, share) => sum + share) ?? 1;
    this.operation = {
      injected: injected?.map((share) => share / total),
      allowsCrossFlow: settings.allowsCrossFlow,
      isStopped: settings.status === 'stopped' || rateLimits.some(({ limit }) => limit <= 0),
      pressureLimit: settings.pressureLimit,
      rateLimits,
      lift: tubing?.pressureLimit
        ? new Lift(tubing, tubing.pressureLimit, this.weights[tubing.table.flow], this.toStream.bind(this))
        : undefined,
      follow: surface.follow && this.follow.bind(this),
    };
  }

  rateLimit(control: RateControl, limit: number): RateLimit {
    return { control, limit, weights: this.weights[control] };
  }

  /** A component's rate, as the well's role counts it. */
  amountOf(netRates: Float64Array, c: number): number {
    const { injected } = this.surface;
    return injected?.[c] === 0 ? 0 : (injected ? -netRates[c] : netRates[c]) / this.scales[c];
  }

  toStream(netRates: Float64Array, stream: Float64Array): void {
    const { yields } = this.surface;
    stream.fill(0);
    for (let c = 0; c < yields.length; c++) {
      const amount = this.amountOf(netRates, c);
      for (let k = 0; k < STREAM_WIDTH; k++) stream[k] += amount * yields[c][k];
    }
  }

  /** The preferred or injected phase's rate for a unit of drawdown, as last summed. */
  productivityIndex({ slopes, productivities }: ConnectionKernels): number {
    const { injectedPhase, preferredPhase = 'oil' } = this.settings;
    const weights = this.weights[injectedPhase ?? preferredPhase];
    const slopeOf = (c: number): number => (injectedPhase ? -slopes[c * weights.length] : productivities[c]);
    return sumOf(weights, (weight, c) => weight * slopeOf(c));
  }

  private follow(mixture: Float64Array): void {
    this.surface.follow?.(Array.from(mixture, (share, c) => share / this.scales[c]));
    this.weigh();
  }

  private weigh(): void {
    for (const control of RATE_CONTROLS) {
      for (const [c, stream] of this.surface.yields.entries()) {
        this.weights[control][c] = rateOf(control, stream) / this.scales[c];
      }
    }
  }
}
