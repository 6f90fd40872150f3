import { fileList, type OneOrMany } from "../errors/arguments.ts";
import { DataError, warn } from "../errors/mod.ts";
import { SatelliteMetadata, sortSats } from "../gnss/mod.ts";
import { listSats } from "../gnss/omissions.ts";
import { floorIndex } from "../math/mod.ts";
import { MergedOrbits } from "../orbit/merged.ts";
import {
  type AlmanacEntry,
  AlmanacOrbits,
  type BroadcastOptions,
  BroadcastOrbits,
  type Ephemeris,
  type GlonassAlmanac,
  GlonassAlmanacOrbits,
  type OrbitSource,
  OrbitsWithClocks,
  PreciseOrbits,
} from "../orbit/mod.ts";
import { choosePreciseFiles, clockedSeries, tabulatedSats } from "../orbit/precise/choice.ts";
import type { Time } from "../time/mod.ts";
import type { GlonassAlmanacFile } from "./almanac/iac.ts";
import type { FileInfo } from "./format.ts";
import type { ClockFile } from "./rinex/clock/file.ts";
import type { MetadataFile } from "./sinex/metadata.ts";
import type { Sp3File } from "./sp3/file.ts";

/** The ephemerides of every file that has `records`. */
export function ephemeridesOf(files: OneOrMany<FileInfo>): Ephemeris[] {
  const lists = fileList(files).map((file) => (file as { records?: Ephemeris[] }).records ?? []);
  return ([] as Ephemeris[]).concat(...lists);
}

/** The Keplerian almanacs of every file that has `entries`. */
export function almanacsOf(files: OneOrMany<FileInfo>): AlmanacEntry[] {
  return fileList(files).flatMap((file) => (file as { entries?: AlmanacEntry[] }).entries ?? []);
}

/** The GLONASS almanacs of every file that has them. */
export function glonassAlmanacsOf(files: OneOrMany<FileInfo>): GlonassAlmanac[] {
  return fileList(files).flatMap((file) =>
    (file as Partial<GlonassAlmanacFile>).glonassAlmanacs ?? []
  );
}

/** What the files say of which vehicle had which name: metadata files, and broadcast records. */
export function metadataOf(files: OneOrMany<FileInfo>): SatelliteMetadata {
  const sets = fileList(files).filter((file): file is MetadataFile =>
    file.format === "sinex-metadata"
  );
  return new SatelliteMetadata(sets, ephemeridesOf(files));
}

/** One kind of orbit, and the satellites for which it has any. */
interface Candidate {
  kind: string;
  source: OrbitSource;
  sats: readonly string[];
}

/** Series that have clock files, and then others for whole constellations that those lack. */
function preciseCandidates(files: readonly FileInfo[]): Candidate[] {
  const orbits = files.filter((file): file is Sp3File => file.format === "sp3");
  const clockFiles = files.filter((file): file is ClockFile => file.format === "rinex-clock");
  const candidates: Candidate[] = [],
    unused = new Set([...orbits, ...clockFiles].map(({ name }) => name));
  for (let left = sortSats(orbits.flatMap(tabulatedSats)); left.length > 0;) {
    const clocked = clockedSeries(orbits, clockFiles, { sats: left }).some(({ clocks }) =>
      clocks.length > 0
    );
    const { name, products, clocks } = choosePreciseFiles(orbits, clockFiles, {
      sats: left,
      clockFiles: clocked,
    });
    const sats = sortSats(products.flatMap(tabulatedSats)).filter((sat) => left.includes(sat));
    if (sats.length === 0) break;
    if (name.includes(" + ")) {
      warn(`Each constellation and day comes from the fullest series that has it: ${name}.`);
    }
    candidates.push({
      kind: candidates.length === 0 ? "precise orbits" : `precise orbits of ${name}`,
      source: clocked ? new OrbitsWithClocks(products, clocks) : new PreciseOrbits(products),
      sats,
    });
    for (const file of [...products, ...clocks]) unused.delete(file.name);
    left = left.filter((sat) => !sats.some((own) => own[0] === sat[0]));
  }
  if (unused.size > 0) {
    warn(
      orbits.length === 0
        ? `Clock files are used only with SP3 orbits, so ${clockFiles[0].name} was not.`
        : `Precise products of different series are not mixed, so these were not used: ${
          [...unused].join(", ")
        }.`,
    );
  }
  return candidates;
}

