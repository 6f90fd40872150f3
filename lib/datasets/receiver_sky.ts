// The orbits and the rough position that go with a receiver's observations.
import { DataError, warn } from "../errors/mod.ts";
import { ephemeridesOf, type GnssFile } from "../formats/mod.ts";
import { Site } from "../frames/mod.ts";
import { distance, type Vec3 } from "../math/mod.ts";
import { quantile } from "../metrics/statistics.ts";
import { type Observations, thinObservations } from "../observables/mod.ts";
import { MergedOrbits } from "../orbit/merged.ts";
import { isGlonass, type OrbitSource } from "../orbit/mod.ts";
import { singlePointPositions } from "../positioning/mod.ts";
import { covers, orbitSources } from "./orbit_sources.ts";

/** What `StudyData.skyOf` gives. Without orbits or a position, it has neither. */
export interface ReceiverSky {
  readonly observations: Observations;
  /** Each satellite's are the first that it has of broadcast records, precise orbits and almanacs. */
  readonly orbits?: OrbitSource;
  /** The same without almanacs, which are too coarse for ranges. */
  readonly rangingOrbits?: OrbitSource;
  readonly site?: Site;
}

/** A header further than this (m) from the receiver's own solutions is wrong. */
const HEADER_ERROR = 30;

/** The median of about twenty single-point positions. */
function roughPosition(observations: Observations, orbits: OrbitSource): Vec3 | undefined {
  const { epochs } = observations, step = Math.max(1, epochs.at(-1).since(epochs.at(0)) / 20);
  try {
    const { positions } = singlePointPositions(thinObservations(observations, step), orbits, {
      frequencies: "single",
    });
    const [x, y, z] = [0, 1, 2].map((axis) => quantile(positions.map((one) => one?.[axis]), 0.5));
    return Number.isNaN(x) ? undefined : [x, y, z];
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
  }
}

export function receiverSky(given: Observations, files: readonly GnssFile[]): ReceiverSky {
  const { epochs, station: { approximatePosition: header, marker } } = given;
  const middle = epochs.at(epochs.length >> 1), date = middle.date();
  const channels = ephemeridesOf(files).filter(isGlonass)
    .map(({ sat, channel }): [string, number] => [sat, channel]);
  const observations = {
    ...given,
    glonassChannels: new Map([...channels, ...given.glonassChannels]),
  };

  const sources = orbitSources(files, date);
  const merged = (...kinds: string[]) => {
    const sourceOf = new Map<string, OrbitSource>();
    const times = epochs.filter((_, k) => k % Math.ceil(epochs.length / 48) === 0);
    for (const one of kinds.flatMap((kind) => sources.filter((one) => one.kind === kind))) {
      if (one.kind === "almanac" && !covers(one, date)) continue;
      // A constellation comes from one source, so that none revives what another calls unhealthy.
      const taken = new Set([...sourceOf.keys()].map((sat) => sat[0]));
      const lacking = one.sats.filter((sat) =>
        !taken.has(sat[0]) && given.sats.some((s) => s[0] === sat[0])
      );
      if (lacking.length === 0) continue;
      const { sats, columns: { x } } = one.orbits.states(times, lacking);
      sats.filter((_, s) =>
        x.subarray(s * times.length, (s + 1) * times.length).some(Number.isFinite)
      )
        .forEach((sat) => sourceOf.set(sat, one.orbits));
    }
    const [only, ...others] = new Set(sourceOf.values());
    return others.length > 0 ? new MergedOrbits(sourceOf) : only as OrbitSource | undefined;
  };
  const rangingOrbits = merged("broadcast", "precise"),
    orbits = merged("broadcast", "precise", "almanac");
  const solved = rangingOrbits && roughPosition(given, rangingOrbits);
  const apart = header && solved ? distance(header, solved) : 0;
  if (apart > HEADER_ERROR) {
    warn(
      `The header of ${marker || "a receiver"} is ${
        Math.round(apart)
      } m from where its ranges put ` +
        "it, so they are believed.",
    );
  }
  const position = apart > HEADER_ERROR ? solved : header ?? solved;
  return orbits && position
    ? { observations, orbits, rangingOrbits, site: new Site(position) }
    : { observations };
}
