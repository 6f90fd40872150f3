// The vertical profile of NeQuick G. As in its description, heights are in km, frequencies in MHz
// and densities in 10¹¹ electrons per m³.
import { degrees, radians } from "../../../math/mod.ts";

/** What is the same for every point of a ray. */
export interface SolarConditions {
  month: number;
  /** Universal time. */
  hour: number;
  /** The effective ionisation level Az, in solar flux units. */
  flux: number;
  sunspots: number;
  declination: number;
}

/** The F2 layer above a place. */
export interface F2Peak {
  foF2: number;
  m3000: number;
}

const E_HEIGHT = 120, E_BOTTOM_THICKNESS = 5, CHAPMAN_HEIGHT = 100;
const DENSITY_PER_MHZ2 = 0.124;
/** The solar zenith angle (degrees) at which day gives way to night. */
const DUSK = 86.23292796211615;
const NORTHERN_SEASON = [-1, -1, 0, 0, 1, 1, 1, 1, 0, 0, -1, -1];

/** The smoothed sunspot number that goes with a solar flux (ITU-R P.371). */
export function sunspotNumber(flux: number): number {
  return Math.sqrt(167_273 + (flux - 63.7) * 1123.6) - 408.99;
}

/** The topside's scale height from its first estimate, km. */
export function topsideScale(width: number): number {
  const x = (width - 150) / 100;
  return width / ((0.041163 * x - 0.183981) * x + 1.424472);
}

export function solarConditions(month: number, hour: number, flux: number): SolarConditions {
  const day = 30.5 * month - 15 + (18 - hour) / 24, anomaly = radians(0.9856 * day - 3.289);
  const longitude = anomaly +
    radians(1.916 * Math.sin(anomaly) + 0.02 * Math.sin(2 * anomaly) + 282.634);
  return {
    month,
    hour,
    flux,
    sunspots: sunspotNumber(flux),
    declination: Math.asin(0.39782 * Math.sin(longitude)),
  };
}

/** Electrons per m³ at a height (km) above a place (rad). */
export function profileDensity(
  sun: SolarConditions,
  latitude: number,
  longitude: number,
  { foF2, m3000 }: F2Peak,
  height: number,
): number {
  const foE = criticalE(sun, latitude, longitude), ratio = foF2 / foE, square = m3000 * m3000;
  const correction = 0.253 / (blend(ratio, 1.75, 20 * (ratio - 1.75)) - 1.215) - 0.012;
  const density = DENSITY_PER_MHZ2 * foF2 * foF2;
  const gradient = 0.01 * Math.exp(-3.467 + 0.857 * Math.log(foF2 * foF2) + 2.02 * Math.log(m3000));
  const f2: Layer = {
    amplitude: 4 * density,
    peak: 1490 * m3000 * Math.sqrt((0.0196 * square + 1) / (1.2967 * square - 1)) /
        (m3000 + correction) - 176,
    thickness: 0.385 * density / gradient,
  };
  return 1e11 * (height > f2.peak ? topside(sun, f2, height) : bottomside(f2, foE, foF2, height));
}

/** An Epstein layer. Its peak density is a quarter of its amplitude. */
interface Layer {
  amplitude: number;
  peak: number;
  thickness: number;
}

function boundedExp(x: number): number {
  return Math.exp(Math.max(-80, Math.min(80, x)));
}

/** `positive` where x is well above zero and `negative` well below, joined smoothly. */
function blend(positive: number, negative: number, x: number): number {
  const weight = boundedExp(x);
  return (positive * weight + negative) / (weight + 1);
}

function epstein(amplitude: number, x: number): number {
  const e = boundedExp(x);
  return amplitude * e / (1 + e) ** 2;
}

function criticalE(sun: SolarConditions, latitude: number, longitude: number): number {
  const hourAngle = radians(15 * sun.hour - 180) + longitude;
  const cosZenith = Math.sin(latitude) * Math.sin(sun.declination) +
    Math.cos(latitude) * Math.cos(sun.declination) * Math.cos(hourAngle);
  const zenith = degrees(Math.acos(Math.max(-1, Math.min(1, cosZenith))));
  const effective = blend(90 - 0.24 * boundedExp(20 - 0.2 * zenith), zenith, 12 * (zenith - DUSK));
  const season = NORTHERN_SEASON[sun.month - 1] * Math.tanh(0.15 * degrees(latitude));
  return Math.sqrt(
    (1.112 - 0.019 * season) ** 2 * Math.sqrt(sun.flux) * Math.cos(radians(effective)) ** 0.6 +
      0.49,
  );
}

