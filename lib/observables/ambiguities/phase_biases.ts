import { DataError } from "../../errors/mod.ts";

/** An undifferenced float ambiguity, such as an arc's mean wide lane. */
export interface FloatAmbiguity {
  receiver: string;
  sat: string;
  cycles: number;
}

/** What `separatePhaseBiases` gives: each receiver's and satellite's fraction of a cycle. */
export interface PhaseBiases {
  /** Cycles in [−½, ½]. The first receiver's is zero, since only sums can be known. */
  receivers: Map<string, number>;
  sats: Map<string, number>;
  /** For each input: the integer that is left without both biases, and how far off it is. */
  integers: number[];
  residuals: number[];
}

/**
 * Splits the fractional parts of a network's ambiguities into a bias for each receiver and one for
 * each satellite, which makes the rest integer. Sanz Subirana et al. (2013), eq. 6.72–6.73.
 * The biases are taken as constant. `precisePointPositions` does not use them.
 */
export function separatePhaseBiases(ambiguities: readonly FloatAmbiguity[]): PhaseBiases {
  if (ambiguities.length === 0 || !ambiguities.every(({ cycles }) => Number.isFinite(cycles))) {
    throw new DataError("Phase biases need at least one ambiguity, and all must be finite.");
  }
  const datum = ambiguities[0].receiver;
  const biases = { receiver: new Map([[datum, 0]]), sat: new Map<string, number>() };
  const update = (own: "receiver" | "sat", other: "receiver" | "sat"): void => {
    const linked = ambiguities.filter((item) => biases[other].has(item[other]));
    for (const [name, items] of Map.groupBy(linked, (item) => item[own])) {
      if (own === "receiver" && name === datum) continue;
      const rests = items.map((item) => item.cycles - biases[other].get(item[other])!);
      biases[own].set(name, meanFraction(rests));
    }
  };
  // Each pass reaches one link further from the datum, and refines what is known.
  const receiverCount = new Set(ambiguities.map(({ receiver }) => receiver)).size;
  for (let pass = 0; pass < receiverCount + 20; pass++) {
    update("sat", "receiver");
    update("receiver", "sat");
  }
  const rests = ambiguities.map(({ receiver, sat, cycles }) => {
    if (!biases.receiver.has(receiver)) {
      throw new DataError(`No chain of common satellites links ${receiver} to ${datum}.`);
    }
    return cycles - biases.receiver.get(receiver)! - biases.sat.get(sat)!;
  });
  return {
    receivers: biases.receiver,
    sats: biases.sat,
    integers: rests.map((rest) => Math.round(rest) + 0),
    residuals: rests.map((rest) => rest - Math.round(rest)),
  };
}

/** The mean on a circle, where 0.49 and −0.49 are neighbours. */
function meanFraction(cycles: readonly number[]): number {
  const sum = (wave: (angle: number) => number): number =>
    cycles.reduce((total, value) => total + wave(2 * Math.PI * value), 0);
  return Math.atan2(sum(Math.sin), sum(Math.cos)) / (2 * Math.PI);
}
