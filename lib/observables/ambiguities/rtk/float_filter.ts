// The rover's position with real-valued ambiguities. It works on differences between the receivers,
// with a free clock for each group of signals, which is the same as differencing satellites too.
import { Site } from "../../../frames/mod.ts";
import { SPEED_OF_LIGHT } from "../../../gnss/mod.ts";
import { SequentialFilter, SparseRow } from "../../../math/estimation/sequential_filter.ts";
import { add, distance, norm, subtract, unit, type Vec3 } from "../../../math/mod.ts";
import { atReception } from "../../../models/signal/emission.ts";
import { saastamoinenDelay } from "../../../models/troposphere/slant.ts";
import type { Time } from "../../../time/mod.ts";
import type { SharedSighting, SignalDifference } from "./shared_signals.ts";

/** A sighting with its elevation at the base, rad. */
export type Sighting = SharedSighting & { elevation: number };

/** The unknown constant of one phase's difference between the receivers. */
export interface Ambiguity {
  sat: string;
  group: string;
  wavelength: number;
  /** Its place among the unknowns, where it is in metres. */
  index: number;
}

/** One epoch's estimate, which holds until the filter's next. The first three unknowns move `antenna`. */
export interface FloatSolution {
  antenna: Vec3;
  /** Those of the highest satellite come first. */
  ambiguities: Ambiguity[];
  value(index: number): number;
  covariance(i: number, j: number): number;
}

/** One signal of one satellite, at the position about which the equations are linear. */
interface Link {
  key: string;
  sighting: Sighting;
  signal: SignalDifference;
  /** The unknown of its satellite's ionosphere. */
  ionosphere: number;
  direction: Vec3;
  modelled: number;
  /** Its variance over that of one receiver at the zenith. */
  weakness: number;
}

/** The most satellites that an epoch takes. */
export const MOST_SATELLITES = 20;
/** The vertical ionosphere at 1575.42 MHz differs between two places by about this share of their distance. */
const IONOSPHERE_GRADIENT = 1.5e-6;
/** Variances (m²) that say "unknown" and still leave the arithmetic enough digits. */
const FREE = 1e8, FREE_PHASE = 1e3;
/** Multipath takes about this long to change (s), so closer epochs tell the ambiguities nothing new. */
const MEMORY_STEP = 20;
/** Lets an ambiguity follow what is not modelled, m²/s. */
const WANDER = 1e-7;
/** A standardised residual beyond this is a faulty code, or a slip. */
const OUTLIER = 4.5;
/** Unlike receivers and antennas differ in strength by up to this much, dB. More is an obstacle. */
const USUAL_FADING = 6;
/** Two bands that move apart by more (m) have slipped. One cycle on both L1 and L2 makes 5.4 cm. */
const BAND_STEP = 0.035;
const MOST_PASSES = 12;

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[values.length >> 1];
}

function pathLength(emitter: Vec3, site: Site, time: Time): number {
  return distance(atReception(emitter, site.position), site.position) +
    saastamoinenDelay(site.geodetic, time, Math.max(0.03, site.lookAt(emitter).elevation));
}

/** The rover is free to move between epochs. Only the ambiguities are remembered. */
export class FloatFilter {
  readonly #filter = new SequentialFilter(3 + 16 * MOST_SATELLITES);
  readonly #held = new Map<string, { index: number; signal: SignalDifference }>();
  /** The unknowns of this epoch alone, by name. */
  readonly #passing = new Map<string, number>();
  /** Rows are costly to make, so each epoch uses those of the last again. */
  readonly #rows: SparseRow[] = [];
  #rowsTaken = 0;
  #antenna: Vec3;
  #last?: Time;
  #remembered?: Time;

  constructor(readonly base: Site, readonly codeSigma: number, readonly phaseSigma: number) {
    this.#antenna = base.position;
    for (let axis = 0; axis < 3; axis++) this.#filter.allocate();
  }

