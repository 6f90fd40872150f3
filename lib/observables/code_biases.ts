import { DataError } from "../errors/mod.ts";
import type { Geodetic } from "../frames/mod.ts";
import { sortSats } from "../gnss/mod.ts";
import { NormalEquations } from "../math/estimation/normal_equations.ts";
import { wrapAngle } from "../math/mod.ts";
import { piercePoint, type RayAngles } from "../models/ionosphere/shell.ts";
import { SECONDS_PER_DAY, type Time } from "../time/mod.ts";

/** One value of `levelledSlantTec`, with where the satellite was. */
export interface SlantTecSample extends RayAngles {
  sat: string;
  time: Time;
  slantTecu: number;
}

/** What `separateCodeBiases` gives: the biases, and the ionosphere without them. */
export interface CodeBiasSeparation {
  /** By satellite: its bias plus the receiver's, second code less first, TECU. */
  biasesTecu: Map<string, number>;
  /** The content (TECU) straight above the receiver; NaN outside the data's span. */
  verticalTec(time: Time): number;
  /** Of the fit, mapped to the vertical. */
  rmsTecu: number;
}

/** Coefficients, with the index of the unknown of each. */
interface Row {
  indices: number[];
  values: number[];
}

/** Seconds between the model's nodes. */
const NODE_STEP = 7200;
/** At each node: the vertical content, and its slope and curvature towards the north. */
const TERMS = 3;
/** A weak tie between neighbouring nodes carries the model over gaps. */
const TIE_WEIGHT = 0.01;

/**
 * Separates the ionosphere from the code biases at one station. The content of a thin shell, fixed
 * to the Sun, grows as a ray slants, and a bias does not. It needs some hours of data. Sanz
 * Subirana et al. (2013), section 4.1.1.3.3.
 * Each bias includes the receiver's.
 */
export function separateCodeBiases(
  samples: readonly SlantTecSample[],
  receiver: Geodetic,
  shellHeight = 450e3,
): CodeBiasSeparation {
  const usable = samples.filter(({ slantTecu }) => Number.isFinite(slantTecu));
  if (usable.length === 0) throw new DataError("There is no slant electron content to separate.");
  const origin = usable[0].time, sats = sortSats(usable.map(({ sat }) => sat));
  const points = usable.map((sample) => {
    const { latitude, longitude, obliquity } = piercePoint(receiver, sample, shellHeight);
    const ahead = wrapAngle(longitude - receiver.longitude) / (2 * Math.PI) * SECONDS_PER_DAY;
    const place = (sample.time.since(origin) + ahead) / NODE_STEP;
    return { sample, obliquity, place, north: 10 * (latitude - receiver.latitude) };
  });
  const first = Math.floor(points.reduce((least, { place }) => Math.min(least, place), Infinity));
  const last = Math.floor(points.reduce((most, { place }) => Math.max(most, place), first)) + 1;
  const size = sats.length + TERMS * (last - first + 1);

  const shell = (place: number, north: number): Row => {
    const node = Math.floor(place), at = sats.length + TERMS * (node - first), late = place - node;
    const terms = [1, north, north * north];
    const values = [...terms.map((term) => term * (1 - late)), ...terms.map((term) => term * late)];
    return { indices: values.map((_, k) => at + k), values };
  };
  const equations = points.map(({ sample, obliquity, place, north }) => {
    const { indices, values } = shell(place, north);
    return {
      indices: [sats.indexOf(sample.sat), ...indices],
      values: [1 / obliquity, ...values],
      observed: sample.slantTecu / obliquity,
    };
  });

  const normal = new NormalEquations(size), tie = Math.sqrt(TIE_WEIGHT);
  for (const { values, observed, indices } of equations) normal.add(values, observed, indices);
  for (let k = sats.length; k + TERMS < size; k++) normal.add([tie, -tie], 0, [k, k + TERMS]);
  const state = normal.solve();
  if (!state) throw new DataError("The satellites move too little to tell biases from content.");
  const fitted = ({ indices, values }: Row): number =>
    values.reduce((sum, value, k) => sum + value * state[indices[k]], 0);
  const squares = equations.reduce((sum, row) => sum + (row.observed - fitted(row)) ** 2, 0);
  return {
    biasesTecu: new Map(sats.map((sat, k) => [sat, state[k]])),
    verticalTec(time) {
      const place = time.since(origin) / NODE_STEP;
      return place >= first && place < last ? fitted(shell(place, 0)) : NaN;
    },
    rmsTecu: Math.sqrt(squares / equations.length),
  };
}
