// %% [markdown]
// # Orbitbook
//
// Satellite navigation, in notebooks that run in your browser. Learn an algorithm by changing it, or
// repeat a published study step by step, on real data or on your own files.

// %%
import {
  dilutionOfPrecision,
  draw,
  EARTH_RATE,
  explore,
  globe,
  md,
  radians,
  rotateX,
  rotateZ,
  Site,
} from "orbitbook";

explore({
  hours: { value: 0, min: 0, max: 12, play: 30, label: "Time (h)" },
  latitude: { value: 41, min: -90, max: 90, label: "The receiver's latitude (°)" },
  view: { value: { azimuthDeg: 50, elevationDeg: 20 }, label: "View" },
}, ({ hours, latitude, view }) => {
  const turn = EARTH_RATE * 3600 * hours, site = Site.fromDegrees(latitude, 2);
  const receiver = rotateZ(site.position, turn);

  // Like GPS: six circular orbits, tilted by 55°, which a satellite goes round twice a day.
  const planes = [0, 1, 2, 3, 4, 5];
  const at = (plane: number, angle: number) =>
    rotateZ(rotateX(rotateZ([26_560e3, 0, 0], angle), radians(55)), radians(60 * plane));
  const satellites = planes.flatMap((plane) =>
    [0, 90, 180, 270].map((slot) => at(plane, radians(slot + 15 * plane) + 2 * turn))
  ).map((position) => ({ position, ...site.lookAt(rotateZ(position, -turn)) }));
  const seen = satellites.filter(({ elevation }) => elevation > radians(10));
  const { pdop } = dilutionOfPrecision(seen);

  const marks = [
    ...planes.map((plane) => draw.curve((u) => at(plane, u), [0, 2 * Math.PI], { faint: true })),
    ...seen.map(({ position }) => draw.line([receiver, position], { color: "orange" })),
    ...satellites.map((one) =>
      draw.point(one.position, { shape: "satellite", color: seen.includes(one) ? "blue" : "grey" })
    ),
    draw.point(receiver, { color: "red" }),
  ];
  const title = "What a receiver sees of an idealised constellation";
  return [
    globe(view, { title, marks, rotation: turn, reach: 28e6, axes: false, height: 440 }),
    md`**${seen.length} of ${satellites.length} satellites** are more than 10° up.
    A metre of noise in each range gives **${pdop.toFixed(1)} m** in the position.`,
  ];
}, { fromData: false });

// %% [markdown]
// You can edit the figure's code here, as you can on every notebook's page. Nothing is uploaded.