  /** Gives the epoch's solution to `use`. Null if the codes settle on no position. */
  solve<T>(time: Time, sightings: Sighting[], use: (solution: FloatSolution) => T): T | null {
    const filter = this.#filter;
    for (const index of this.#passing.values()) filter.release(index);
    this.#passing.clear();
    this.#rowsTaken = 0;
    const found = this.#fitCodes(time, sightings);
    if (!found) {
      this.#antenna = this.base.position;
      return null;
    }
    const links = found.links.filter(({ signal }) => !Number.isNaN(signal.phase));
    this.#carryOver(time, links);

    for (let pass = 1;; pass++) {
      const phases = this.#phaseRows(links);
      filter.begin();
      for (const row of [...found.codes, ...phases]) filter.update(row);
      const misfits = phases.map((row) => Math.abs(filter.standardisedResidual(row)));
      const worst = Math.max(...misfits);
      if (worst <= OUTLIER || pass > MOST_PASSES) break;
      filter.undo();
      const slipped = pass < MOST_PASSES ? [links[misfits.indexOf(worst)]] : links;
      for (const { key } of slipped) this.#forget(key);
    }
    const { state, correction } = filter;
    const answer = use({
      antenna: this.#antenna,
      ambiguities: links.map(({ key, sighting: { sat }, signal: { group, frequency } }) => (
        { sat, group, wavelength: SPEED_OF_LIGHT / frequency, index: this.#held.get(key)!.index }
      )),
      value: (index) => state[index] + correction[index],
      covariance: (i, j) => filter.covariance(i, j),
    });
    if (this.#remembered && time.since(this.#remembered) < MEMORY_STEP) filter.undo();
    else {
      filter.commit();
      this.#remembered = time;
    }
    return answer;
  }

  /** Keeps the ambiguities of phases that are still there, and show no slip by a flag or between bands. */
  #carryOver(time: Time, links: Link[]): void {
    const sound = new Set<string>();
    for (const own of Map.groupBy(links, ({ sighting }) => sighting).values()) {
      const kept = own.filter(({ key, signal }) => this.#held.get(key)?.signal.arc === signal.arc);
      const steps = kept.map(({ key, signal }) => signal.phase - this.#held.get(key)!.signal.phase);
      if (Math.max(...steps) - Math.min(...steps) > BAND_STEP) continue;
      for (const { key, signal } of kept) {
        const held = this.#held.get(key)!;
        this.#filter.diffuse(held.index, WANDER * time.since(this.#last!));
        held.signal = signal;
        sound.add(key);
      }
    }
    for (const key of this.#held.keys()) if (!sound.has(key)) this.#forget(key);
    this.#last = time;
  }

  /** Makes the next epoch stand alone. */
  forgetAll(): void {
    this.#remembered = undefined;
    for (const key of this.#held.keys()) this.#forget(key);
  }

  #forget(key: string): void {
    this.#filter.release(this.#held.get(key)!.index);
    this.#held.delete(key);
  }

  /** An unknown of this epoch alone, started afresh at zero. */
  #unknown(name: string, variance: number): number {
    const index = this.#passing.get(name) ?? this.#filter.allocate();
    this.#passing.set(name, index);
    this.#filter.reset(index, 0, variance);
    return index;
  }

  #links(time: Time, sightings: Sighting[]): Link[] {
    const rover = new Site(this.#antenna), length = distance(this.#antenna, this.base.position);
    for (let axis = 0; axis < 3; axis++) this.#filter.reset(axis, 0, FREE);
    return sightings.flatMap((sighting) => {
      const { sat, emitters: [here, there], elevation, fading } = sighting;
      // The obliquity of a shell 350 km up.
      const slant = 1 / (1 - (0.948 * Math.cos(elevation)) ** 2);
      const common = {
        sighting,
        ionosphere: this.#unknown(sat, slant * (IONOSPHERE_GRADIENT * length) ** 2),
        direction: unit(subtract(here, rover.position)),
        modelled: pathLength(here, rover, time) - pathLength(there, this.base, time),
        weakness: (1 + 1 / Math.max(0.05, Math.sin(elevation)) ** 2) *
          10 ** (Math.max(0, fading - USUAL_FADING) / 10),
      };
      return sighting.signals.map((signal) => ({
        key: `${sat} ${signal.group}`,
        signal,
        ...common,
      }));
    });
  }

  /** @param sign Of the ionosphere, which delays a code and advances a phase. */
  #row(link: Link, clock: number, sign: number, sigma: number, innovation: number): SparseRow {
    const row = this.#rows[this.#rowsTaken++] ??= new SparseRow();
    row.length = 0;
    link.direction.forEach((part, axis) => row.push(axis, -part));
    row.push(link.ionosphere, sign * (1575.42e6 / link.signal.frequency) ** 2);
    row.push(clock, 1);
    row.innovation = innovation;
    row.variance = link.weakness * sigma ** 2;
    return row;
  }

  /** Moves the antenna to where the codes put it, drops faulty ones, and learns how noisy the rest are. */
  #fitCodes(time: Time, sightings: Sighting[]): { links: Link[]; codes: SparseRow[] } | undefined {
    const filter = this.#filter, faulty = new Set<string>();
    let links = this.#links(time, sightings), sigma = this.codeSigma;
    for (let pass = 0; pass < 3 * MOST_PASSES; pass++) {
      const sound = [
        ...Map.groupBy(links.filter(({ key }) => !faulty.has(key)), (one) => one.signal.group),
      ];
      const codes = sound.flatMap(([group, own]) => {
        const misfits = own.map(({ signal, modelled }) => signal.code - modelled);
        const clock = this.#unknown(`code ${group}`, FREE), centre = median([...misfits]);
        return own.map((link, k) => this.#row(link, clock, 1, sigma, misfits[k] - centre));
      });
      filter.begin();
      for (const row of codes) filter.update(row);
      const [x, y, z] = filter.correction, step: Vec3 = [x, y, z];
      const misfits = codes.map((row) => Math.abs(filter.standardisedResidual(row)));
      const spread = filter.covariance(0, 0) + filter.covariance(1, 1) + filter.covariance(2, 2);
      filter.undo();
      if (!(norm(step) < 1e7 && spread < 1e6)) return undefined;
      const scale = 1.48 * median(misfits.filter(Boolean)), worst = Math.max(...misfits);
      if (norm(step) > 2) {
        this.#antenna = add(this.#antenna, step);
        links = this.#links(time, sightings);
      } else if (worst > OUTLIER * Math.max(1, scale || 0)) {
        faulty.add(sound.flatMap(([, own]) => own)[misfits.indexOf(worst)].key);
      } else if (scale > 1.3) sigma *= scale;
      else return { links, codes };
    }
  }

  /** The phases' rows, in the links' order. A phase without an ambiguity gets a new one. */
  #phaseRows(links: Link[]): SparseRow[] {
    const filter = this.#filter, clocks = new Map<string, { index: number; centre: number }>();
    const misfit = ({ key, signal, modelled }: Link) =>
      signal.phase - modelled - filter.state[this.#held.get(key)!.index];
    for (const [group, own] of Map.groupBy(links, ({ signal }) => signal.group)) {
      const centre = median(own.filter(({ key }) => this.#held.has(key)).map(misfit)) ?? 0;
      clocks.set(group, { index: this.#unknown(`phase ${group}`, FREE_PHASE), centre });
    }
    return links.map((link) => {
      const { key, signal, modelled } = link, clock = clocks.get(signal.group)!;
      if (!this.#held.has(key)) {
        this.#held.set(key, { index: filter.allocate(), signal });
        filter.reset(
          this.#held.get(key)!.index,
          signal.phase - modelled - clock.centre,
          FREE_PHASE,
        );
      }
      const row = this.#row(link, clock.index, -1, this.phaseSigma, misfit(link) - clock.centre);
      row.push(this.#held.get(key)!.index, 1);
      return row;
    });
  }
}
