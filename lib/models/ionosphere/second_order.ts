import { centuriesSinceJ2000 } from "../../frames/inertial.ts";
import { fromGeodetic, type Site } from "../../frames/mod.ts";
import { SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { dot, norm, scale, subtract, unit, type Vec3 } from "../../math/mod.ts";
import type { Time } from "../../time/mod.ts";
import { TECU } from "./refraction.ts";
import { piercePoint } from "./shell.ts";

const REFERENCE_RADIUS = 6_371_200, SHELL_HEIGHT = 450e3;

/**
 * The geomagnetic field (T, Earth-fixed) as a tilted dipole: degree 1 of IGRF-13, with its drift.
 * A dipole is poor over the South Atlantic.
 */
export function dipoleField(position: Vec3, time: Time): Vec3 {
  const years = 100 * centuriesSinceJ2000(time.mjd()) - 20;
  // g11, h11 and g10, nT.
  const moment: Vec3 = [-1450.9 + 7.4 * years, 4652.5 - 25.9 * years, -29_404.8 + 5.7 * years];
  const radial = unit(position);
  return scale(
    subtract(scale(radial, 3 * dot(moment, radial)), moment),
    1e-9 * (REFERENCE_RADIUS / norm(position)) ** 3,
  );
}

/**
 * What the second-order ionosphere adds to a code and to a phase (m), with the field taken at the
 * pierce point. Sanz Subirana et al. (2013), eq. 5.42–5.43.
 * @param field A better geomagnetic model than the dipole, if there is one.
 */
export function secondOrderIonosphere(
  slantTecu: number,
  frequency: number,
  receiver: Site,
  satellite: Vec3,
  time: Time,
  field: (position: Vec3, time: Time) => Vec3 = dipoleField,
): { code: number; phase: number } {
  const pierce = piercePoint(receiver.geodetic, receiver.lookAt(satellite), SHELL_HEIGHT);
  const alongRay = dot(
    field(fromGeodetic({ ...pierce, height: SHELL_HEIGHT }), time),
    unit(subtract(receiver.position, satellite)),
  );
  const code = 7527 * SPEED_OF_LIGHT * alongRay * slantTecu * TECU / frequency ** 3;
  return { code, phase: -code / 2 };
}
