// docs/conventions.md gives each column of the library's tables one meaning and one unit.
import * as lib from "orbitbook";
import { assert, assertClose, projectPath } from "./support/mod.ts";
import {
  atx,
  broadcast,
  clk,
  epochs,
  obs,
  obs2,
  precise,
  site,
  site2,
  sp3,
} from "./support/sample_results.ts";

const page = Deno.readTextFileSync(projectPath("docs/conventions.md"));
const entries = page.slice(page.indexOf("## Glossary"), page.indexOf("### Older spellings"))
  .split("\n").filter((line) => line.startsWith("| `")).flatMap((line) => {
    const [, names, unit] = line.split("|").map((cell) => cell.trim());
    return Array.from(names.matchAll(/`(.+?)`/g), ([, name]) => [name, unit]);
  });
const units = new Map(entries);
const entryFor = (column) =>
  [
    column,
    column.replace(/_(count|mean|std|rms|min|max|p50|p95)$/, ""),
    column.replace(/_.*/, "_*"),
  ]
    .find((name) => units.has(name));

const states = broadcast.states(epochs), sky = site.sky(states);
const errors = lib.signalErrors(broadcast, precise, epochs);
const spp = lib.singlePointPositions(obs, broadcast, { terms: true });
const ppp = lib.precisePointPositions(lib.pppInputs([obs, sp3, clk, atx]), { terms: true });
const [field] = lib.navigationField(errors, { combinations: ["GE"], spacingDeg: 60 });
const baseline = new lib.ShortBaseline(obs2, obs, site, broadcast);
const almanac = new lib.AlmanacOrbits(lib.load(projectPath("data/sample/*almanac-gps*")));
const results = {
  states,
  sky,
  errors,
  field,
  spp,
  ppp,
  baseline,
  terms: ppp.terms,
  difference: lib.difference(states, precise.states(epochs)),
  almanacs: lib.almanacErrors([{ name: "GPS", orbits: almanac }], precise.states(epochs), { site }),
  series: lib.carrierSeries(obs, "G13"),
  allSeries: lib.allCarrierSeries(obs),
  observations: lib.observationTable(obs, { orbits: broadcast, maskDeg: 20 }),
  stability: lib.clockStability(clk, { sats: "G01" }),
};
const tables = [
  ...Object.values(results).map((result) => result.table?.() ?? result),
  sky.dop(),
  sky.passes(),
  spp.table(site),
  baseline.table(site2),
  lib.accuracyTable({ spp, ppp }, site),
  lib.toTable(baseline.omitted),
  lib.statistics(states, { of: "x", by: "system" }),
  lib.verdicts([lib.claim("One", 1, lib.atMost(2))]),
];
const columns = tables.flatMap((table) =>
  table.columnNames().map((name) => ({ name, values: [...table.array(name)] }))
);

Deno.test("the glossary has every column of every table once, and no other", () => {
  assert.equal(units.size, entries.length);
  assert.deepEqual(columns.map(({ name }) => name).filter((name) => !entryFor(name)), []);
  const used = new Set(columns.map(({ name }) => entryFor(name)));
  assert.deepEqual([...units.keys()].filter((name) => !used.has(name)), []);
});

/** The span of a column's largest value in the sample. Another unit would fall outside it. */
const SIZES = {
  "°": [7, 360],
  "longitude_deg": [2, 180],
  "pointing_deg": [1e-3, 0.1],
  "days": [0.1, 7],
  "s/s": [1e-16, 1e-6],
  "Hz": [1e3, 1e4],
  "dB-Hz": [30, 60],
  "flag": [0, 1],
  "clock": [1e-9, 1e-2],
  "dclock": [1e-11, 1e-6],
  "dclock_m": [0.01, 100],
  "ddrift_mps": [1e-6, 0.1],
  "range": [2e7, 5e7],
  "phase": [1e7, 5e7],
};

