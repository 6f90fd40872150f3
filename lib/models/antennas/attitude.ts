import { type Motion, orbitAxes, WGS84 } from "../../frames/mod.ts";
import { type Axes, cross, dot, norm, scale, subtract, unit, type Vec3 } from "../../math/mod.ts";
import type { OrbitSource } from "../../orbit/mod.ts";
import type { Time } from "../../time/mod.ts";

/**
 * Body axes of a yaw-steering satellite, in the IGS convention: z to the Earth, y along the solar
 * panels, x on the sunlit side. Sanz Subirana et al. (2013), eq. 5.76–5.78.
 * The yaw manoeuvres of noon and midnight are not modelled.
 */
export function nominalAttitude(satellite: Vec3, sun: Vec3): Axes {
  const z = unit(scale(satellite, -1)), panels = cross(z, subtract(sun, satellite));
  // With the Sun exactly on the z axis, any yaw will do.
  const y = unit(norm(panels) > 0 ? panels : cross(z, z[0] || z[1] ? [0, 0, 1] : [1, 0, 0]));
  return [cross(y, z), y, z];
}

/** Body axes with x along the track, as geostationary satellites fly. */
export function orbitNormalAttitude(motion: Motion): Axes {
  const [radial, alongTrack, crossTrack] = orbitAxes(motion);
  return [alongTrack, scale(crossTrack, -1), scale(radial, -1)];
}

/** The Sun's elevation β (rad) above the orbit's plane. Eclipses and fast yaw turns need it small. */
export function sunElevationOverOrbit(motion: Motion, sun: Vec3): number {
  return Math.asin(dot(orbitAxes(motion)[2], unit(sun)));
}

/** Whether a satellite is in the Earth's shadow, taken as a cylinder. Sanz Subirana et al., eq. 5.14. */
export function inEclipse(satellite: Vec3, sun: Vec3): boolean {
  const sunward = dot(satellite, sun) / norm(sun);
  return sunward < 0 && dot(satellite, satellite) - sunward * sunward < WGS84.a ** 2;
}

/**
 * Whether a satellite is in shadow or left it within `recovery` seconds, so that its yaw may not be
 * nominal. It looks back each minute.
 */
export function recentlyEclipsed(
  source: Pick<OrbitSource, "at">,
  sat: string,
  time: Time,
  sunAt: (time: Time) => Vec3,
  recovery = 1800,
): boolean {
  for (let ago = 0; ago <= recovery; ago += 60) {
    const then = time.plus(-ago), state = source.at(sat, then);
    if (state && inEclipse(state.position, sunAt(then))) return true;
  }
  return false;
}
