import { add, type Axes, dot, fromAxes, modulo, scale, toAxes, type Vec3 } from "../../math/mod.ts";

/**
 * An antenna's calibration at one frequency.
 * A receiver's first two components are the reverse of ANTEX's north and east.
 */
export interface PhaseCentre {
  /** m. A satellite's is along its body axes; a receiver's is east, north and up. */
  readonly offset: Vec3;
  /**
   * What the pattern adds to the range (m), by the angle from the antenna's axis (nadir or zenith)
   * and the azimuth from the second axis (y or north) towards the first (x or east), rad.
   */
  variation?(fromAxis: number, azimuth: number): number;
}

/** A phase centre's position, from the centre of mass or the antenna's reference point (m). */
export function phaseCentrePosition(origin: Vec3, axes: Axes, offset: Vec3): Vec3 {
  return add(origin, fromAxes(axes, offset));
}

/**
 * What a receiver antenna's offset and pattern add to the range from its reference point (m).
 * @param axes East, north and up.
 * @param toSatellite Unit vector from the receiver.
 */
export function receiverAntennaRange(antenna: PhaseCentre, axes: Axes, toSatellite: Vec3): number {
  const ray = toAxes(axes, toSatellite), [x, y, z] = ray;
  const variation = antenna.variation?.(
    Math.atan2(Math.sqrt(x * x + y * y), z),
    modulo(Math.atan2(x, y), 2 * Math.PI),
  );
  return (variation ?? 0) - dot(antenna.offset, ray);
}

/**
 * What a satellite antenna's offset and pattern add to the range from the centre of mass (m).
 * @param toSatellite Unit vector from the receiver.
 */
export function satelliteAntennaRange(
  antenna: PhaseCentre,
  attitude: Axes,
  toSatellite: Vec3,
): number {
  return receiverAntennaRange(antenna, attitude, scale(toSatellite, -1));
}
