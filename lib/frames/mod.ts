/** Ellipsoids, local and celestial frames, the Sun and the Moon. @module */
export {
  equationOfTime,
  tcbMinusTdb,
  tcgMinusTt,
  tdbMinusTt,
  ut1MinusUt0,
  ut1MinusUt1r,
  ut2MinusUt1,
} from "./astronomical_time.ts";
export {
  apparentSiderealTime,
  ARCSECOND,
  celestialToEarthMatrix,
  type EarthAttitude,
  equationOfEquinoxes,
  fromCelestial,
  meanObliquity,
  type Nutation,
  nutation,
  nutationMatrix,
  polarMotionMatrix,
  precessionAngles,
  precessionMatrix,
  toCelestial,
} from "./celestial.ts";
export * from "./datum/mod.ts";
export {
  CGCS2000,
  type Ellipsoid,
  fromGeodetic,
  type Geodetic,
  GRS80,
  type Place,
  PZ90,
  toGeodetic,
  WGS84,
} from "./geodetic.ts";
export {
  inertialVelocity,
  meanSiderealTime,
  type Motion,
  orbitAxes,
  toEarthFixed,
  toInertial,
} from "./inertial.ts";
export { localAxes, type LookAngles, Site } from "./local.ts";
export * from "./pz90.ts";
export * from "./stations.ts";
export type { DopOptions } from "./sky/dop.ts";
export { horizonProfile } from "./sky/horizon.ts";
export type { Sky, SkyOptions, SkyPoint } from "./sky/sky.ts";
export * from "./sun_moon.ts";
