// Equation numbers are those of SVOEVP's ICD, draft 3.0 (NPK SPP, Moscow, 2010).
import type { Conditions } from "./inputs.ts";

const { abs, atan, cos, exp, hypot, PI, sin, sqrt, tan } = Math;

// The capital letters are the ICD's own, so that each line can be read against its equation.

/** The height of the F2 peak, km (eq. 5.26–5.29). */
export function peakHeight(conditions: Conditions): number {
  const { magneticLatitude: mlat, localTime, month, r, declination } = conditions;
  return 240 + 10 * cos(mlat) * cos(PI * (month / 3 - 1.5)) +
    r * (75 + 83 * cos(mlat) * sin(mlat) * sin(declination)) +
    30 * cos(localTime - 4.5 * abs(mlat) - PI);
}

/** The density of the F2 peak, 10¹¹ m⁻³ (eq. 5.31–5.61). */
export function peakDensity(conditions: Conditions): number {
  const { magneticLatitude: mlat, localTime: slt, month, r, declination: dec } = conditions;
  const { magneticLongitude, repairs } = conditions;
  const sinM = sin(mlat), cosM = cos(mlat), year = month * PI / 6;
  const evening = cos(slt + PI / 4), night = cos(slt - 0.873);
  const season = 0.5 - cos(2 * year) + cos(year);

  const K = 0.9 + 0.32 * sin(dec) * sinM;
  const L = 1 + sinM * sin(dec) * (repairs.includes("5.34") ? evening ** 2 : evening);
  const D = K * L * exp(-1.1 * (night + 1));

  const M = 1 + cosM ** 8 * cos(abs(mlat) - 0.2618) ** 12 * (1 - 0.2 * r + 0.6 * sqrt(r)) *
      exp(0.25 * (1 - night));
  const N = 1 + 0.05 * season + (repairs.includes("5.37") ? 0 : 0.95 * cos(year));
  const E = (1 - 0.4 * cosM ** 10) * (1 + 0.6 * cosM ** 10 * evening ** 2) * M * N;

  const O = 1 + (repairs.includes("5.39") ? 0.05 : 0.5) * r * cos(year) * sinM ** 3;
  const P = 1 - 0.15 * exp(-hypot(12 * mlat + 4 * PI / 3, month / 2 - 3));
  const F = exp(3 * cos(mlat * (sin(slt) - 1) / 2)) * (1.2 - 0.5 * cosM ** 2) * O * P;

  const growth = 1 + r + (0.204 + 0.03 * r) * r ** 2;
  const G = r < 1.1 ? growth : 2.39 + 1.53 * sinM ** 2 * (growth - 2.39);
  const H = 1 + 0.1 * cosM ** 3 * cos(2 * (magneticLongitude - 7 * PI / 18));

  const nearDip40 = exp(-18 * (abs(atan(2 * tan(mlat))) - 4 * PI / 18) ** 2);
  const june = 0.5 * (1 + r) * (1 - cosM) * exp(-0.33 * (month - 6) ** 2);
  const R = 1 + 0.15 * (repairs.includes("5.44") ? nearDip40 : 1) - june * nearDip40;
  const I = (1 + 0.03 * season) * R;

  const S = 0.2 * (1 - sin(abs(mlat) - 0.5236)) * (1 + 0.6 * cos(PI / 3 * (month - 4))) *
    cos(PI / 6 * (month - 1));
  const V = 1 - cos(slt) <= 0.0001
    ? 0
    : cos(mlat + dec) ** 3 * (0.15 + 0.3 * abs(sinM)) * (1 - cos(slt)) ** 0.25;
  const fromCrest = abs((repairs.includes("5.47") ? abs(mlat) : mlat) - PI / 9);
  const T = (0.13 - 0.06 * sin(fromCrest)) * cos(PI / 3 * (month - 4.5)) - V;
  const X = 1 + 0.085 * (cos(PI / 6 * (month / 2 - 1)) ** 3 * cos(mlat - PI / 6) +
        cos(mlat + PI / 4) * cos(PI / 6 * (month / 2 - 4)) ** 2);
  const Y = 1.3 + (0.139 * (1 + cos(mlat - PI / 4)) + 0.0517 * r) * r ** 2;
  const Z = cos(mlat + dec * cos(slt)) - cosM;
  const U = 0.7 * (X + 0.1778 * r ** 2 / G * cos(PI / 3 * (month - 4.3))) * exp(-Y * Z);
  const J = (S + T) / G + U;

  return 0.66 * D * E * F * G * H * I * J;
}
