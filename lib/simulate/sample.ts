import {
  writeAntex,
  writeIonex,
  writeRinexClock,
  writeRinexNavigation,
  writeRinexObservations,
  writeSp3,
  writeYuma,
} from "../formats/mod.ts";
import { selectSats } from "../gnss/mod.ts";
import { PreciseOrbits } from "../orbit/mod.ts";
import { grid, SECONDS_PER_DAY, systemTimeScale, Time } from "../time/mod.ts";
import { almanacEntry, broadcastRecords } from "./control_segment.ts";
import { contentMaps, fittedKlobuchar } from "./ionosphere.ts";
import { observe } from "./receiver.ts";
import { CLOCK_STEP, SpaceSegment } from "./space_segment.ts";
import { SAMPLE_STATIONS, type SampleStation, syntheticAntennas, TRACKED } from "./stations.ts";

const SEED = 2025;
const START = Time.parse("2025-04-07");
const DAYS = 3;
const ORBIT_STEP = 900;
/** 78 × 4096 s of the week: late on the third day, as far ahead as real almanacs are dated. */
const TOA = 319_488;
/** When the receivers record: four hours around local noon of the first day. */
const SESSION = grid({ from: START.plus(10 * 3600), step: 30, count: 480 });

const NOTICE = "SYNTHETIC DATA made by Orbitbook. Nothing here was measured.";

function dayOfOrbits(space: SpaceSegment, day: Time) {
  return space.product(grid({ from: day, days: 1, step: ORBIT_STEP }), ORBIT_STEP);
}

function orbitText(space: SpaceSegment, day: Time): string {
  return writeSp3({
    ...dayOfOrbits(space, day),
    ...{ frame: "SYNTH", agency: "SYNT", orbitType: "EXT" },
    comments: [NOTICE, "Integrated orbits of the centres of mass, with simulated clocks."],
  });
}

function almanacText(space: SpaceSegment, system: "G" | "C"): string {
  const scale = systemTimeScale(system), toa = Time.fromWeek(START.week(scale), TOA, scale);
  const entries = selectSats(space.orbits.sats, system).map((sat) => almanacEntry(space, sat, toa))
    .map((entry) => system === "G" ? { ...entry, week: entry.week % 1024 } : entry);
  // YUMA has no comments, but readers pass over the banner of each record.
  return writeYuma(entries).replaceAll(/(PRN-\d+) \*+/g, "$1 (synthetic) ****");
}

function navigationText(space: SpaceSegment): string {
  return writeRinexNavigation({
    records: broadcastRecords(space),
    ionosphere: [{ system: "G", model: "klobuchar", coefficients: fittedKlobuchar(START) }],
    leapSeconds: Time.parse(START.date(), "UTC").since(START),
    comments: [NOTICE],
  });
}

function clockText(space: SpaceSegment): string {
  const [from, to] = [SESSION.at(0).plus(-CLOCK_STEP), SESSION.at(-1).plus(CLOCK_STEP)];
  const epochs = grid({ from, to, step: CLOCK_STEP });
  const sats = selectSats(space.orbits.sats, Object.keys(TRACKED));
  // Whole picoseconds, as in SP3. More digits would only make the file larger.
  const clock = space.clockColumn(epochs, sats).map((offset) => Math.round(offset * 1e12) / 1e12);
  const header = { agency: "SYN", frame: "SYNTH", comments: [NOTICE] };
  return writeRinexClock({ epochs, sats, columns: { clock }, ...header });
}

function ionosphereText(): string {
  const epochs = grid({ from: Time.parse(START.date(), "UTC"), step: 7200, count: 13 });
  return writeIonex({ ...contentMaps(epochs), comments: [NOTICE] });
}

function observationText(space: SpaceSegment, station: SampleStation): string {
  const orbits = new PreciseOrbits([dayOfOrbits(space, START)]);
  return writeRinexObservations({
    ...observe(space, orbits, station, SESSION),
    interval: SESSION.offsets[1],
    comments: [NOTICE, "The approximate position is not the true one."],
  });
}

/**
 * The name and text of each file of the synthetic sample. Every run gives the same text.
 *
 * Satellites start near the slots of Walker patterns, and are integrated under every force of
 * `ForceModel`, with polar motion and UT1 − UTC at zero. Clocks have white and random-walk
 * frequency noise. The precise files hold this truth, rounded.
 *
 * No error is added to broadcast records and almanacs. At each upload a simulated control segment
 * takes the true state and clock, and predicts. It does not know sunlight's two sideways terms, and
 * takes the clock's rate from the last day. Records are fitted to that prediction and rounded to
 * their messages' fields. They describe the antenna, and each clock refers to its message's
 * signals.
 *
 * Observations have light time, Earth rotation, Shapiro delay, solid tide, antenna offsets, a
 * free-running receiver clock, a first-order ionosphere on a thin shell (to which the Klobuchar
 * coefficients are fitted), Saastamoinen's troposphere with a wet swing, code and phase biases,
 * wind-up, one reflection from level ground, and noise that grows towards the 5° mask.
 *
 * The broadcast orbits come out better than real ones, but for GPS's along the track. There are no
 * manoeuvres, ill health, gaps, cycle slips, antenna patterns, ocean loading or pole tide, and
 * attitude is nominal. A test holds the files' bytes, so run `deno task sample` after changing a
 * model or a writer.
 */
export function* sampleFiles(): Generator<[name: string, text: string]> {
  const space = new SpaceSegment(START, DAYS, SEED), date = START.date();
  for (const day of grid({ from: START, days: DAYS, step: SECONDS_PER_DAY })) {
    yield [`synthetic-orbits-${day.date()}.sp3`, orbitText(space, day)];
  }
  yield ["synthetic-almanac-gps.alm", almanacText(space, "G")];
  yield ["synthetic-almanac-beidou.alm", almanacText(space, "C")];
  yield [`synthetic-navigation-${date}.rnx`, navigationText(space)];
  yield [`synthetic-clocks-${date}.clk`, clockText(space)];
  yield [`synthetic-ionosphere-${date}.inx`, ionosphereText()];
  const antennas = syntheticAntennas(space.orbits.sats);
  yield ["synthetic-antennas.atx", writeAntex({ antennas, comments: [NOTICE] })];
  for (const station of SAMPLE_STATIONS) {
    const name = `synthetic-observations-${station.marker.toLowerCase()}-${date}.rnx`;
    yield [name, observationText(space, station)];
  }
}
