import { described, UsageError } from "../../errors/errors.ts";
import { localAxes, WGS84 } from "../../frames/mod.ts";
import { degrees, distance, dot, norm, radians, subtract, toAxes } from "../../math/mod.ts";
import type { Vec3 } from "../../math/mod.ts";
import { d3Geo } from "../../packages/mod.ts";
import { checkedOptions } from "../arguments.ts";
import { type Chart, type ChartOptions, stack } from "../chart.ts";
import { PALETTE } from "../colors.ts";
import { landShapes } from "../maps.ts";
import { arrow } from "./parts.ts";
import { cartesian, extentOf, type Marks, onSheet, type Part, part, type Point } from "./sheet.ts";

/** The direction from which a scene is seen: the longitude and latitude below the viewer. */
export interface View {
  azimuthDeg: number;
  elevationDeg: number;
}

/** The options of `globe`. Lengths are in metres, unless `earth` gives the radius in another unit. */
export interface GlobeOptions extends Omit<ChartOptions, "x" | "y" | "marks"> {
  /** From the middle of the picture to its edge. Default: what the parts need. Give it if they move. */
  reach?: number;
  /** The point in the middle of the picture. Default: the Earth's centre. */
  centre?: Point;
  /** The Earth's radius, or false for a scene without it. */
  earth?: number | boolean;
  /** How far the Earth has turned about z (rad). */
  rotation?: number;
  /** The axes' names, or false for none. Default: X, Y and Z. */
  axes?: boolean | readonly string[];
  marks?: readonly Marks[];
}

let coarseLand: object | undefined;

/** Coasts with a point about every 2°, which are quick to draw and small to store. */
function coarsened(): object {
  const rings = landShapes().features[0].geometry.coordinates.map(([ring]: number[][][]) => {
    let last = ring[0];
    const kept = ring.filter((place) =>
      Math.hypot(place[0] - last[0], place[1] - last[1]) > 2 && (last = place)
    );
    return [[ring[0], ...kept, ring[0]]];
  });
  // An island cut down to a sliver may be wound the other way, and so cover all the rest.
  const coordinates = rings.filter((coordinates: number[][][]) =>
    coordinates[0].length > 4 && d3Geo.geoArea({ type: "Polygon", coordinates }) < 2 * Math.PI
  );
  return { type: "MultiPolygon", coordinates };
}

function earthPart(radius: number, view: View, rotation: number): Part {
  return part([], (sheet) => {
    const pixels = radius * sheet.zoom;
    const projection = d3Geo.geoOrthographic().scale(pixels).translate(sheet.pixel([0, 0, 0]))
      .rotate([degrees(rotation) - view.azimuthDeg, -view.elevationDeg]);
    const path = (shape: object, paint: string) =>
      `<path d="${d3Geo.geoPath(projection).digits(1)(shape) ?? ""}" ${paint}/>`;
    const grid = d3Geo.geoGraticule().step([30, 30]).precision(10)();
    return path({ type: "Sphere" }, `fill="${PALETTE[5]}" fill-opacity="0.16"`) +
      path(coarseLand ??= coarsened(), 'fill="currentColor" fill-opacity="0.16"') +
      path(grid, 'stroke="currentColor" stroke-opacity="0.14" stroke-width="0.7"') +
      path({ type: "Sphere" }, 'stroke="currentColor" stroke-opacity="0.55"');
  });
}

/**
 * A scene in space with the Earth and its axes, to scale and without perspective. Its parts take
 * points [x, y, z] in metres, and are dotted where the Earth hides them.
 *
 * @example
 * ```ts
 * const at = (u: number) => rotateX(rotateZ([26_560e3, 0, 0], u), radians(55));
 * display(globe({ azimuthDeg: 30, elevationDeg: 20 }, {
 *   title: "A GPS orbit",
 *   marks: [
 *     draw.curve(at, [0, 2 * Math.PI], { color: "blue" }),
 *     draw.point(at(1), { shape: "satellite", label: "G05" }),
 *   ],
 * })); // [chart: A GPS orbit]
 * ```
 */
export function globe(view: View, options: GlobeOptions = {}): Chart {
  if (!Number.isFinite(view?.azimuthDeg + view?.elevationDeg)) {
    throw new UsageError(
      `globe takes a view { azimuthDeg, elevationDeg } first, not ${described(view)}.`,
    );
  }
  const own = ["reach", "centre", "earth", "rotation", "axes"];
  const { reach: given, centre = [0, 0, 0], earth = true, rotation = 0, axes = true, ...rest } =
    checkedOptions("globe", options, own);
  const radius = earth === true ? WGS84.a : Number(earth), middle = cartesian(centre);
  const reach = given ?? (extentOf(rest.marks).reduce(
    (most, position) => Math.max(most, 1.12 * distance(position, middle)),
    1.45 * radius,
  ) || 1);
  if (!(reach > 0 && reach < Infinity)) {
    throw new UsageError(`A globe's reach is a length above zero, not ${described(reach)}.`);
  }
  const eye = localAxes({
    latitude: radians(view.elevationDeg),
    longitude: radians(view.azimuthDeg),
  });
  // The margin keeps places on the ellipsoid, whose poles lie within the sphere, in view.
  const hides = (position: Vec3) =>
    Math.hypot(dot(eye[0], position), dot(eye[1], position)) < radius &&
    (dot(eye[2], position) < 0 || norm(position) < 0.995 * radius);
  const arrows = (axes === true ? [..."XYZ"] : axes || []).map((label, k) =>
    arrow([0, 0, 0], [0, 0, 0].with(k, 0.9 * reach), { label, tip: true, width: 1, color: "grey" })
  );
  const side = rest.width ?? rest.height ?? 480, { width = side, height = side } = rest;
  const axis = (pixels: number) => ({
    domain: [-reach, reach].map((end) => end * (pixels - 16) / (Math.min(width, height) - 16)),
    axis: null,
  });
  return stack([{
    ...{ ...rest, width, height, marginLeft: 8, marginRight: 8, marginTop: 8, marginBottom: 8 },
    ...{ x: axis(width), y: axis(height) },
    marks: onSheet([radius > 0 && earthPart(radius, view, rotation), arrows, rest.marks], {
      project: (position) => toAxes(eye, subtract(position, middle)),
      hides,
    }),
  }], true);
}
