import { aitkenInterpolation, floorIndex, type Vec3 } from "../../math/mod.ts";
import { type Grid, Time, type TimeLike } from "../../time/mod.ts";

/** An object's Earth-fixed positions (m) at ascending epochs of any spacing. */
export interface TabulatedTrajectory {
  readonly epochs: Grid;
  readonly positions: readonly Vec3[];
}

/** A position (m) from the `points` nearest nodes (SVOEVP's ICD, 5.4); undefined outside the table. */
export function trajectoryPosition(
  { epochs: { origin, offsets }, positions }: TabulatedTrajectory,
  time: TimeLike,
  points = 10,
): Vec3 | undefined {
  const offset = Time.from(time).since(origin), count = Math.min(points, offsets.length);
  if (!(offset >= offsets[0] && offset <= offsets[offsets.length - 1])) return undefined;
  const centred = floorIndex(offsets, offset) + 1 - (count >> 1);
  const first = Math.max(0, Math.min(centred, offsets.length - count));
  const nodes = offsets.subarray(first, first + count),
    near = positions.slice(first, first + count);
  const [x, y, z] = [0, 1, 2]
    .map((axis) => aitkenInterpolation(nodes, near.map((position) => position[axis]), offset));
  return [x, y, z];
}
