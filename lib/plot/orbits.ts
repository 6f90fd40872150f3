import { described, UsageError } from "../errors/errors.ts";
import { localAxes, toInertial, WGS84 } from "../frames/mod.ts";
import { radians, scale, toAxes, type Vec3 } from "../math/mod.ts";
import { States } from "../orbit/mod.ts";
import { Plot } from "../packages/mod.ts";
import { type Chart, chart, type ChartOptions } from "./chart.ts";
import { pathNames } from "./labels.ts";
import { PATH_LINE, pathEnds, satellitePaths } from "./paths.ts";

/** The options of `orbits3d`. */
export interface OrbitViewOptions extends ChartOptions {
  /** Default: `earth-fixed`. */
  frame?: "earth-fixed" | "inertial";
  /** The latitude and longitude, in that frame, from above which the orbits are seen. */
  viewDeg?: readonly [number, number];
}

/** Orbits around the Earth in an orthographic projection, to scale. */
export function orbits3d(states: States, options: OrbitViewOptions = {}): Chart {
  if (!(states instanceof States)) {
    throw new UsageError(`orbits3d draws orbits.states(epochs), not ${described(states)}.`);
  }
  const { frame = "earth-fixed", viewDeg = [20, 35] } = options;
  const view = localAxes({ latitude: radians(viewDeg[0]), longitude: radians(viewDeg[1]) });
  const earth = WGS84.a / 1e6;
  const project = (position: Vec3) => toAxes(view, scale(position, 1e-6));
  const points = satellitePaths(states.table(), (row) => {
    const { length } = states.epochs, k = row % length;
    const state = states.at(states.sats[Math.floor(row / length)], k);
    if (!state) return null;
    const [x, y, towardViewer] = project(
      (frame === "inertial" ? toInertial(state, states.epochs.at(k)) : state).position,
    );
    return towardViewer < 0 && Math.hypot(x, y) < earth ? null : [x, y];
  });
  const reach = 1.12 * Math.max(...points.map(({ x, y }) => Math.hypot(x, y) || earth));
  const disc = Array.from(
    { length: 61 },
    (_, k) => [Math.cos, Math.sin].map((f) => earth * f(k * Math.PI / 30)),
  );
  const tips = ([[1, 0, 0], [0, 1, 0], [0, 0, 1]] as const).map((axis) =>
    project(scale(axis, 0.97e6 * reach))
  );
  const axis = { domain: [-reach, reach], label: "1000 km", ticks: 7 };
  return chart({
    ...{
      width: 520,
      height: 520,
      marginLeft: 44,
      marginRight: 20,
      marginTop: 24,
      marginBottom: 40,
      x: axis,
      y: axis,
    },
    title: "Orbits",
    subtitle: `${frame === "inertial" ? "Inertial" : "Earth-fixed"} frame, seen from ${
      viewDeg[0]
    }° above the equator`,
    ...options,
    marks: [
      Plot.line(disc, { fill: "currentColor", fillOpacity: 0.25 }),
      Plot.link(tips, {
        x1: 0,
        y1: 0,
        x2: "0",
        y2: "1",
        strokeOpacity: 0.5,
        strokeDasharray: "3 3",
      }),
      Plot.line(points, { ...PATH_LINE, strokeWidth: states.sats.length > 8 ? 0.6 : 1.3 }),
      Plot.text(tips, {
        x: "0",
        y: "1",
        text: [..."XYZ"],
        fontSize: 13,
        fill: "currentColor",
        stroke: "var(--plot-background)",
      }),
      states.sats.length <= 8 ? pathNames(pathEnds(points)) : null,
      ...options.marks ?? [],
    ],
  });
}
