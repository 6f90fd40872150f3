import { toInertial } from "../../frames/mod.ts";
import { radians } from "../../math/mod.ts";
import { Grid, type GridLike } from "../../time/mod.ts";
import type { GlonassAlmanac } from "../almanac/glonass.ts";
import { osculatingElements } from "../dynamics/elements.ts";
import type { OrbitSource } from "../source.ts";

/**
 * The GLONASS almanac that is read off an orbit at its first northward crossing of the equator
 * within `epochs`, with no clock. Null unless a second crossing follows, which gives the period.
 */
export function glonassAlmanacOf(
  source: OrbitSource,
  { sat, channel }: Pick<GlonassAlmanac, "sat" | "channel">,
  epochs: GridLike,
): GlonassAlmanac | null {
  const times = Grid.from(epochs), { z } = source.states(times, [sat]).columns;
  const [toe, next] = [...times].filter((_, k) => z[k] < 0 && z[k + 1] >= 0).map((time) => {
    for (let pass = 0; pass < 3; pass++) {
      const state = source.at(sat, time);
      if (state) time = time.plus(-state.position[2] / state.velocity[2]);
    }
    return time;
  });
  const state = next && source.at(sat, toe);
  if (!state) return null;
  const { inclination, e, perigee } = osculatingElements(toInertial(state, toe));
  return {
    ...{ sat, channel, health: 0, af0: 0, toe, e, omega: perigee },
    longitude: Math.atan2(state.position[1], state.position[0]),
    deltaI: inclination - radians(63),
    deltaT: next.since(toe) - 43_200,
    deltaTDot: 0,
  };
}
