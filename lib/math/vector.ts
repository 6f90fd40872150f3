import { refuse } from "../errors/arguments.ts";

/** A vector in space. A position is Earth-fixed x, y and z in metres, unless it is said otherwise. */
export type Vec3 = readonly [number, number, number];

/** Three orthogonal unit vectors: the rows of a rotation into the frame that they span. */
export type Axes = readonly [Vec3, Vec3, Vec3];

/** Called only once a component has come out as NaN, so that right arguments cost nothing. */
function checkVectors(...given: unknown[]): void {
  for (const one of given) {
    if (typeof one === "object" && one && "length" in one) continue;
    refuse("A vector [x, y, z]", one, Object(one).position ? "Give its .position." : "");
  }
}

/** The vector a + b. */
export function add(a: Vec3, b: Vec3): Vec3 {
  const x = a?.[0] + b?.[0];
  if (x !== x) checkVectors(a, b);
  return [x, a[1] + b[1], a[2] + b[2]];
}

/** The vector a − b. */
export function subtract(a: Vec3, b: Vec3): Vec3 {
  const x = a?.[0] - b?.[0];
  if (x !== x) checkVectors(a, b);
  return [x, a[1] - b[1], a[2] - b[2]];
}

/** A vector times a number. */
export function scale(a: Vec3, factor: number): Vec3 {
  const x = a?.[0] * factor;
  if (x !== x) checkVectors(a);
  return [x, a[1] * factor, a[2] * factor];
}

/** The scalar product a · b. */
export function dot(a: Vec3, b: Vec3): number {
  const x = a?.[0] * b?.[0];
  if (x !== x) checkVectors(a, b);
  return x + a[1] * b[1] + a[2] * b[2];
}

/** The vector product a × b. */
export function cross(a: Vec3, b: Vec3): Vec3 {
  const x = a?.[1] * b?.[2] - a?.[2] * b?.[1];
  if (x !== x) checkVectors(a, b);
  return [x, a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** A vector's length. */
export function norm(a: Vec3): number {
  return Math.sqrt(dot(a, a));
}

/** The vector of length 1 in the same direction. */
export function unit(a: Vec3): Vec3 {
  return scale(a, 1 / norm(a));
}

/**
 * The length of a − b.
 *
 * @example
 * ```ts
 * console.log(distance([1, 2, 3], [4, 6, 3])); // 5
 * ```
 */
export function distance(a: Vec3, b: Vec3): number {
  return norm(subtract(a, b));
}

/** The components of `a` along each of the axes. */
export function toAxes(axes: Axes, a: Vec3): Vec3 {
  return [dot(axes[0], a), dot(axes[1], a), dot(axes[2], a)];
}

/** The vector that has these components along the axes. */
export function fromAxes(axes: Axes, components: Vec3): Vec3 {
  return add(
    add(scale(axes[0], components[0]), scale(axes[1], components[1])),
    scale(axes[2], components[2]),
  );
}

/** Turns the vector (not the frame) anticlockwise about x by `angle` rad. */
export function rotateX([x, y, z]: Vec3, angle: number): Vec3 {
  const sin = Math.sin(angle), cos = Math.cos(angle);
  return [x, cos * y - sin * z, sin * y + cos * z];
}

/** Turns the vector (not the frame) anticlockwise about y by `angle` rad. */
export function rotateY([x, y, z]: Vec3, angle: number): Vec3 {
  const sin = Math.sin(angle), cos = Math.cos(angle);
  return [cos * x + sin * z, y, cos * z - sin * x];
}

/** Turns the vector (not the frame) anticlockwise about z by `angle` rad. */
export function rotateZ([x, y, z]: Vec3, angle: number): Vec3 {
  const sin = Math.sin(angle), cos = Math.cos(angle);
  return [cos * x - sin * y, sin * x + cos * y, z];
}
