// %% [markdown]
// # Lesson 3b: When two surveys disagree
//
// Nobody can visit the Earth's centre, or see its axes. In practice a **reference frame** is a list of
// stations and the coordinates agreed for them, and each system has its own. *How do we carry a position from
// one frame to another?*
//
// The lesson follows sections 3.1.2.2 and 3.1.3 of Sanz Subirana et al. (2013).

// %%
import {
  add,
  applyHelmert,
  check,
  cross,
  display,
  draw,
  drawing,
  estimateHelmert,
  exercise,
  explore,
  type Helmert,
  leastSquares,
  md,
  PZ90_TO_WGS84,
  radians,
  Random,
  rotateX,
  rotateY,
  rotateZ,
  scale,
  Site,
  subtract,
  type Vec3,
} from "orbitbook";

// %% [markdown]
// ## Turning the axes
//
// Leave the point in the drawing where it is, and turn the axes under it. Its coordinates change all the same.

// %%
explore({
  point: { value: [2, 1.5], label: "Point" },
  angleDeg: { value: 20, min: -180, max: 180, label: "Turn the axes by (°)" },
}, ({ point, angleDeg }) => {
  const angle = radians(angleDeg), [x, y] = rotateZ([point[0], point[1], 0], -angle), O = [0, 0];
  const turned = (x: number, y: number) => rotateZ([x, y, 0], angle).slice(0, 2);
  const marks = [
    draw.arrow(O, [3, 0], { faint: true, tip: true, label: "x" }),
    draw.arrow(O, [0, 3], { faint: true, tip: true, label: "y" }),
    draw.arrow(O, turned(3, 0), { color: "blue", tip: true, label: "x′" }),
    draw.arrow(O, turned(0, 3), { color: "blue", tip: true, label: "y′" }),
    draw.angle(O, [1, 0], turned(1, 0), { color: "blue", label: "θ", radius: 60 }),
    draw.line([turned(x, 0), point, turned(0, y)], { color: "blue", dashed: true }),
    draw.point(point, { color: "red" }),
  ];
  return [
    drawing({ title: "One point, two sets of axes", x: [-4.5, 4.5], y: [-3.4, 3.4], marks }),
    md`On the turned axes it is at **(${x.toFixed(2)}, ${y.toFixed(2)})**.`,
  ];
});

// %% [markdown]
// The new axes point along $(\cos\theta, \sin\theta)$ and $(-\sin\theta, \cos\theta)$, and a coordinate is a dot
// product with its axis:
//
// $$ x' = x\cos\theta + y\sin\theta, \qquad y' = -x\sin\theta + y\cos\theta, \qquad z' = z $$
//
// This turn about the third axis is written $\mathbf R_3(\theta)$. For $\mathbf R_1$ and $\mathbf R_2$, move the
// letters on: $x \to y \to z \to x$. Turning the *axes* by $\theta$ gives the same numbers as turning the *point*
// by $-\theta$. The library's `rotateZ` turns the point, hence the minus signs in the check. Mixing the two up is the
// classic error of this subject.

// %%
function turnAxes(axis: 1 | 2 | 3, angle: number, point: Vec3): Vec3 {
  const i = axis % 3, j = (axis + 1) % 3; // The two coordinates that change.
  const turned: [number, number, number] = [...point];
  turned[i] = point[i] * Math.cos(angle) + point[j] * Math.sin(angle);
  turned[j] = -point[i] * Math.sin(angle) + point[j] * Math.cos(angle);
  return turned;
}
const r: Vec3 = [1, 2, 3];
check(
  "Each rotation",
  [turnAxes(1, 0.4, r), turnAxes(2, 0.4, r), turnAxes(3, 0.4, r)],
  [rotateX(r, -0.4), rotateY(r, -0.4), rotateZ(r, -0.4)],
  1e-12,
);

// %% [markdown]
// **Exercise 1.** A point is at (3, 4, 0). The axes are turned by 30° about $z$. What is its new $x$?

