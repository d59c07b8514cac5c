// A finite volume mixes what enters it with all that it holds, throughout the step, so on a fine grid it expects far
// more shrinkage than lines bring about, which mix only at their fronts. The pressure equation keeps only a share of
// it, which is learnt from how far each step overfills the field. Rates are the whole field's, in m³/s.

/** Of the correction that one step's misfit calls for, since part of that is noise. */
const DAMPING = 0.7;
const LARGEST_SHARE = 1.25;

export class Shrinkage {
  /** Of the finite volumes' rate. */
  share = 0;
  /** What that comes to. */
  private kept = 0;
  /** The lines' rate, as far as it is known. It is far steadier than the finite volumes'. */
  private actual = 0;
  /** The last step's length, until it has been learnt from. */
  private lastStep = 0;

  /** Sets the share of the finite volumes' rate. `misfit` gives the volume that the last step left with no room. */
  follow(expected: number, misfit: () => number): void {
    if (this.lastStep > 0) this.actual = Math.max(this.kept - (DAMPING * misfit()) / this.lastStep, 0);
    this.lastStep = 0;
    this.share = expected > 0 ? Math.min(this.actual / expected, LARGEST_SHARE) : 0;
    this.kept = this.share * expected;
  }

  accept(timeStep: number): void {
    this.lastStep = timeStep;
  }
}
