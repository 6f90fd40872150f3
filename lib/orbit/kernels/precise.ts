import { EARTH_GM, EARTH_RATE, SPEED_OF_LIGHT } from "../../gnss/mod.ts";
import { floorIndex } from "../../math/mod.ts";
import { ORBIT_FLAGS } from "../precise/product.ts";
import type { States } from "../states.ts";
import { type Arc, type EarthTurns, hasFlag, type TrackNode } from "../precise/track.ts";

/** An epoch this close to a node is that node, s. */
export const AT_NODE = 1e-9;

/** With fewer nodes than this, 15 min orbits interpolate to worse than a decimetre. */
const FEWEST_POINTS = 8;

const RELATIVITY = -2 / SPEED_OF_LIGHT ** 2;

/** Newton's form of the current window: for each order, a node's time and x, y, z. */
const terms = new Float64Array(4 * 24);

/**
 * Makes node `index` the newest of the window, whose divided differences then run back from it.
 * Positions are put on the axes that were Earth-fixed at the origin, where the orbit is smoother.
 */
function pushNode({ nodes, times }: Arc, index: number, orders: number): void {
  const { source, epoch, row } = nodes[index], columns = source.product.columns;
  const sin = source.sin[epoch], cos = source.cos[epoch], time = times[index];
  let x = cos * columns.x[row] - sin * columns.y[row],
    y = sin * columns.x[row] + cos * columns.y[row];
  let z = columns.z[row], nodeTime = time;
  for (let at = 0; at < 4 * orders; at += 4) {
    const olderTime = terms[at],
      olderX = terms[at + 1],
      olderY = terms[at + 2],
      olderZ = terms[at + 3];
    terms[at] = nodeTime;
    terms[at + 1] = x;
    terms[at + 2] = y;
    terms[at + 3] = z;
    const inverse = 1 / (time - olderTime);
    x = (x - olderX) * inverse;
    y = (y - olderY) * inverse;
    z = (z - olderZ) * inverse;
    nodeTime = olderTime;
  }
}

function clockOf({ source, row }: TrackNode): number {
  return source.product.columns.clock[row];
}

/**
 * Fills epochs `first` to `end − 1`, between node `before` and the next, from the current window of
 * `orders` nodes. With none, they are at the node, and take the product's own velocity if it has one.
 */
function fillInterval(
  { nodes, times }: Arc,
  before: number,
  orders: number,
  { times: instants, sin: sines, cos: cosines }: EarthTurns,
  first: number,
  end: number,
  { columns: { x, y, z, vx, vy, vz, clock, drift } }: States,
  firstRow: number,
): void {
  // V8 would load and check an import again for every row.
  const earthRate = +EARTH_RATE, gm = +EARTH_GM, atNodeWithin = +AT_NODE;
  const { source: { product: { columns, rates } }, row: tabulated } = nodes[before];
  const nodeTime = times[before], nodeClock = columns.clock[tabulated];
  const nodeX = columns.x[tabulated], nodeY = columns.y[tabulated], nodeZ = columns.z[tabulated];
  // The unary plus keeps the loop from boxing every row's velocity.
  const nodeVx = +(rates?.vx[tabulated] ?? NaN),
    nodeVy = +(rates?.vy[tabulated] ?? NaN),
    nodeVz = +(rates?.vz[tabulated] ?? NaN);
  const left = Math.max(0, Math.min(before, nodes.length - 2)),
    right = Math.min(left + 1, nodes.length - 1);
  const slope = hasFlag(nodes[right], ORBIT_FLAGS.clockEvent)
    ? NaN
    : (clockOf(nodes[right]) - clockOf(nodes[left])) / (times[right] - times[left]);
  const top = 4 * Math.max(0, orders - 1);
  for (let k = first; k < end; k++) {
    const time = instants[k], row = firstRow + k;
    let px = terms[top + 1], py = terms[top + 2], pz = terms[top + 3], ux = 0, uy = 0, uz = 0;
    for (let at = top - 4; at >= 0; at -= 4) {
      const dt = time - terms[at];
      ux = ux * dt + px;
      uy = uy * dt + py;
      uz = uz * dt + pz;
      px = px * dt + terms[at + 1];
      py = py * dt + terms[at + 2];
      pz = pz * dt + terms[at + 3];
    }
    const sin = sines[k], cos = cosines[k];
    let fx = cos * px + sin * py, fy = cos * py - sin * px;
    let wx = cos * ux + sin * uy + earthRate * fy, wy = cos * uy - sin * ux - earthRate * fx;
    let tabulatedClock = nodeClock + slope * (time - nodeTime);
    if (Math.abs(time - nodeTime) <= atNodeWithin) {
      fx = nodeX, fy = nodeY, pz = nodeZ, tabulatedClock = nodeClock;
      if (orders === 0) wx = nodeVx, wy = nodeVy, uz = nodeVz;
    }
    x[row] = fx;
    y[row] = fy;
    z[row] = pz;
    vx[row] = wx;
    vy[row] = wy;
    vz[row] = uz;
    // −2 r·v/c², and its rate under central gravity: d(r·v)/dt = v² − GM/r with inertial v.
    clock[row] = tabulatedClock + RELATIVITY * (fx * wx + fy * wy + pz * uz);
    const ix = wx - earthRate * fy, iy = wy + earthRate * fx;
    drift[row] = slope +
      RELATIVITY * (ix * ix + iy * iy + uz * uz - gm / Math.sqrt(fx * fx + fy * fy + pz * pz));
  }
}

/**
 * Fills epochs `first` to `end − 1` from one arc. The polynomial is Lagrange's, in Newton's form,
 * where moving the window by a node costs one pass and the derivative comes with the value.
 */
export function fillFromArc(
  arc: Arc,
  points: number,
  turns: EarthTurns,
  first: number,
  end: number,
  out: States,
  firstRow: number,
): void {
  const { times } = arc, instants = turns.times, last = times.length - 1;
  const count = Math.min(points, times.length), enough = count >= Math.min(FEWEST_POINTS, points);
  for (let from = first, to = first, newest = -count, before = 0; from < end; from = to) {
    const time = instants[from] + AT_NODE;
    const adjacent = before + 2 <= last && time >= times[before + 1] && time < times[before + 2];
    before = adjacent ? before + 1 : Math.max(0, floorIndex(times, time));
    const low = times[before] - AT_NODE,
      high = before < last ? times[before + 1] - AT_NODE : Infinity;
    do to++; while (enough && to < end && instants[to] >= low && instants[to] < high);
    if (!enough && !(Math.abs(instants[from] - times[before]) <= AT_NODE)) {
      out.skip(firstRow + from, 1, "arc too short");
      continue;
    }
    // Near an end of the arc the window stops sliding.
    const wanted = Math.max(count - 1, Math.min(before + count - (count >> 1), last));
    if (wanted < newest || wanted - newest > count) newest = wanted - count;
    while (newest < wanted) pushNode(arc, ++newest, count);
    fillInterval(arc, before, enough ? count : 0, turns, from, to, out, firstRow);
  }
}
