import { DataError } from "../../errors/mod.ts";
import {
  almanacsOf,
  ephemeridesOf,
  type FormatName,
  formatTitle,
  type GnssFile,
  identify,
  read,
} from "../../formats/mod.ts";
import { almanacTime } from "../../orbit/mod.ts";
import { broadcastDates } from "../../orbit/precise/series.ts";
import { SECONDS_PER_DAY, Time } from "../../time/mod.ts";
import { DownloadError } from "../download.ts";
import { CATALOGUE, type ProductKind } from "./catalogue.ts";

/** An almanac's time of applicability lies some days from the day that it is filed under, s. */
const ALMANAC_REACH = 7 * SECONDS_PER_DAY;
/** The least share of a file's epochs that lie on its day. A three-day arc has a third. */
const DAILY_SHARE = 0.25;

const median = (times: Time[]): Time | undefined =>
  times.toSorted((a, b) => a.since(b))[times.length >> 1];

/** The date that a file is of, if it is not of `day`. A file that states no time suits any day. */
function otherDate(file: GnssFile, day: Time): string | undefined {
  // A weekly solution reaches some hours into the weeks beside it.
  const noon = day.plus(SECONDS_PER_DAY / 2);
  const misses = ({ from, until }: { from?: Time; until?: Time }) =>
    (from?.since(noon) ?? -1) >= 0 || (until?.since(noon) ?? 1) <= 0;
  switch (file.format) {
    case "yuma":
    case "sem": {
      const toa = median(almanacsOf([file]).map((entry) => almanacTime(entry, day)));
      return toa && Math.abs(toa.since(day)) > ALMANAC_REACH ? toa.date() : undefined;
    }
    case "rinex-nav": {
      const dates = broadcastDates(ephemeridesOf([file]));
      return dates.includes(day.date()) ? undefined : dates[0];
    }
    case "sp3":
    case "rinex-clock":
    case "rinex-obs":
    case "ionex": {
      const times = [...file.epochs], date = day.date();
      const inside = times.filter((time) => time.date() === date).length;
      return inside >= DAILY_SHARE * times.length ? undefined : median(times)?.date();
    }
    case "erp":
      return file.epochs.some((mjd) => Math.floor(mjd) === day.mjd())
        ? undefined
        : Time.fromMjd(file.epochs[0]).date();
    case "dcb":
    case "bias-sinex":
      return file.biases.every(misses) ? file.biases[0]?.from?.date() : undefined;
    case "sinex":
      return misses({ from: file.start, until: file.end }) ? file.start?.date() : undefined;
  }
}

/** Gives a reader's complaint as the cause of a failed download. */
function judge(check: () => void): void {
  try {
    check();
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    throw new DownloadError(error.message.split(/\.(?: |$)/)[0]);
  }
}

function requireFormat(format: FormatName, kind: ProductKind): void {
  const formats: readonly FormatName[] = CATALOGUE[kind].formats;
  if (!formats.includes(format)) {
    throw new DataError(`the answer holds ${formatTitle(format)} data`);
  }
}

/** Refuses the first bytes of a login page, or of a file of another kind. */
export function checkOpening(bytes: Uint8Array, kind: ProductKind): void {
  judge(() => requireFormat(identify(bytes, "the answer"), kind));
}

/** Refuses those too, a truncated file and another day's, so that none is cached. */
export function checkAnswer(bytes: Uint8Array, kind: ProductKind, day: Time): void {
  judge(() => {
    const file = read(bytes, "the answer");
    requireFormat(file.format, kind);
    if (file.warnings.some((warning) => warning.includes("truncated"))) {
      throw new DataError("the answer is truncated");
    }
    const date = otherDate(file, day);
    if (date) throw new DataError(`the answer is another day's file, of ${date}`);
  });
}