Deno.test("each column holds values of its unit", () => {
  for (const { name, values } of columns) {
    const unit = units.get(entryFor(name)), present = values.filter((value) => value !== null);
    assert.ok(present.length > 0, `${name} is empty`);
    assert.equal(typeof present[0] === "string", unit === "text", name);
    assert.equal(name.endsWith("_deg"), unit === "°", name);
    const [least, most] = SIZES[entryFor(name)] ?? SIZES[unit] ?? [];
    if (most === undefined) continue;
    const largest = present.reduce((top, value) => Math.max(top, Math.abs(value)), 0);
    assert.ok(largest >= least && largest <= most, `${name} reaches ${largest} ${unit}`);
  }
});

Deno.test("every result lists what it left out in one shape", () => {
  for (const [name, { omitted }] of Object.entries(results)) {
    assert.ok(Array.isArray(omitted), name);
    for (const one of omitted) {
      assert.deepEqual(Object.keys(one).sort(), ["epochs", "reason", "sat"], name);
      assert.ok(one.epochs > 0 && /^[A-Z]\d\d$/.test(one.sat), name);
    }
  }
  assert.ok(baseline.omitted.length > 0 && results.observations.omitted.length > 0);
  assert.equal(spp.terms.omitted, spp.omitted);
});

Deno.test("older spellings keep working, and hold the same values", () => {
  assert.equal(errors.screened, errors.omitted);
  for (
    const [result, older, now] of [
      [errors, "clock", "dclock_m"],
      [errors, "drift", "ddrift_mps"],
      [ppp.terms, "solidTide", "solid_tide"],
      [ppp.terms, "distance", "range"],
      [ppp.terms, "sigma", "sigma_range"],
    ]
  ) {
    assert.deepEqual(lib.numbers(result, older), result.columns[older]);
    assert.deepEqual(lib.numbers(result, now), result.columns[older]);
  }
  assert.deepEqual(lib.numbers(field, "error_p95"), field.nodes.position_p95);
  assert.deepEqual(
    lib.positionTable(ppp, site).columnNames().join(" "),
    "time status x y z sigma_x sigma_y sigma_z satellites clock zenith_delay isb_E east north up error",
  );
});

Deno.test("a difference tells which side lacked what", () => {
  const late = lib.grid({ from: "2025-04-07T23:45", step: 3600, count: 2 });
  const { omitted } = lib.difference(
    broadcast.states(late, "G01,G02"),
    precise.states(late, "G01"),
  );
  assert.deepEqual(omitted, [
    { sat: "G01", reason: "states: no record in reach", epochs: 1 },
    { sat: "G01", reason: "reference: outside the orbit", epochs: 1 },
    { sat: "G02", reason: "reference: not listed", epochs: 2 },
  ]);
});

Deno.test("an accuracy table measures one solution or several", () => {
  const off = [site.fromLocal([3, 4, 0]), site.fromLocal([3, 4, -12]), null, null];
  const [one, two] = lib.rows(lib.accuracyTable(new Map([["off", off], ["none", [null]]]), site));
  const expected = {
    samples: 2,
    availability: 0.5,
    east_mean: 3,
    north_mean: 4,
    up_mean: -6,
    horizontal_rms: 5,
    vertical_rms: Math.sqrt(72),
    error_rms: Math.sqrt(97),
    horizontal_p95: 5,
    vertical_p95: 11.4,
    error_p95: 12.6,
  };
  for (const [name, value] of Object.entries(expected)) assertClose(one[name], value, 1e-6, name);
  assert.deepEqual([two.solution, two.samples, two.error_rms], ["none", 0, null]);
  const [long] = lib.rows(lib.statistics(spp.table(site), { of: ["horizontal", "error"] }));
  for (const name of ["horizontal_rms", "error_rms"]) {
    assertClose(spp.accuracy(site).get(name), long[name], 1e-9);
  }
});

Deno.test("a baseline's table is the simulated vector, and accounts for every measurement", () => {
  const vector = site.toLocal(site2),
    fixed = lib.rows(baseline).filter((row) => row.status === "fixed");
  assert.ok(fixed.length >= 22);
  for (const { east, north, up } of fixed) assertClose([east, north, up], vector, 0.05);
  const total = (counts) => counts.reduce((sum, count) => sum + count, 0);
  assert.equal(
    total(lib.numbers(baseline, "satellites")) + total(baseline.omitted.map((one) => one.epochs)),
    total([...obs2.tracks.values()].map(({ epoch }) => epoch.length)),
  );
});
