// A finite volume mixes what enters it with all that it holds, throughout the step, so on a fine grid it expects far
// more shrinkage than lines bring about, which mix only at their fronts. The pressure equation keeps only a share of
// it, which is learnt from how far each step overfills the field. Rates are the whole field's, in m³/s.

/** Of the correction that one step's misfit calls for, since part of that is noise. */
const DAMPING = 0.7;
const LARGEST_SHARE = 1.25;

export class Shrinkage {
  /** Of the finite volumes' rate. */
  share = 1;
  private expected = 0;
  /** Of the last step: the finite volumes' rate, the lines' as far as it is known, and the length until that is. */
  private last = { expected: 0, actual: 0, timeStep: 0 };

  /** As a step starts. `misfit` gives the volume that the last one left with no room. */
  learn(misfit: () => number): void {
    const { last } = this;
    if (last.timeStep > 0) last.actual -= (DAMPING * misfit()) / last.timeStep;
    last.timeStep = 0;
  }

  /** Sets the share of the finite volumes' rate. A change in that rate is believed as far as they have been right. */
  follow(expected: number): void {
    const { last } = this;
    const trust = last.expected > 0 ? Math.min(Math.max(last.actual / last.expected, 0), 1) : 1;
    const rate = last.actual + trust ** 2 * (expected - last.expected);
    this.expected = expected;
    this.share = expected > 0 ? Math.min(Math.max(rate / expected, 0), LARGEST_SHARE) : 1;
  }

  accept(timeStep: number): void {
    this.last = { expected: this.expected, actual: this.share * this.expected, timeStep };
  }
}
