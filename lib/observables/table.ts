import { checkOptions, refuse } from "../errors/arguments.ts";
import { DataError } from "../errors/mod.ts";
import { type Place, Site } from "../frames/mod.ts";
import { carrierFrequency, type SatSelection, selectSats, SPEED_OF_LIGHT } from "../gnss/mod.ts";
import { listSats, Omissions } from "../gnss/omissions.ts";
import { degrees } from "../math/mod.ts";
import { checkSource } from "../orbit/checks.ts";
import type { OrbitSource } from "../orbit/mod.ts";
import type { ResultTable } from "../tables/result.ts";
import { Grid } from "../time/mod.ts";
import { checkObservations } from "./checks.ts";
import { codeMultipath } from "./levelling.ts";
import type { Observations, SatelliteTrack } from "./observations.ts";
import { gather, USUAL_BANDS } from "./series.ts";
import { type SignalRows, signalTable } from "./signal_rows.ts";
import { phaseArcs } from "./slips/arcs.ts";

/** What `observationTable` takes besides the observations. */
export interface ObservationTableOptions {
  /** They give the columns `azimuth_deg` and `elevation_deg`. */
  orbits?: OrbitSource;
  /** Where the receiver is. Default: where its file says. */
  site?: Place;
  /** Leaves out what is lower (°), or has no orbit. Default: nothing is left out. */
  maskDeg?: number;
  /** Default: all. */
  sats?: SatSelection;
}

/** A second carrier closer than this (Hz) would add more phase noise than it removes ionosphere. */
const LEAST_SEPARATION = 100e6;

/** A code's multipath and slips at each row of its track, helped by the first band that can. */
function carrierChecks(observations: Observations, track: SatelliteTrack, code: string) {
  const { sat, epoch } = track, { offsets } = observations.epochs;
  const multipath = new Float64Array(epoch.length).fill(NaN), slip = multipath.slice();
  const frequency = (band: string | number) => carrierFrequency(sat, band, 0);
  const series = new Set([...USUAL_BANDS[sat[0]] ?? [], 1, 2, 5, 6, 7, 8]).values()
    .filter((band) => Math.abs(frequency(band) - frequency(code)) > LEAST_SEPARATION)
    .map((band) => gather(observations, sat, { bands: [code, band] }))
    .find((found) => typeof found !== "string");
  if (!series) return { multipath, slip };
  const arcs = phaseArcs(series), values = codeMultipath(series, arcs);
  const slips = new Set(
    arcs.filter(({ cause }) => cause !== "first" && cause !== "gap").map(({ start }) => start),
  );
  for (let row = 0, k = 0; k < values.length; row++) {
    if (offsets[epoch[row]] !== series.epochs.offsets[k]) continue;
    multipath[row] = values[k];
    slip[row] = Number(slips.has(k++));
  }
  return { multipath, slip };
}

export function signalColumns(observations: Observations, track: SatelliteTrack, code: string) {
  const { sat, values } = track, none = values[code].map(() => NaN);
  const [phase, doppler_hz, snr_dbhz] = [..."LDS"].map((kind) =>
    values[kind + code.slice(1)] ?? none
  );
  const frequency = carrierFrequency(sat, code, observations.glonassChannels.get(sat));
  return {
    pseudorange: values[code],
    phase: phase.map((cycles) => cycles * SPEED_OF_LIGHT / frequency),
    doppler_hz,
    snr_dbhz,
    ...carrierChecks(observations, track, code),
  };
}

export function lookColumns(site: Site, orbits: OrbitSource, sat: string, epochs: Grid) {
  const states = orbits.states(epochs, [sat]);
  const azimuth_deg = new Float64Array(epochs.length).fill(NaN),
    elevation_deg = azimuth_deg.slice();
  for (let row = 0; row < states.length; row++) {
    const state = states.row(row);
    if (!state) continue;
    const { azimuth, elevation } = site.lookAt(state.position);
    azimuth_deg[row] = degrees(azimuth);
    elevation_deg[row] = degrees(elevation);
  }
  return { azimuth_deg, elevation_deg };
}

/**
 * A row for each `code` of each satellite at each epoch, with its `pseudorange`, `phase` (m),
 * `doppler_hz` and `snr_dbhz`. Where a second band has a code and a phase, it also has the code's
 * `multipath` (m, see `codeMultipath`) and `slip`, which is 1 after a slip or a loss of lock on
 * either band.
 *
 * @example
 * ```ts
 * const files = loadAll("data/sample/*{syn1,navigation}*");
 * const table = observationTable(files, { orbits: orbitsFrom(files), maskDeg: 10 });
 * display(statistics(table, { of: "multipath", by: ["system", "code"], measures: "rms" }));
 * ```
 */
export function observationTable(
  given: Observations | readonly object[],
  options: ObservationTableOptions = {},
): ResultTable {
  if ("states" in Object(options)) refuse("{ orbits, site, maskDeg, sats }", options);
  checkOptions("observationTable", options, "orbits site maskDeg sats");
  const observations = checkObservations(given), { epochs, station } = observations;
  const { maskDeg, site: place = station.approximatePosition } = options;
  const orbits = options.orbits === undefined && maskDeg === undefined
    ? undefined
    : checkSource(options.orbits);
  if (orbits && !place) {
    throw new DataError("The file does not say where the receiver is. Give the option site.");
  }
  if (!(Math.abs(maskDeg ?? 0) <= 90)) refuse("An elevation in degrees", maskDeg);
  const sats = selectSats(observations.sats, options.sats), omissions = new Omissions();
  if (sats.length === 0) {
    throw new DataError(
      `Nothing is selected. The file has ${listSats(observations.sats) || "none"}.`,
    );
  }

  const parts = sats.flatMap((sat) => {
    const track = observations.tracks.get(sat)!, { epoch, values } = track;
    const own = new Grid(epochs.origin, Float64Array.from(epoch, (k) => epochs.offsets[k]));
    const look = orbits && lookColumns(Site.from(place!), orbits, sat, own);
    const codes = Object.keys(values).filter((code) => /^[CP]\d/.test(code));
    const kept = [...epoch.keys()].filter((row) => {
      const elevation = look?.elevation_deg[row] ?? NaN;
      const reason = codes.every((code) => Number.isNaN(values[code][row]))
        ? "no code"
        : maskDeg !== undefined && !(elevation >= maskDeg) &&
          (Number.isNaN(elevation) ? "no orbit" : "below the mask");
      if (reason) omissions.add(sat, reason);
      return !reason;
    });
    return codes.map((code): SignalRows => ({
      sat,
      code,
      epoch,
      rows: kept.filter((row) => !Number.isNaN(values[code][row])),
      columns: { ...signalColumns(observations, track, code), ...look },
    }));
  });
  return Object.assign(signalTable(epochs, parts), { omitted: omissions.list() });
}