/**
 * The best orbits that the files give. Each satellite comes, at all times, from one kind: precise
 * orbits (one series for a constellation and day, with its clock files), else broadcast records,
 * else almanacs. Given several kinds, a warning says which satellites came from which.
 * @param options How broadcast records are chosen. Its `unhealthy` also holds for almanacs.
 *
 * @example
 * ```ts
 * const orbits = orbitsFrom(load("data/sample/synthetic-orbits-2025-04-07.sp3.gz"));
 * const { position } = orbits.at("G12", "2025-04-07T12:00:00")!;
 * console.log(position.map(Math.round).join(" ")); // -5149934 -14838163 21567384
 * display(orbits.states({ from: "2025-04-07", days: 1, step: 900 }, "G12,E"));
 * ```
 */
export function orbitsFrom(
  given: OneOrMany<FileInfo>,
  options: BroadcastOptions = {},
): OrbitSource {
  const files = fileList(given), { unhealthy } = Object(options);
  const whole = (kind: string, source: OrbitSource) => ({ kind, source, sats: source.sats });
  const candidates = [
    ...preciseCandidates(files),
    whole("broadcast records", new BroadcastOrbits(ephemeridesOf(files), options)),
    whole("almanacs", new AlmanacOrbits(almanacsOf(files), { unhealthy })),
    whole("almanacs", new GlonassAlmanacOrbits(glonassAlmanacsOf(files), { unhealthy })),
  ].filter(({ sats }) => sats.length > 0);
  if (candidates.length === 0) {
    throw new DataError(
      `There are no orbits in ${files.map(({ name }) => name).join(", ") || "an empty list"}. ` +
        "Give a navigation, SP3 or almanac file.",
    );
  }
  const sourceOf = new Map<string, OrbitSource>(), byKind = new Map<string, string[]>();
  for (const { kind, source, sats } of candidates) {
    const taken = sats.filter((sat) => !sourceOf.has(sat));
    for (const sat of taken) sourceOf.set(sat, source);
    byKind.set(kind, [...byKind.get(kind) ?? [], ...taken]);
  }
  if (byKind.size > 1) {
    const uses = [...byKind].map(([kind, sats]) => `${kind} for ${listSats(sats) || "none"}`);
    warn(`Each satellite comes from the best kind of file that has it: ${uses.join("; ")}.`);
  }
  return new Set(sourceOf.values()).size === 1 ? candidates[0].source : new MergedOrbits(sourceOf);
}

/** No built-in rule uses a record or an SP3 epoch farther from its time than this, s. */
const FARTHEST_REACH = 7 * 3600;

/** A test of whether the files could give any state in a span. Almanacs give one at all times. */
export function orbitCoverage(files: readonly FileInfo[]): (from: Time, to: Time) => boolean {
  if (almanacsOf(files).length + glonassAlmanacsOf(files).length > 0) return () => true;
  const products = files.filter((file): file is Sp3File => file.format === "sp3");
  const times = Float64Array.from(
    [
      ...ephemeridesOf(files).map(({ toe }) => toe),
      ...products.flatMap(({ epochs }) => [...epochs]),
    ],
    ({ seconds }) => seconds,
  ).sort();
  // An orbit is also interpolated between epochs, however far apart they are.
  const reach = products.reduce(
    (most, { epochs: { offsets } }) =>
      offsets.reduce(
        (widest, offset, k) => Math.max(widest, offset - (offsets[k - 1] ?? offset)),
        most,
      ),
    FARTHEST_REACH,
  );
  return (from, to) => times[floorIndex(times, to.seconds + reach)] >= from.seconds - reach;
}
