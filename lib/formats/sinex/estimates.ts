import type { Vec3 } from "../../math/mod.ts";
import type { PostSeismicTerm, StationSolution } from "../../models/mod.ts";
import type { Time } from "../../time/mod.ts";
import { DamagedRecord, type Lines } from "../text/lines.ts";
import { numberIn, sinexTime } from "../text/fields.ts";
import { SECONDS_PER_YEAR } from "../../time/calendar.ts";

/** One line of SOLUTION/ESTIMATE, in the file's own unit. */
export interface SinexEstimate {
  /** Such as `STAX`, `XPO` or `SATA_Z`. */
  readonly type: string;
  readonly code: string;
  readonly point: string;
  readonly solution: string;
  readonly epoch?: Time;
  readonly unit: string;
  readonly value: number;
  readonly sigma: number;
}

export function readEstimate(lines: Lines): SinexEstimate {
  const [value, sigma] = lines.field(46, 60).split(/\s+/);
  if (sigma === undefined || (lines.unterminated && lines.length < 80)) {
    throw new DamagedRecord("the estimate is cut short");
  }
  return {
    type: lines.field(7, 6),
    code: lines.field(14, 4).toUpperCase(),
    point: lines.field(19, 2),
    solution: lines.field(22, 4),
    epoch: sinexTime(lines.field(27, 12)),
    unit: lines.field(40, 4),
    value: numberIn(value),
    // Fortran fills a field with stars when a sigma overflows it.
    sigma: /^\*+$/.test(sigma) ? Infinity : numberIn(sigma),
  };
}

/** The solutions that have all three coordinates. `spans` is keyed by "code point solution". */
export function stationsOf(
  estimates: readonly SinexEstimate[],
  domes: ReadonlyMap<string, string>,
  spans: ReadonlyMap<string, { from?: Time; until?: Time }>,
  lines: Lines,
): StationSolution[] {
  const groups = Map.groupBy(
    estimates.filter(({ type }) => /^(STA|VEL)[XYZ]$/.test(type)),
    ({ code, point, solution }) => `${code} ${point} ${solution}`,
  );
  return [...groups].flatMap(([key, group]) => {
    // A kinematic or daily series repeats one solution number at many epochs.
    const positions = group.filter(({ type }) => type.startsWith("STA"));
    const rates = ["VELX", "VELY", "VELZ"].map((type) => group.find((e) => e.type === type));
    const [vx, vy, vz] = rates.map((rate) => (rate?.value ?? NaN) / SECONDS_PER_YEAR);
    const velocity: Vec3 | undefined = Number.isNaN(vx + vy + vz) ? undefined : [vx, vy, vz];
    return [...Map.groupBy(positions, ({ epoch }) => epoch?.seconds).values()].flatMap((axes) => {
      const [x, y, z] = ["STAX", "STAY", "STAZ"].map((type) => axes.find((e) => e.type === type));
      if (!x?.epoch || !y || !z) {
        lines.warn(`${axes[0].code} lacks a coordinate or its epoch; skipped the station`);
        return [];
      }
      const { code, point, solution, epoch } = x;
      return [{
        ...{ code, solution, epoch, velocity, ...spans.get(key) },
        domes: domes.get(`${code} ${point}`) ?? "",
        position: [x.value, y.value, z.value] as const,
        sigma: [x.sigma, y.sigma, z.sigma] as const,
      }];
    });
  });
}

/** The ITRF lists each amplitude (m) just before its relaxation time (years). */
export function postSeismicOf(
  estimates: readonly SinexEstimate[],
  lines: Lines,
): PostSeismicTerm[] {
  return estimates.flatMap(({ type, code, epoch, value }, k) => {
    const [, shape, axis] = /^A(EXP|LOG)_([ENUH])$/.exec(type) ?? [], next = estimates[k + 1];
    if (!shape) return [];
    if (!epoch || next?.type !== `T${shape}_${axis}` || next.code !== code || next.value <= 0) {
      lines.warn(`${type} of ${code} has no relaxation time; skipped the term`);
      return [];
    }
    const along = (letters: string) => letters.includes(axis) ? value : 0;
    return [{
      code,
      earthquake: epoch,
      shape: shape === "EXP" ? "exponential" : "logarithmic",
      amplitude: [along("E"), along("N"), along("UH")],
      relaxation: next.value * SECONDS_PER_YEAR,
    }];
  });
}
