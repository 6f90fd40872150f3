import * as ob from "../../lib/mod.ts";
import { assert, assertClose, projectPath } from "../support/mod.ts";

const { entries } = ob.load(projectPath("data/sample/*almanac-gps*"));
const orbits = new ob.AlmanacOrbits(entries), toa = orbits.record("G01", "2025-04-07").toe;
const truth = orbits.states({ from: toa, step: 3600, count: 25 });
const changed = (name, change) => ({ name, orbits: new ob.AlmanacOrbits(change(entries)) });
const ahead = changed("ahead", (all) => all.slice(1).map((one) => ({ ...one, m0: one.m0 + 1e-3 })));

Deno.test("almanacErrors gives each almanac its rows, ages and omissions", () => {
  const later = changed("later", ([one]) => [one, { ...one, toa: one.toa + 86_000 }]);
  const errors = ob.almanacErrors([{ name: "same", orbits }, ahead, later], truth);
  const of = (name) => ob.rows(errors).filter(({ almanac }) => almanac === name);
  assert.ok(of("same").every(({ dr }) => dr === 0));
  assert.equal(of("ahead").length, 25 * (entries.length - 1));
  // A milliradian of a 26,560 km orbit.
  for (const { along } of of("ahead")) assertClose(along, 26_560, 800);
  assertClose(of("ahead").slice(0, 25).map((d) => 24 * d.age_days), [...Array(25).keys()], 1e-9);
  assertClose([11, 24].map((k) => 86_400 * of("later")[k].age_days), [39_600, 400], 1e-6);
  assert.deepEqual(errors.omitted[0], { sat: "G01", reason: "ahead: not listed", epochs: 25 });
  assert.throws(() => ob.almanacErrors([orbits], truth), /list of \{ name, orbits \}/);
});

Deno.test("its lines of sight are those of the two skies, while the true one is above the mask", () => {
  const site = ob.Site.fromDegrees(40, 116), key = ({ sat, time }) => sat + time;
  const sky = (states, maskDeg) =>
    new Map(ob.rows(site.sky(states, { maskDeg })).map((row) => [key(row), row]));
  const real = sky(truth, 10), predicted = sky(ahead.orbits.states(truth.epochs), 0);
  for (const row of ob.rows(ob.almanacErrors([ahead], truth, { site, maskDeg: 10 }))) {
    const a = predicted.get(key(row)), b = real.get(key(row));
    assert.equal(row.drange === null, !b);
    if (!b) continue;
    const [ea, eb, turn] = [a.elevation_deg, b.elevation_deg, a.azimuth_deg - b.azimuth_deg].map(
      ob.radians,
    );
    const angle = Math.acos(
      Math.sin(ea) * Math.sin(eb) + Math.cos(ea) * Math.cos(eb) * Math.cos(turn),
    );
    assertClose(
      [row.pointing_deg, row.drange, row.drange_rate],
      [ob.degrees(angle), a.range - b.range, a.range_rate - b.range_rate],
      1e-6,
    );
  }
});
