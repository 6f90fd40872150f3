import { type Place, Site } from "../frames/mod.ts";
import { type SatSelection, selectSats } from "../gnss/mod.ts";
import { radians, type Vec3 } from "../math/mod.ts";
import type { OrbitSource } from "../orbit/mod.ts";
import type { SlantTecSample } from "./code_biases.ts";
import { levelledSlantTec } from "./levelling.ts";
import type { Observations } from "./observations.ts";
import { allCarrierSeries } from "./series.ts";
import { phaseArcs } from "./slips/arcs.ts";

/** Shorter arcs leave too much of the code's noise in their level. */
const SHORTEST_ARC = 20;

/**
 * A station's levelled slant electron content every `step` seconds, with where each satellite was:
 * what `separateCodeBiases` takes. Only satellites with two frequencies and an orbit give any.
 */
export function slantTecSamples(
  observations: Observations,
  orbits: Pick<OrbitSource, "at">,
  place: Place,
  { sats, maskDeg = 15, step = 300 }: { sats?: SatSelection; maskDeg?: number; step?: number } = {},
): (SlantTecSample & { position: Vec3 })[] {
  const site = Site.from(place);
  const { series } = allCarrierSeries(observations, { sats: selectSats(observations.sats, sats) });
  return series.flatMap((one) => {
    const { sat, epochs } = one, slot = (k: number) => Math.floor(epochs.offsets[k] / step);
    return Array.from(levelledSlantTec(one, phaseArcs(one), SHORTEST_ARC)).flatMap(
      (slantTecu, k) => {
        if (Number.isNaN(slantTecu) || slot(k) === slot(k - 1)) return [];
        const time = epochs.at(k), position = orbits.at(sat, time)?.position;
        if (!position) return [];
        const { azimuth, elevation } = site.lookAt(position);
        return elevation >= radians(maskDeg)
          ? { sat, time, slantTecu, position, azimuth, elevation }
          : [];
      },
    );
  });
}
