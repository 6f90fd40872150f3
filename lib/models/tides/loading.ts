import { fromGeodetic, type Geodetic } from "../../frames/mod.ts";
import { distance } from "../../math/mod.ts";
import type { LoadingHarmonics } from "./ocean.ts";
import { stationCode } from "../../gnss/station_code.ts";

/** One station's record in a BLQ file, as `oceanLoading` takes it. */
export interface LoadingSite extends LoadingHarmonics {
  readonly name: string;
  /** Where it was computed for, if the file says. */
  readonly place?: Omit<Geodetic, "height">;
}

/** m. The IGS lets stations within this distance share coefficients. */
const SAME_LOADING = 10_000;

/**
 * A station's ocean-loading coefficients: by its name, else by its first four characters, else,
 * if `place` is given, those of the nearest site within 10 km. Undefined if there are none.
 */
export function loadingOf(
  sets: readonly { readonly sites: readonly LoadingSite[] }[],
  station: string,
  place?: Omit<Geodetic, "height">,
): LoadingSite | undefined {
  const sites = sets.flatMap((set) => set.sites), wanted = station.trim().toUpperCase();
  const onGround = (point: Omit<Geodetic, "height">) => fromGeodetic({ ...point, height: 0 });
  const range = (site: LoadingSite) =>
    place && site.place ? distance(onGround(place), onGround(site.place)) : NaN;
  return sites.find(({ name }) => name.toUpperCase() === wanted) ??
    // Four letters are not unique in the world, so a site known to be elsewhere is passed over.
    sites.find((site) =>
      stationCode(site.name) === stationCode(wanted) && !(range(site) > 10 * SAME_LOADING)
    ) ??
    sites.filter((site) => range(site) <= SAME_LOADING).sort((a, b) => range(a) - range(b))[0];
}
