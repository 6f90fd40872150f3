import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import type { PositionSeries } from "../solution.ts";

/**
 * The first clock that was ever solved is `clock`, and the others are biases against it. While its
 * satellites are away, `clock` is another one less the bias last seen, or first seen later on.
 * @param clocks For each name, the receiver's clock at each epoch (m); NaN where it was not solved.
 */
export function storeClocks(series: PositionSeries, names: string[], clocks: Float64Array[]): void {
  const [reference, ...others] = names.map((name, k) => ({ name, values: clocks[k] }))
    .filter(({ values }) => values.some(Number.isFinite));
  if (!reference) return;
  const clock = reference.values.slice();
  const biasOf = (values: Float64Array, base: Float64Array) =>
    values.map((own, k) => own - base[k]);
  for (const { name, values } of others) {
    series.interSystemBiases[name] = biasOf(values, reference.values);
  }
  for (const waiting = others.map(({ values }) => values); waiting.length > 0;) {
    // A clock that never met one of those before it can only be taken as it is.
    const met = waiting.findIndex((values) => biasOf(values, clock).some(Number.isFinite));
    const [values] = waiting.splice(Math.max(0, met), 1), biases = biasOf(values, clock);
    let bias = biases.find(Number.isFinite) ?? 0;
    biases.forEach((seen, k) => {
      if (Number.isFinite(seen)) bias = seen;
      else if (Number.isNaN(clock[k])) clock[k] = values[k] - bias;
    });
  }
  series.columns.clock.set(clock.map((metres) => metres / SPEED_OF_LIGHT));
}
