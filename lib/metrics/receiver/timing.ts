// A receiver's epochs and its clock, from the observations alone.
import { carrierFrequency, SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import type { Observations, SatelliteTrack } from "../../observables/observations.ts";
import type { Grid } from "../../time/mod.ts";
import { quantile } from "../statistics.ts";

/** Epochs that a file lacks, between two that it has. */
export interface Gap {
  from: string;
  to: string;
  epochs: number;
}

/** A step of the receiver's clock, as all satellites show it. */
export interface ClockJump {
  time: string;
  /** s. */
  size: number;
  in: "code" | "phase" | "code and phase";
}

/** The usual spacing of the epochs (s), and where it is broken. */
export function sampling(epochs: Grid): { interval: number; gaps: Gap[] } {
  const steps = epochs.offsets.subarray(1).map((offset, k) => offset - epochs.offsets[k]);
  const interval = Number(quantile(steps, 0.49).toFixed(3)) || 1;
  const gaps = [...steps.keys()].filter((k) => steps[k] > 1.5 * interval).map((k) => ({
    from: epochs.at(k).iso(),
    to: epochs.at(k + 1).iso(),
    epochs: Math.round(steps[k] / interval) - 1,
  }));
  return { interval, gaps };
}

const MILLISECOND = SPEED_OF_LIGHT / 1000;
/** A smaller step (m), of ten microseconds, could be the oscillator's or the receiver's motion. */
const LEAST_JUMP = MILLISECOND / 100;
/** What the satellites' acceleration can leave in the median step, m/s². */
const ACCELERATION = 0.2;

/** For each epoch: each satellite's unexpected step in its code, and its step in code less phase. */
function steps({ epochs: { offsets }, tracks, glonassChannels }: Observations) {
  const all = Array.from(offsets, () => ({ code: [] as number[], apart: [] as number[] }));
  for (const { sat, epoch, values } of tracks.values()) {
    const name = Object.keys(values).find((name) =>
      /^[CP]\d/.test(name) && values[name].some(Boolean)
    );
    if (!name) continue;
    const code = values[name], phase = values[`L${name.slice(1)}`];
    const wavelength = SPEED_OF_LIGHT / carrierFrequency(sat, name, glonassChannels.get(sat));
    const span = (row: number) => offsets[epoch[row]] - offsets[epoch[row - 1]];
    const rates = code.map((range, row) =>
      epoch[row] === epoch[row - 1] + 1 ? (range - code[row - 1]) / span(row) : NaN
    );
    rates.forEach((rate, row) => {
      if (Number.isNaN(rate)) return;
      // The middle one of three rates is not that of a jump.
      const [a, b] = [rates[row - 1], rates[row + 1]];
      const usual = Math.max(Math.min(a, b), Math.min(Math.max(a, b), rate));
      all[epoch[row]].code.push((rate - usual) * span(row));
      if (phase) {
        all[epoch[row]].apart.push(rate * span(row) - wavelength * (phase[row] - phase[row - 1]));
      }
    });
  }
  return all;
}

/**
 * The jumps of the receiver's clock, and the observations with their phases moved to follow any
 * jump that parted them from the codes, which would look like a slip on every satellite.
 */
export function clockJumps(
  observations: Observations,
): { jumps: ClockJump[]; mended: Observations } {
  const { epochs, tracks, glonassChannels } = observations, jumps: ClockJump[] = [];
  let total = 0;
  const shifts = steps(observations).map((step, k) => {
    const [code, apart] = [step.code, step.apart].map((all) => {
      const middle = quantile(all, 0.5);
      // A clock moves every satellite alike.
      const alike = all.filter((one) => Math.abs(one - middle) < Math.abs(middle) / 4);
      return alike.length >= 3 ? middle : 0;
    });
    const span = epochs.offsets[k] - epochs.offsets[k - 1];
    const parted = Math.abs(apart) > LEAST_JUMP;
    const inCode = Math.abs(code) > LEAST_JUMP + ACCELERATION * span ** 2;
    if (!parted && !inCode) return total;
    const metres = !parted ? code : inCode ? apart : -apart;
    const size = Number((metres / SPEED_OF_LIGHT).toFixed(6));
    jumps.push({
      time: epochs.at(k).iso(),
      size,
      in: !parted ? "code and phase" : inCode ? "code" : "phase",
    });
    const whole = MILLISECOND * Math.round(apart / MILLISECOND);
    return total += !parted ? 0 : Math.abs(apart - whole) < 10 ? whole : apart;
  });
  if (!shifts.some(Boolean)) return { jumps, mended: observations };
  const mend = (track: SatelliteTrack): SatelliteTrack => ({
    ...track,
    values: Object.fromEntries(
      Object.entries(track.values).map(([name, values]) => {
        const frequency = carrierFrequency(track.sat, name, glonassChannels.get(track.sat));
        const shift = (row: number) => shifts[track.epoch[row]] * frequency / SPEED_OF_LIGHT || 0;
        return [name, name[0] === "L" ? values.map((cycles, row) => cycles + shift(row)) : values];
      }),
    ),
  });
  const moved = new Map([...tracks].map(([sat, track]) => [sat, mend(track)]));
  return { jumps, mended: { ...observations, tracks: moved } };
}
