// Equation numbers are those of SVOEVP's ICD, draft 3.0 (NPK SPP, Moscow, 2010).
import { DataError } from "../../errors/mod.ts";
import { sortSats } from "../../gnss/mod.ts";
import { leastSquares, type Vec3 } from "../../math/mod.ts";
import { Time, type TimeLike } from "../../time/mod.ts";

/** What to add to one receiver's pseudoranges (m), as a KLB file holds it. */
export interface CodeCalibration {
  readonly receiver: string;
  /** The standard-accuracy code (СТ, C/A) or the high-accuracy one (ВТ, P). */
  readonly code: "standard" | "precise";
  readonly from: Time;
  readonly bySat: ReadonlyMap<string, number>;
  readonly byChannel: ReadonlyMap<number, number>;
}

/**
 * The correction (m) to add to a measured pseudorange: the satellite's own or, failing that, its
 * frequency channel's (ICD 5.3.6), from the latest table in force. Undefined if there is neither.
 */
export function codeCorrection(
  calibrations: readonly CodeCalibration[],
  wanted: Pick<CodeCalibration, "receiver" | "code"> & { time: TimeLike },
  sat: string,
  channel?: number,
): number | undefined {
  const time = Time.from(wanted.time);
  const tables = calibrations.filter(({ receiver, code, from }) =>
    receiver === wanted.receiver && code === wanted.code && time.since(from) >= 0
  ).sort((a, b) => b.from.since(a.from));
  return tables.find(({ bySat }) => bySat.has(sat))?.bySat.get(sat) ??
    tables.find(({ byChannel }) => byChannel.has(channel!))?.byChannel.get(channel!);
}

/** A measured pseudorange less its model, with the receiver's clock still in it. */
export interface CodeResidual {
  readonly sat: string;
  readonly channel: number;
  /** m. */
  readonly residual: number;
  readonly toSatellite: Vec3;
}

/** What `estimateCodeCalibration` gives. */
export interface CodeCalibrationFit extends Pick<CodeCalibration, "bySat" | "byChannel"> {
  /** What to add to the receiver's assumed position, m. */
  readonly shift: Vec3;
}

const meanOf = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

/**
 * Estimates the corrections together with the receiver's position and a clock for each epoch. They
 * sum to zero, as in the ICD's example; a channel's is the mean of its satellites'. The ICD gives
 * no estimator, and asks for two days of data.
 * @param epochs The residuals of each epoch. One with a single satellite says nothing.
 */
export function estimateCodeCalibration(
  epochs: readonly (readonly CodeResidual[])[],
): CodeCalibrationFit {
  const useful = epochs.filter((epoch) => epoch.length > 1), all = useful.flat();
  if (all.length === 0) throw new DataError("No epoch has two satellites to compare.");
  const sats = sortSats(all.map(({ sat }) => sat));
  // Taking each epoch's mean from both sides eliminates its clock.
  const blocks = useful.map((epoch) => {
    const rows = epoch.map((
      { sat, residual, toSatellite },
    ) => [
      residual,
      ...toSatellite.map((part) => -part),
      ...sats.map((one) => one === sat ? -1 : 0),
    ]);
    const means = rows[0].map((_, column) => meanOf(rows.map((row) => row[column])));
    const centred = rows.map((row) => row.map((value, column) => value - means[column]));
    return { design: centred.map((row) => row.slice(1)), observed: centred.map((row) => row[0]) };
  });
  const datum = { design: [[0, 0, 0, ...sats.map(() => 1)]], observed: [0] };
  const [x, y, z, ...corrections] = leastSquares(...blocks, datum).state;
  const bySat = new Map(sats.map((sat, s) => [sat, corrections[s]]));
  const channelOf = new Map(all.map(({ sat, channel }) => [sat, channel]));
  const byChannel = new Map(
    [...Map.groupBy(sats, (sat) => channelOf.get(sat)!)]
      .map(([channel, own]) => [channel, meanOf(own.map((sat) => bySat.get(sat)!))]),
  );
  return { bySat, byChannel, shift: [x, y, z] };
}
