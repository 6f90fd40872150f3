/** Positions along a slider, and the values that they stand for. */
export interface Track {
  min: number;
  max: number;
  step: number;
  toValue(position: number): number;
  toPosition(value: number): number;
}

export interface Range {
  min?: number;
  max?: number;
  /** Between values. Default: a round one. */
  step?: number;
  integer?: boolean;
  log?: boolean;
}

/** @param places About how many it has at most, unless the range has a step. */
export function trackOf({ min = 0, max = 1, step, integer, log }: Range, places: number): Track {
  const tidy = (value: number, digits = 12) => {
    const rounded = Number(value.toPrecision(digits));
    return Math.min(max, Math.max(min, integer ? Math.round(rounded) : rounded));
  };
  if (log) {
    const toValue = (position: number) => {
      const value = min * (max / min) ** (position / places);
      if (position <= 0 || position >= places) return position <= 0 ? min : max;
      if (step) return tidy(step * Math.round(value / step));
      return tidy(value, (max / min) ** (1 / places) > 1.05 ? 2 : 3);
    };
    const toPosition = (value: number) => places * Math.log(value / min) / Math.log(max / min);
    return { min: 0, max: places, step: 1, toPosition, toValue };
  }
  const plain = { toValue: (position: number) => tidy(position), toPosition: Number };
  if (step) return { min, max, step, ...plain };
  const rough = Math.max(integer ? 1 : 0, (max - min) / places);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const round = decade * [1, 2, 5, 10].find((factor) => factor * decade >= 0.999 * rough)!;
  // The ends are widened to whole steps, so that the values between them are round.
  const whole = (steps: number) => Number((steps * round).toPrecision(12));
  return {
    min: whole(Math.floor(min / round + 1e-9)),
    max: whole(Math.ceil(max / round - 1e-9)),
    step: whole(1),
    ...plain,
  };
}
