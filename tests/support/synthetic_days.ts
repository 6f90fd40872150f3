import { AlmanacOrbits, grid, gzip, Time, writeSp3, writeYuma } from "../../lib/mod.ts";
import { endless, REMONDI, tabulate } from "./orbits.ts";

/** Synthetic almanac entries for a few satellites, applicable on the first day of the week of `date`. */
export function almanacEntries(date, count = 3) {
  const week = Time.parse(date).week() % 1024;
  return Array.from(
    { length: count },
    (_, k) => ({ ...REMONDI, sat: `G${String(k + 1).padStart(2, "0")}`, m0: k, week, toa: 61_440 }),
  );
}

export const almanacText = (date, count) => writeYuma(almanacEntries(date, count));

/** A day of gzipped synthetic SP3: the almanac's orbits with the harmonic terms that it lacks. */
export function sp3Day(date, entries, otherSources = []) {
  const epochs = grid({ from: date, days: 1, step: 900 });
  const tables = entries.map(({ sat }) => {
    const orbit = {
      ...new AlmanacOrbits(entries).record(sat, date),
      message: "LNAV",
      crc: 300,
      cus: 1e-5,
      deltaN: 1e-11,
    };
    return tabulate(endless(orbit), epochs);
  }).concat(otherSources.map((source) => tabulate(source, epochs)));
  const column = (name) => Float64Array.from(tables.flatMap(({ columns }) => [...columns[name]]));
  const columns = Object.fromEntries(["x", "y", "z", "clock"].map((name) => [name, column(name)]));
  return gzip(
    writeSp3({
      name: date,
      epochs,
      sats: tables.flatMap(({ sats }) => sats),
      interval: 900,
      columns,
      comments: ["SYNTHETIC"],
    }),
  );
}

/** The files of a synthetic data folder: an almanac a week and an SP3 a day. */
export function syntheticDays(from, days, count) {
  const files = { "SYNTHETIC.md": "Synthetic.\n" };
  for (const day of grid({ from, days, step: 86_400 })) {
    files[`week${day.week()}.alm`] ??= almanacText(day.date(), count);
    files[`${day.date()}.sp3.gz`] = sp3Day(day.date(), almanacEntries(day.date(), count));
  }
  return files;
}
