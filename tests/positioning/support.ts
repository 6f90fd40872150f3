import { listFiles, load } from "../../lib/datasets/files.ts";
import { Site } from "../../lib/frames/mod.ts";
import { carrierFrequency, SPEED_OF_LIGHT } from "../../lib/gnss/mod.ts";
import { distance } from "../../lib/math/mod.ts";
import { measuredAccuracy } from "../../lib/positioning/mod.ts";
import { SAMPLE_STATIONS } from "../../lib/simulate/mod.ts";
import { Grid } from "../../lib/time/mod.ts";
import { assert, expectedRows, projectPath } from "../support/mod.ts";

export const TRUTH = SAMPLE_STATIONS[0].position;

export const samplePaths = (pattern) =>
  listFiles(projectPath("data/sample")).filter((path) => pattern.test(path.split(/[\\/]/).at(-1)));

const loaded = new Map();

/** The synthetic sample's files whose names match, each parsed once. */
export const sampleFiles = (pattern) =>
  samplePaths(pattern).map((path) => loaded.get(path) ?? loaded.set(path, load(path)).get(path));

export function stationTruth(name) {
  const { x_m, y_m, z_m } = expectedRows("stations.tsv").find(({ station }) => station === name);
  return [x_m, y_m, z_m];
}

export const accuracy = (series, truth = TRUTH, from = 0) =>
  measuredAccuracy(series.positions.slice(from), new Site(truth));

export const count = (series, status) => series.statusCounts.get(status) ?? 0;

export const omitted = (series, reason) =>
  Object.fromEntries(
    series.omitted.filter((entry) => entry.reason === reason).map((
      { sat, epochs },
    ) => [sat, epochs]),
  );

/** Fails if a position marked good lies further than `limit` from the truth of its epoch. */
export function assertNoneWrong(series, limit, truthAt = (_epoch) => TRUTH) {
  series.status.forEach((status, k) => {
    if (status !== "good") return;
    const error = distance(series.position(k), truthAt(k));
    assert.ok(error <= limit, `epoch ${k} is marked good but is ${error} m out`);
  });
}

/**
 * A copy in which `change({ sat, code, epoch })` is added to each range and phase, in metres, and
 * to each Doppler shift, as a range rate. NaN removes the value.
 */
export function altered(observations, change) {
  const tracks = [...observations.tracks].map(([sat, track]) => {
    const values = Object.entries(track.values).map(([code, column]) => {
      const perMetre = carrierFrequency(sat, code, observations.glonassChannels.get(sat)) /
        SPEED_OF_LIGHT;
      const unit = { C: 1, P: 1, L: perMetre, D: -perMetre }[code[0]] ?? 0;
      return [
        code,
        column.map((value, row) =>
          value + unit * +(change({ sat, code, epoch: track.epoch[row] }) ?? 0)
        ),
      ];
    });
    return [sat, { ...track, values: Object.fromEntries(values) }];
  });
  return { ...observations, tracks: new Map(tracks) };
}

/** A copy with only the epochs whose index passes `keep`. */
export function someEpochs(observations, keep) {
  const kept = [...observations.epochs.offsets.keys()].filter(keep);
  const index = new Map(kept.map((old, k) => [old, k]));
  const tracks = [...observations.tracks].map(([sat, track]) => {
    const cut = (column) => column.filter((_, row) => index.has(track.epoch[row]));
    const each = (columns) =>
      Object.fromEntries(Object.entries(columns).map(([code, column]) => [code, cut(column)]));
    return [sat, {
      sat,
      epoch: cut(track.epoch).map((old) => index.get(old)),
      values: each(track.values),
      lossOfLock: each(track.lossOfLock),
      strength: each(track.strength),
    }];
  }).filter(([, { epoch }]) => epoch.length > 0);
  const { origin, offsets } = observations.epochs, inside = (_, k) => index.has(k);
  return {
    ...observations,
    epochs: new Grid(origin, offsets.filter(inside)),
    powerFailure: observations.powerFailure.filter(inside),
    sats: tracks.map(([sat]) => sat),
    tracks: new Map(tracks),
  };
}

/** The same measurements, dated later. */
export function redated(observations, seconds) {
  const { origin, offsets } = observations.epochs;
  return { ...observations, epochs: new Grid(origin.plus(seconds), offsets) };
}

/** A function of satellite and epoch that gives the line of sight and the range rate at the truth. */
export function geometryOf({ epochs }, orbits) {
  const states = orbits.states(epochs);
  return (sat, epoch) => {
    const { position, velocity } = states.at(sat, epoch), range = distance(position, TRUTH);
    const sight = position.map((value, k) => (value - TRUTH[k]) / range);
    return { sight, rate: sight.reduce((sum, value, k) => sum + value * velocity[k], 0) };
  };
}

/**
 * The four ways in which files show a receiver clock that steps by 1 ms at an epoch: in the codes
 * or in the phases too, and with or without the ranges' change over that millisecond.
 */
export function clockJumps(observations, orbits, at) {
  const geometry = geometryOf(observations, orbits), step = SPEED_OF_LIGHT / 1000;
  return ["C", "CL"].flatMap((kinds) =>
    [1, 0].map((resampled) =>
      altered(
        observations,
        ({ sat, code, epoch }) =>
          epoch < at || code[0] === "D"
            ? 0
            : (kinds.includes(code[0]) ? step : 0) - resampled * geometry(sat, epoch).rate / 1000,
      )
    )
  );
}

/** A copy with only the observation types that pass `keep(code, sat)`. */
export function someTypes(observations, keep) {
  const tracks = [...observations.tracks].map(([sat, track]) => {
    const values = Object.entries(track.values).filter(([code]) => keep(code, sat));
    return [sat, { ...track, values: Object.fromEntries(values) }];
  });
  return { ...observations, tracks: new Map(tracks) };
}
