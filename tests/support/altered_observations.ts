import { carrierFrequency, SPEED_OF_LIGHT } from "../../lib/gnss/mod.ts";

/**
 * A copy with synthetic changes. `change({ sat, name, k, wavelength })` gives what to add to a code or
 * a phase at epoch `k`, in metres; NaN takes the value away.
 */
export function altered(observations, change) {
  const tracks = new Map([...observations.tracks].map(([sat, track]) => {
    const values = Object.entries(track.values).map(([name, all]) => {
      const wavelength = SPEED_OF_LIGHT / carrierFrequency(sat, name);
      const added = (row) =>
        (change({ sat, name, k: track.epoch[row], wavelength }) ?? 0) /
        (name[0] === "L" ? wavelength : 1);
      return [name, /^[CPL]/.test(name) ? all.map((value, row) => value + added(row)) : all];
    });
    return [sat, { ...track, values: Object.fromEntries(values) }];
  }));
  return { ...observations, tracks };
}