// %%
exercise({
  name: "Exercise 1",
  answer: null,
  expected: rotateZ([3, 4, 0], radians(-30))[0],
  tolerance: 0.02,
  hint: "Does the x axis swing toward the point, or away from it?",
  mistakes: [{
    answer: rotateZ([3, 4, 0], radians(30))[0],
    why: "That turns the point, not the axes.",
  }],
  solution: md`3 cos 30° + 4 sin 30° = 4.60.`,
});

// %% [markdown]
// ## Seven small numbers
//
// Two good surveys agree on the shape of a network. They can still differ in where its origin is (three
// numbers), how it is turned (three) and how long a metre is (one). That is the **Helmert transformation**.
// Here it is in a plane, hugely exaggerated. Notice the pattern that each number leaves: a shift moves all
// stations alike, a turn moves them round the origin, and a change of scale moves them away from it.

// %%
const ring = Array.from({ length: 12 }, (_, k) => rotateZ([1, 0, 0], k * Math.PI / 6));
explore({
  shift: { value: 0, min: -0.3, max: 0.3, label: "Shift along x" },
  turn: { value: 0.25, min: -0.3, max: 0.3, label: "Turn (rad)" },
  stretch: { value: 0, min: -0.3, max: 0.3, label: "Change of scale" },
}, ({ shift, turn, stretch }) => {
  const helmert: Helmert = { translation: [shift, 0, 0], rotation: [0, 0, turn], scale: stretch };
  const marks = [
    draw.ellipse([0, 0], 1, { color: "blue", fill: 0.08 }),
    ring.map((at) => [
      draw.point(at.slice(0, 2)),
      draw.arrow(at.slice(0, 2), applyHelmert(helmert, at).slice(0, 2), { color: "red" }),
    ]),
  ];
  return drawing({
    title: "From each station's old coordinates to its new",
    x: [-2.2, 2.2],
    y: [-1.5, 1.5],
    marks,
  });
});

// %% [markdown]
// Real frames differ by angles so small that $\cos\theta = 1$ and $\sin\theta = \theta$. The three turns then
// become one cross product with a vector $\mathbf R$ of three angles. With the shift $\mathbf T$ and the change of
// scale $D$,
//
// $$ \mathbf x' = \mathbf x + \mathbf T + D\,\mathbf x + \mathbf R \times \mathbf x $$
//
// By convention these angles turn the point. They are given in **mas**, thousandths of a second of arc (1″ is
// 1/3600 of a degree). The numbers below lead from PZ-90, GLONASS's frame until 2007, to WGS 84, that of GPS.

// %%
const mas = radians(1 / 3_600_000);
const T: Vec3 = [0.07, 0, -0.77], D = -3e-9, R: Vec3 = [-19 * mas, -4 * mas, 353 * mas];
const toWgs84 = (x: Vec3) => add(add(x, T), add(scale(x, D), cross(R, x)));

const barcelona = Site.fromDegrees(41.4, 2.1), old = barcelona.position;
check("The position in WGS 84", toWgs84(old), applyHelmert(PZ90_TO_WGS84, old), 1e-6);
display(
  Object.entries({
    "PZ-90 to WGS 84": toWgs84(old),
    "PZ-90.02 to ITRF2000": add(old, [-0.36, 0.08, 0.18]),
  }).map(([change, moved]) => {
    const [east, north, up] = barcelona.toLocal(moved);
    return { change, east, north, up };
  }),
  { caption: "How far Barcelona's coordinates move (m)", digits: 2 },
);

// %% [markdown]
// The second row is GLONASS's revised frame of 2007, which is only shifted from the International Terrestrial
// Reference Frame, the ITRF. Today's frames of all four systems follow the ITRF to some centimetres.
//
// **Exercise 2.** By how many metres does the turn of 353 mas about $z$, alone, move a station at latitude 60°?
// Take the Earth as a sphere of radius 6371 km.