/** The F1 layer exists by day, and stays below the F2 layer's frequency. */
function criticalF1(foE: number, foF2: number): number {
  const byDay = blend(1.4 * foE, 0, 1000 * (foE - 2));
  const aboveE = blend(0, byDay, 1000 * (foE - byDay));
  return blend(aboveE, 0.85 * aboveE, 60 * (0.85 * foF2 - aboveE));
}

/** The F1 and E layers as seen from `height`, sized so that the three sum to each peak's density. */
function lowerLayers(f2: Layer, foE: number, foF2: number, height: number): Layer[] {
  const foF1 = criticalF1(foE, foF2), peak = (E_HEIGHT + f2.peak) / 2;
  const f1Bottom = 0.5 * (peak - E_HEIGHT), f1Top = 0.3 * (f2.peak - peak);
  const eTop = Math.max(f1Bottom, 7);
  const f2At = (h: number): number => epstein(f2.amplitude, (h - f2.peak) / f2.thickness);
  const eDensity = DENSITY_PER_MHZ2 * foE * foE, f1Density = DENSITY_PER_MHZ2 * foF1 * foF1;
  const eLeft = eDensity - f2At(E_HEIGHT), f1Left = f1Density - f2At(peak);
  let f1 = 0, e = 4 * (foF1 < 0.5 ? eLeft : eDensity);
  for (let pass = 0; pass < 5 && foF1 >= 0.5; pass++) {
    f1 = 4 * (f1Left - epstein(e, (peak - E_HEIGHT) / eTop));
    f1 = blend(f1, 0.8 * f1Density, f1 - 0.8 * f1Density);
    e = 4 * (eLeft - epstein(f1, (E_HEIGHT - peak) / f1Bottom));
  }
  return [
    { amplitude: f1, peak, thickness: height > peak ? f1Top : f1Bottom },
    {
      amplitude: blend(e, 0.05, 60 * (e - 0.005)),
      peak: E_HEIGHT,
      thickness: height > E_HEIGHT ? eTop : E_BOTTOM_THICKNESS,
    },
  ];
}

function bottomside(f2: Layer, foE: number, foF2: number, height: number): number {
  const h = Math.max(height, CHAPMAN_HEIGHT);
  // The lower layers fade out near the F2 peak, so that they do not raise it.
  const fading = Math.exp(10 / (1 + Math.abs(h - f2.peak)));
  let sum = 0, slope = 0;
  for (const layer of [f2, ...lowerLayers(f2, foE, foF2, height)]) {
    const x = (h - layer.peak) / layer.thickness * (layer === f2 ? 1 : fading);
    if (Math.abs(x) > 25) continue;
    const density = epstein(layer.amplitude, x);
    sum += density;
    slope -= density * Math.tanh(x / 2) / layer.thickness;
  }
  if (height >= CHAPMAN_HEIGHT) return sum;
  const z = (height - CHAPMAN_HEIGHT) / 10;
  return sum * boundedExp(1 - (1 - 10 * slope / sum) * z - boundedExp(-z));
}

function topside({ month, sunspots }: SolarConditions, f2: Layer, height: number): number {
  const raw = month >= 4 && month <= 9
    ? 6.705 - 0.014 * sunspots - 0.008 * f2.peak
    : -7.77 + 0.097 * (f2.peak / f2.thickness) ** 2 + 0.153 * f2.amplitude / 4;
  const atLeastTwo = blend(raw, 2, raw - 2);
  const scale = topsideScale(blend(8, atLeastTwo, atLeastTwo - 8) * f2.thickness),
    above = height - f2.peak;
  const growth = 12.5 * above / (100 * scale + 0.125 * above);
  return epstein(f2.amplitude, above / (scale * (1 + growth)));
}
