/** An angle in degrees as radians. */
export function radians(angleDeg: number): number {
  return angleDeg * (Math.PI / 180);
}

/**
 * An angle in radians as degrees.
 *
 * @example
 * ```ts
 * console.log(degrees(Math.PI / 2), radians(180) === Math.PI); // 90 true
 * ```
 */
export function degrees(angle: number): number {
  return angle * (180 / Math.PI);
}

/** The remainder with the sign of the divisor, unlike `%`. */
export function modulo(value: number, divisor: number): number {
  return value - divisor * Math.floor(value / divisor);
}

/** The same direction in [−π, π). */
export function wrapAngle(angle: number): number {
  return modulo(angle + Math.PI, 2 * Math.PI) - Math.PI;
}