// %%
exercise({
  name: "Exercise 2",
  answer: null,
  expected: 353 * mas * 6371e3 * Math.cos(radians(60)),
  unit: "m",
  tolerance: 0.05,
  hint: "An arc is its angle in radians times its radius. Which circle does the station move on?",
  mistakes: [{
    answer: 353 * mas * 6371e3,
    why: "That is at the equator. At 60° the axis is nearer.",
  }],
  solution:
    md`353 mas is $1.711 \times 10^{-6}$ rad, and the axis is 6371 km × cos 60° away: 5.45 m.`,
});

// %% [markdown]
// ## Finding the seven numbers
//
// They come from stations that are known in both frames. Each station's move, $\mathbf x' - \mathbf x$, is a sum
// of seven patterns like those in the drawing, each times an unknown. That gives three linear equations a
// station, and `leastSquares` finds the seven that fit them best (lesson 11 shows how). Our 20 stations are
// synthetic, and surveyed with errors of 5 cm.

// %%
const random = new Random(1), error = () => random.normal(0, 0.05);
const before = Array.from({ length: 20 }, (_, k) => Site.fromDegrees(7 * k - 66, 137 * k).position);
const after = before.map((x) => add(toWgs84(x), [error(), error(), error()]));

// The columns are T (m), then D and R (each in millionths, to keep the numbers alike in size).
const design = before.map((x) => scale(x, 1e-6)).flatMap(([x, y, z]) => [
  [1, 0, 0, x, 0, z, -y],
  [0, 1, 0, y, -z, 0, x],
  [0, 0, 1, z, y, -x, 0],
]);
const observed = before.flatMap((x, k) => subtract(after[k], x));
const { state: found } = leastSquares({ design, observed });

const listed = (
  { translation, scale: D, rotation }: Helmert,
) => [...translation, 1e6 * D, ...scale(rotation, 1e6)];
check("The estimate", found, listed(estimateHelmert(before, after)), 1e-6);
const names = ["Tx (m)", "Ty (m)", "Tz (m)", "D (10⁻⁶)", "Rx (µrad)", "Ry (µrad)", "Rz (µrad)"];
display(
  names.map((name, k) => ({ name, applied: listed(PZ90_TO_WGS84)[k], found: found[k] })),
  { caption: "From 20 synthetic stations", digits: 3 },
);

// %% [markdown]
// **Exercise 3.** Write the way back, from WGS 84 to PZ-90, good to a millimetre.

// %%
function toPz90(_x: Vec3): Vec3 {
  // T, D and R are defined above, and so are add, subtract, scale and cross.
  return [NaN, NaN, NaN];
}

// %%
exercise({
  name: "Exercise 3",
  answer: toPz90,
  inputs: [[[6_378_137, 0, 0]], [[4e6, -3e6, 4e6]]],
  expected: (x) => subtract(scale(x, 2), applyHelmert(PZ90_TO_WGS84, x)),
  unit: "m",
  tolerance: 0.001,
  hint: "The move is almost the same whether you work it out at the old position or at the new.",
  mistakes: [{
    answer: (x) => subtract(x, [0.07, 0, -0.77]),
    why: "The turn and the scale must be undone too.",
  }],
  solution:
    md`Subtract what was added: $\mathbf x - \mathbf T - D\,\mathbf x - \mathbf R \times \mathbf x$. What that neglects is products of two small numbers, under 0.1 mm.`,
});

// %% [markdown]
// All these frames turn with the ground. Next, [lesson 3c](03c-celestial-axes.ipynb) reaches one that does not.

// %% [markdown]
// ## Equations and functions
//
// | In the textbook | Algorithm | In the library | In the lesson | Checked as |
// | --- | --- | --- | --- | --- |
// | 3.5–6 | Rotations | `rotateX`, `rotateY`, `rotateZ` | worked by hand | Each rotation |
// | 3.7–9 | Helmert, PZ-90 | `applyHelmert`, `estimateHelmert`, `PZ90_TO_WGS84` | worked by hand | The position in WGS 84; The estimate |
