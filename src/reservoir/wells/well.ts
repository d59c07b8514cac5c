import type { Jacobian } from '../jacobian.js';
import type { Surface } from '../physics.js';
import type { RateControl, WellControl, WellSettings } from '../schedule.js';
import type { WellState } from '../snapshots/snapshot.js';
import type { SubdomainWell } from '../subdomain.js';
import { type ConnectionKernels, VALUE } from './connections.js';
import { WellEquations } from './equations.js';
import { tubingHeadPressure } from './lift-table.js';
import { STREAM_WIDTH } from './stream.js';
import { type Operation, total, Wellbore } from './wellbore.js';
import { type DeliveryFactors, Wellhead } from './wellhead.js';

const IDLE: Operation = {
  allowsCrossFlow: false,
  isStopped: true,
  pressureLimit: 0,
  rateLimits: [],
};

/** A well on a rank that has its cells: it solves the wellbore under its limits, and tries it under others. */
export class Well {
  settings?: WellSettings;
  readonly wellbore: Wellbore;
  readonly isOwned: boolean;
  /** After `assemble`, while on stream. */
  readonly stream = new Float64Array(STREAM_WIDTH);
  /** The same by component. */
  readonly componentRates: Float64Array;
  /** After `assemble`, by component: the share of its inflow that the other hydrocarbon phase carries. */
  readonly guestShares: Float64Array;
  /** After `assemble`: the preferred or injected phase's rate for a unit of drawdown. */
  productivityIndex = 0;
  /** After `assemble`, while on stream in a thermal model. */
  temperature = 0;
  /** After `assemble`, if it has economic limits. */
  connectionStreams: Float64Array[] = [];
  deliveryFactors: DeliveryFactors = {};
  /** Solves the well under other limits than those in force. */
  private readonly probe: Wellbore;
  private readonly equations: WellEquations;
  /** Set whenever the well is active. */
  private wellhead!: Wellhead;
  /** Without its group's limit. */
  private ownOperation = IDLE;
  /** The pressure at the lift table's datum less the bottom-hole pressure. */
  private datumHead = 0;
  private cannotLift = false;
  private wasFlowing = false;

  constructor(
    readonly place: SubdomainWell,
    private readonly surfaceOf: (settings: WellSettings) => Surface,
    private readonly kernels: ConnectionKernels,
    private readonly jacobian: Jacobian,
    start: number,
  ) {
    this.wellbore = new Wellbore(kernels, start, IDLE);
    this.probe = new Wellbore(kernels, start, IDLE);
    this.equations = new WellEquations(place, this.wellbore, kernels, jacobian);
    this.guestShares = new Float64Array(jacobian.size);
    this.componentRates = new Float64Array(jacobian.size);
    this.isOwned = place.node < jacobian.matrix.rows;
  }

  get isActive(): boolean {
    return this.wellbore.end > this.wellbore.start;
  }

  get control(): WellControl {
    return this.wellbore.binding?.control ?? 'bottomHolePressure';
  }

  /** As the step began, or as it was last solved. */
  get hasFailedToLift(): boolean {
    return this.cannotLift || this.ownOperation.lift?.hasFailed === true;
  }

  /** Zero without a lift table, or when nothing flows. */
  get tubingHeadPressure(): number {
    const { settings, wellbore } = this;
    if (!settings?.tubing || wellbore.isClosed) return 0;
    return tubingHeadPressure(settings.tubing, this.stream, wellbore.pressure + this.datumHead);
  }

  /** The heads are found here, from the state at the step's start, and held through the step. */
  beginStep(settings: WellSettings | undefined): void {
    const isChanged = settings !== this.settings;
    if (isChanged) this.equations.connect(settings);
    this.settings = settings;
    if (!settings || !this.isActive) return;
    if (settings.injectedPhase) this.deliveryFactors = {};
    this.wellhead = new Wellhead(settings, this.surfaceOf(settings), this.jacobian.scales, this.deliveryFactors);
    this.ownOperation = this.wellbore.operation = this.wellhead.operation;
    if (isChanged) this.datumHead = 0;
    // Heads and rates depend on each other, and new settings have neither to start from.
    for (let pass = isChanged ? 3 : 1; pass > 0; pass--) this.updateHeads();
    this.wasFlowing = !this.wellbore.isClosed;
    const { lift } = this.ownOperation;
    if (lift) this.wellbore.solve();
    this.cannotLift = lift?.hasFailed === true && !settings.injectedPhase;
    if (this.cannotLift) this.ownOperation = this.wellbore.operation = { ...this.ownOperation, isStopped: true };
  }

  updateHeads(): void {
    const { wellbore, kernels, ownOperation } = this;
    const { referenceDepth, tubing } = this.settings as WellSettings;
    if (ownOperation.lift) ownOperation.lift.head = this.datumHead;
    wellbore.solve();
    kernels.updateHeads(wellbore.start, wellbore.end, wellbore.pressure, wellbore.flow, referenceDepth);
    if (!tubing) return;
    const gradient = kernels.values[wellbore.start * VALUE.width + VALUE.gradient];
    this.datumHead = gradient * (tubing.table.datumDepth - referenceDepth);
    if (ownOperation.lift) ownOperation.lift.head = this.datumHead;
  }

