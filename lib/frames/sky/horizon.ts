import { UsageError } from "../../errors/mod.ts";
import { modulo } from "../../math/mod.ts";

/**
 * A horizon for `Site.sky`, from `azimuth:elevation` pairs in degrees, which are joined by straight
 * lines all the way round. Two pairs at one azimuth make the edge of a wall.
 * @param maskDeg The horizon is nowhere lower than this.
 *
 * @example
 * ```ts
 * const horizon = horizonProfile("0:0 90:40 180:0", 10);
 * console.log(horizon(45), horizon(270)); // 20 10
 * ```
 */
export function horizonProfile(text: string, maskDeg = 0): (azimuthDeg: number) => number {
  const points = text.replace(/\s*:\s*/g, ":").split(/[\s,;]+/).filter(Boolean).map((pair) => {
    const [azimuth, elevation] = /^([\d.]+):(-?[\d.]+)$/.exec(pair)?.slice(1).map(Number) ?? [];
    if (azimuth <= 360 && Math.abs(elevation) <= 90) return { azimuth, elevation };
    throw new UsageError(
      `"${pair}" is no point of a horizon. Write an azimuth (0 to 360°) and an elevation for each, ` +
        'as in "0:5 90:40 180:5".',
    );
  }).sort((a, b) => a.azimuth - b.azimuth);
  if (points.length === 0) return () => maskDeg;
  const [first, last] = [points[0], points.at(-1)!];
  const ring = [
    { ...last, azimuth: last.azimuth - 360 },
    ...points,
    { ...first, azimuth: first.azimuth + 360 },
  ];
  return (azimuthDeg) => {
    const at = modulo(azimuthDeg, 360), k = ring.findIndex(({ azimuth }) => azimuth > at);
    const from = ring[k - 1], to = ring[k];
    const share = (at - from.azimuth) / (to.azimuth - from.azimuth);
    return Math.max(maskDeg, from.elevation + share * (to.elevation - from.elevation));
  };
}
