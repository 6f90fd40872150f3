/** The share of the past that a moving receiver's record keeps at each epoch. */
const KINEMATIC_MEMORY = 0.95;

/** Whether the phases behind a position bear out the weights that they were given. */
export class FitRecord {
  #squares = 0;
  #residuals = 0;
  #epochs = 0;
  #redundantEpochs = 0;

  /** @param kinematic A static position rests on every epoch so far, a moving one on the last few. */
  constructor(readonly kinematic: boolean) {}

  /** Takes a post-fit residual over its own standard deviation. */
  addResidual(standardised: number): void {
    this.#squares += standardised * standardised;
    this.#residuals++;
  }

  /** @param redundant Whether the epoch had more phases than a position and its clocks need. */
  endEpoch(redundant: boolean): void {
    if (this.kinematic) {
      this.#squares *= KINEMATIC_MEMORY;
      this.#residuals *= KINEMATIC_MEMORY;
      this.#epochs = this.#redundantEpochs = 0;
    }
    this.#epochs++;
    this.#redundantEpochs += Number(redundant);
  }

  /** How many times larger than their weights allow the residuals have been; never under 1. */
  get inflation(): number {
    return Math.sqrt(Math.max(1, this.#squares / this.#residuals || 0));
  }

  /** Whether most epochs had a phase to spare, without which an error leaves no residual. */
  get checked(): boolean {
    return this.#redundantEpochs > this.#epochs / 2;
  }
}