  save(): WellState {
    const { start, end, pressure, mixture } = this.wellbore;
    const head = (position: number): number => this.kernels.values[(start + position) * VALUE.width + VALUE.head];
    const heads = Array.from({ length: end - start }, (_, position) => head(position));
    return { pressure, mixture: [...mixture], heads, datumHead: this.datumHead };
  }

  /** As if it had just taken a step with these settings. */
  restore(settings: WellSettings | undefined, { pressure, mixture, heads, datumHead }: WellState): void {
    const { wellbore, kernels } = this;
    this.equations.connect(settings);
    this.settings = settings;
    this.datumHead = datumHead;
    wellbore.pressure = pressure;
    wellbore.mixture.set(mixture);
    for (const [position, head] of heads.entries()) {
      kernels.values[(wellbore.start + position) * VALUE.width + VALUE.head] = head;
    }
  }

  /** After a failed step, whose last iterate may be anything. */
  forget(): void {
    this.settings = undefined;
    this.equations.connect(undefined);
  }

  assemble(): void {
    const { wellbore, kernels, settings, stream, wellhead } = this;
    const { size } = this.jacobian;
    if (!settings || !this.isActive) return;
    this.solve(wellbore, stream);
    this.equations.assemble(settings.efficiency);
    this.productivityIndex = wellhead.productivityIndex(kernels);
    this.temperature = wellhead.surface.temperature?.(kernels.rates.subarray(wellbore.start * size)) ?? 0;
    for (let c = 0; c < size; c++) {
      this.componentRates[c] = wellbore.isClosed ? 0 : wellhead.amountOf(kernels.netRates, c);
      this.guestShares[c] = kernels.inflows[c] > 0 ? kernels.guestInflows[c] / kernels.inflows[c] : 0;
    }
    if (!settings.closurePolicy?.economicLimits) return;
    this.connectionStreams = settings.connections.map((_, position) => {
      const connectionStream = new Float64Array(STREAM_WIDTH);
      wellhead.toStream(kernels.rates.subarray((wellbore.start + position) * size), connectionStream);
      return connectionStream;
    });
  }

  /**
   * Between assembly and a linear solve. A well with little drawdown is at its pressure limit only over a narrow range,
   * which Newton's method hops across, from closed to a rate limit and back. So one that has just closed is linearised
   * as if it flowed on backwards, which lands in that range if the solution is there.
   */
  steer(wasFlowing = this.wasFlowing): void {
    const { wellbore, settings } = this;
    const { isStopped, lift } = wellbore.operation;
    this.wasFlowing = !wellbore.isClosed;
    if (!settings || !this.isActive || !wasFlowing || !wellbore.isClosed || isStopped || lift) return;
    wellbore.evaluate();
    this.equations.assemble(-settings.efficiency);
    wellbore.reverse();
    this.equations.assemble(settings.efficiency);
  }

  /** After `assemble`: reports these net rates, scaled like the kernels', in place of its own. */
  deliver(netRates: Float64Array): void {
    const { wellbore, wellhead } = this;
    if (!this.isActive || wellbore.isClosed) return;
    const sum = total(netRates);
    if (sum > 0) wellbore.operation.follow?.(netRates.map((rate) => Math.max(rate, 0) / sum));
    wellhead.toStream(netRates, this.stream);
    for (let c = 0; c < netRates.length; c++) this.componentRates[c] = wellhead.amountOf(netRates, c);
  }

  /** Its stream at its pressure limits alone. */
  findPotential(stream: Float64Array): void {
    this.solveProbe({ ...this.ownOperation, isStopped: this.cannotLift, rateLimits: [] }, stream);
  }

  /** Its stream at all of its own limits. */
  findCapacity(stream: Float64Array): void {
    this.solveProbe(this.ownOperation, stream);
  }

  /** Adds its share of a group's target to its own limits, or with no control takes that away, and finds its stream. */
  holdTo(control: RateControl | undefined, limit: number, stream: Float64Array): void {
    const { ownOperation, wellbore } = this;
    wellbore.operation = ownOperation;
    if (control) {
      const rateLimits = [
        ...ownOperation.rateLimits,
        { ...this.wellhead.rateLimit(control, limit), control: 'group' as const },
      ];
      wellbore.operation = { ...ownOperation, rateLimits, isStopped: ownOperation.isStopped || limit <= 0 };
    }
    this.solve(wellbore, stream);
  }

  private solveProbe(operation: Operation, stream: Float64Array): void {
    const { probe, wellbore } = this;
    probe.operation = operation;
    probe.end = wellbore.end;
    probe.pressure = operation.rateLimits.length > 0 ? wellbore.pressure : operation.pressureLimit;
    probe.mixture.set(wellbore.mixture);
    this.solve(probe, stream);
  }

  private solve(wellbore: Wellbore, stream: Float64Array): void {
    wellbore.solve();
    if (wellbore.isClosed) stream.fill(0);
    else this.wellhead.toStream(this.kernels.netRates, stream);
  }
}
