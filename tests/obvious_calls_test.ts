// Scripts and Jupyter run without type checks: each call here works, or says what it wants.
import * as lib from "orbitbook";
import { assert, projectPath } from "./support/mod.ts";
import {
  alm,
  atx,
  broadcast,
  clk,
  epochs,
  inx,
  nav,
  obs,
  obs2,
  precise,
  samplePath,
  site,
  site2,
  sp3,
  SPAN,
  TEXT,
  time,
} from "./support/sample_results.ts";

const DATE = new Date("2025-04-07T11:59:42Z"), TIMES = [time, TEXT, DATE];
const PLACES = [site.position, site, site.geodetic, { site }];
const state = broadcast.at("G13", time), states = broadcast.states(epochs);
const inputs = lib.sppInputs([obs, nav]), solution = lib.singlePointPositions(obs, broadcast);
const series = lib.carrierSeries(obs, "G13"), gps = obs.sats.filter((sat) => sat[0] === "G");
const ALPHA_BETA = nav.ionosphere[0].coefficients, RAY = { azimuth: 1, elevation: 0.5 };
const at = (source) => source.at("G13", time);
const names = (files) => files.map(({ name }) => name.split("/").at(-1));
const ALMANAC = projectPath("data/sample/synthetic-almanac-gps.alm.gz");
const solved = (solve) => (args) => solve(...args).positions;

/** A call, and forms of its argument. Each must give what the first, the strictest, does. */
const NATURAL = [
  [
    (path) => names([lib.load(path)]),
    ALMANAC,
    samplePath("almanac-gps"),
    new URL(`file://${ALMANAC}`),
  ],
  [(paths) => names(lib.loadAll(paths)), [ALMANAC], ALMANAC, samplePath("almanac-gps")],
  [(load) => names([ALMANAC, ALMANAC].map(load)), (path) => lib.load(path), lib.load],
  [(files) => at(lib.orbitsFrom(files)), [nav], nav, [[nav], obs]],
  [(files) => lib.ephemeridesOf(files).length, [nav], nav],
  [(files) => lib.almanacsOf(files).length, [alm], alm],
  [(given) => at(new lib.BroadcastOrbits(given)), nav.records, nav, [nav], [sp3, nav]],
  [(given) => at(new lib.AlmanacOrbits(given)), alm.entries, alm, [nav, alm]],
  [(given) => at(new lib.PreciseOrbits(given)), [sp3], sp3, [clk, nav, sp3]],
  [(given) => at(new lib.PreciseClocks(given)), [clk], clk, [nav, clk]],
  [([a, b = a]) => at(new lib.OrbitsWithClocks(a, b)), [[sp3], [clk]], [sp3, clk], [[sp3, clk]]],
  [(given) => new lib.TecMaps(given).products.length, [inx], inx, [nav, inx]],
  [(given) => new lib.AntennaCatalogue(given).satellite("G13", time), [atx], atx, [nav, atx]],
  [(when) => precise.states(when, "G13").columns, epochs, SPAN, [...epochs], epochs.iso()],
  [(when) => precise.states(when, "G13").columns, lib.Grid.of([time]), ...TIMES],
  [(when) => lib.signalErrors(broadcast, precise, when).columns.sisre, epochs, SPAN],
  [(sats) => precise.states(epochs, sats).sats, "G,E", ["g", "E"], "GPS, Galileo", new Set("GE")],
  [(sat) => broadcast.at(sat, time), "G07", "g7"],
  [(sat) => broadcast.record(sat, time), "G07", "g7"],
  [(sat) => states.at(sat, 0), "G07", "g7"],
  [(sat) => lib.carrierSeries(obs, sat).sat, "G13", "g13"],
  [(when) => states.at("G13", when), 0, ...TIMES],
  [(when) => solution.position(when), 12, ...TIMES],
  [(when) => time.plus(5).since(when), ...TIMES, structuredClone(time)],
  [(when) => time.equals(when), ...TIMES],
  [(when) => lib.Time.parse(when), TEXT, time, DATE],
  [(when) => lib.keplerianState(broadcast.record("G13", time), when), ...TIMES],
  [(when) => lib.glonassState(broadcast.record("R01", time), when), ...TIMES],
  [(when) => lib.toInertial(state, when), ...TIMES],
  [(when) => lib.toEarthFixed(state, when), ...TIMES],
  [(when) => [lib.sunPosition(when), lib.moonPosition(when)], ...TIMES],
  [(when) => lib.meanSiderealTime(when), ...TIMES],
  [(when) => lib.mopsDelay(site.geodetic, when, 0.5), ...TIMES],
  [(when) => lib.klobucharDelay(ALPHA_BETA, when, site.geodetic, RAY), ...TIMES],
  [(when) => lib.emissionFromPseudorange(broadcast, "G13", when, 2.2e7), ...TIMES],
  [(place) => new lib.Site(place).position.map(Math.round), ...PLACES],
  [(place) => site2.toLocal(place).map(Math.round), ...PLACES],
  [(place) => site.lookAt(place), state.position, state],
  [(place) => lib.toGeodetic(place).height.toFixed(3), ...PLACES],
  [(place) => lib.mopsDelay(place, time, 0.5), site.geodetic, ...PLACES],
  [(place) => lib.saastamoinenDelay(place, time, 0.5), site.geodetic, ...PLACES],
  [(place) => lib.niellMapping(place, time, 0.5), site.geodetic, ...PLACES],
  [(place) => lib.klobucharDelay(ALPHA_BETA, time, place, RAY), site.geodetic, ...PLACES],
  [(place) => lib.piercePoint(place, RAY), site.geodetic, ...PLACES],
  [(place) => lib.solidTide(place, time, [1e11, 0, 0], [0, 4e8, 0]), site.position, site],
  [(place) => lib.emissionFromGeometry(broadcast, "G13", time, place), site.position, site],
  [(place) => lib.measuredAccuracy(solution.positions, place), site, site.position, { site }],
  [(given) => lib.measuredAccuracy(given, site), solution.positions, solution],
  [(place) => new lib.ShortBaseline(obs2, obs, place, broadcast).solve(TEXT), site.position, site],
  [(given) => lib.rows(given), solution.table(), solution, [solution]],
  [(choice) => lib.allCarrierSeries(obs, choice).series, { sats: gps }, "G", ["G"], { sats: "G" }, {
    sats: ["G"],
  }],
  [(given) => lib.thinObservations(given, 1200).epochs, obs, [nav, obs]],
  [(files) => lib.sppInputs(files).used, [obs, nav], [obs, [nav]]],
  [
    solved(lib.singlePointPositions),
    [obs, inputs.orbits, { ...inputs.corrections, without: ["relativity"] }],
    [inputs, { without: ["relativity"] }],
    [[nav, obs], { without: "relativity" }],
    [obs, nav, { without: "relativity" }],
  ],
  [solved(lib.precisePointPositions), [lib.pppInputs([obs, sp3, clk, atx])], [[
    obs,
    sp3,
    clk,
    atx,
  ]]],
];

/** A call, and what its error must say. */
const REFUSED = [
  [() => lib.load([ALMANAC]), /For several, use loadAll/],
  [() => lib.load(), /A path is needed/],
  [() => lib.load(samplePath("almanac")), /matches 2 files/],
  [() => lib.load(ALMANAC, "almanac"), /format's name.*yuma/],
  [() => lib.loadAll(samplePath("nothing")), /Nothing matches/],
  [() => lib.loadAll(ALMANAC, ALMANAC), /One list of paths/],
  [() => lib.loadAll([alm]), /A path is needed.*yuma file/],
  [() => lib.read(Promise.resolve("")), /await/],
  [() => lib.orbitsFrom(ALMANAC), /Read a path first/],
  [() => lib.orbitsFrom([ALMANAC]), /Read a path first/],
  [() => lib.orbitsFrom(Promise.resolve([nav])), /await/],
  [() => lib.orbitsFrom(obs), /no orbits in/],
  [() => lib.orbitsFrom(nav, sp3), /BroadcastOrbits takes \{/],
  [() => new lib.BroadcastOrbits(sp3), /Navigation data is needed.*sp3 file/],
  [() => new lib.BroadcastOrbits("brdc.rnx"), /Read a path first/],
  [() => new lib.AlmanacOrbits(nav), /almanac is needed.*rinex-nav file/],
  [() => new lib.GlonassAlmanacOrbits(alm), /GLONASS almanac is needed/],
  [() => new lib.PreciseOrbits(clk), /SP3 file is needed/],
  [() => new lib.PreciseClocks(nav), /clock file is needed/],
  [() => new lib.AntennaCatalogue(nav), /ANTEX or SINEX file is needed/],
  [() => new lib.BiasCatalogue(nav), /bias file is needed/],
  [() => precise.states(), /A grid, a list of times or a span/],
  [() => precise.states(obs), /Give its \.epochs/],
  [() => precise.states(epochs, 7), /selection of satellites/],
  [() => precise.states(epochs, [7]), /"G01" or "E"/],
  [() => precise.at("G", time), /One satellite/],
  [() => precise.at(time, "G13"), /not a time|One satellite/],
  [() => broadcast.record(13, time), /One satellite/],
  [() => states.at(13, 0), /One satellite/],
  [() => solution.position("2020-01-01"), /not among the epochs/],
  [() => lib.grid(), /A span is needed/],
  [() => lib.grid(TEXT, 1, 900), /Write \{ from/],
  [() => lib.grid({ start: TEXT, days: 1, step: 900 }), /Write \{ from/],
  [() => new lib.Time(TEXT), /Use Time\.from/],
  [() => lib.Time.fromCalendar(2025, 4, 7), /\{ year, month, day \}/],
  [() => time.iso("utc"), /time scale.*UTC/],
  [() => time.since(5), /A time is needed/],
  [() => time.plus({ hours: 1 }), /number of seconds/],
  [() => lib.sunPosition(), /A time is needed/],
  [() => new lib.Site(41.4, 2.1), /Site\.fromDegrees/],
  [() => new lib.Site({ latitude: 41.4, longitude: 2.1, height: 0 }), /in radians/],
  [() => lib.Site.fromDegrees([41.4, 2.1]), /Site\.fromDegrees\(41/],
  [() => lib.Site.fromDegrees(139.7, 35.7), /latitude within/],
  [() => lib.fromGeodetic([0.7, 0.1, 0]), /latitude, longitude, height/],
  [() => site.lookAt(null), /A Site or a position/],
  [() => site.sky(precise), /site\.sky\(orbits\.states/],
  [() => lib.distance(site, state.position), /Give its \.position/],
  [() => lib.norm(state), /Give its \.position/],
  [() => lib.add(null, [1, 2, 3]), /A vector/],
  [() => lib.scale(2, [1, 2, 3]), /A vector/],
  [() => lib.cross({ x: 1, y: 2, z: 3 }, [1, 2, 3]), /A vector/],
  [() => lib.mopsDelay(site, time, 30), /elevation in radians/],
  [() => lib.saastamoinenDelay(site, time, 30), /elevation in radians/],
  [() => lib.klobucharDelay(ALPHA_BETA, time, site, { azimuth: 1, elevation: 30 }), /in radians/],
  [() => lib.dilutionOfPrecision(site.sky(states)), /sky\.at\(time\)/],
  [() => lib.difference(broadcast, precise), /a\.states\(epochs\)/],
  [() => lib.summarize(states.table()), /numbers\(table/],
  [() => lib.summarize([{ dr: 1 }]), /use statistics/],
  [() => lib.allanDeviation(clk, 30, 1), /clockStability/],
  [() => lib.allanDeviation([1, 2, 3]), /positive step/],
  [() => lib.clockStability(nav), /A table is needed/],
  [() => lib.signalErrors(nav, precise, epochs), /new BroadcastOrbits/],
  [() => lib.signalErrors(broadcast, sp3, epochs), /orbitsFrom/],
  [() => lib.sisreStatistics(lib.signalErrors(broadcast, precise, epochs), "sat"), /"satellite"/],
  [() => lib.navigationField(states, { combinations: ["G"] }), /signalErrors/],
  [() => lib.navigationField(lib.signalErrors(broadcast, precise, epochs), {}), /combinations/],
  [() => lib.sppInputs("data/"), /Read a path first/],
  [() => lib.sppInputs([obs, nav], { orbits: "sp3" }), /"broadcast" or "precise"/],
  [() => lib.pppInputs([obs, nav], "SYN1"), /pppInputs takes \{ station/],
  [() => lib.singlePointPositions(obs), /Orbits are needed/],
  [() => lib.singlePointPositions(obs, states), /orbit source is needed.*States/],
  [() => lib.singlePointPositions(broadcast, obs), /loaded file is needed/],
  [() => lib.singlePointPositions("a.rnx", "b.rnx"), /Read a path first/],
  [() => lib.singlePointPositions(Promise.resolve(inputs)), /await/],
  [() => lib.singlePointPositions(inputs, 15), /takes \{.*maskDeg/],
  [() => lib.precisePointPositions(obs, "orbits.sp3"), /orbitsFrom\(load/],
  [() => solution.accuracy(), /A Site or a position/],
  [() => lib.measuredAccuracy(5, site), /A solution or a list of positions/],
  [() => lib.positionTable(obs), /A solution is needed/],
  [() => lib.carrierSeries(nav, "G13"), /observation file is needed/],
  [() => lib.carrierSeries([obs, obs2], "G13"), /One observation file/],
  [() => lib.carrierSeries(obs, "G"), /One satellite/],
  [() => lib.carrierSeries(obs, "G13", { bands: "L1" }), /count of bands/],
  [() => lib.phaseArcs(obs), /carrierSeries\(observations/],
  [() => lib.codeMultipath(lib.allCarrierSeries(obs)), /One satellite's series/],
  [() => lib.combineCarriers(obs, "graphic"), /One satellite's series/],
  [() => lib.smoothCode(series, 100), /"divergence-free"/],
  [() => lib.observationTable(obs, broadcast), /\{ orbits, site/],
  [() => lib.observationTable(obs, { maskDeg: 10 }), /orbit source is needed/],
  [() => new lib.ShortBaseline(obs2, obs, site, nav), /orbitsFrom/],
];

/** A call that goes on, and what it must warn of. */
const WARNED = [
  [() => lib.singlePointPositions(inputs, { mask: 15 }), /no option "mask".*maskDeg/],
  [() => lib.precisePointPositions(obs, precise, { static: true }), /no option "static"/],
  [() => lib.sppInputs([obs, nav], { marker: "SYN1" }), /no option "marker"/],
  [() => lib.orbitsFrom(nav, { healthy: false }), /no option "healthy"/],
  [() => lib.grid({ ...SPAN, hours: 2 }), /no option "hours"/],
  [() => lib.allCarrierSeries(obs, { systems: "G" }), /no option "systems"/],
  [() => lib.phaseArcs(series, { gap: 900 }), /no option "gap"/],
  [() => lib.signalErrors(broadcast, precise, epochs, { antenna: atx }), /no option "antenna"/],
  [() => lib.clockStability(sp3, { tau: [900] }), /no option "tau"/],
  [() => lib.orbitsFrom(alm).states(epochs, "E"), /nothing for E.*GPS/],
  [() => new lib.Site([41.4, 2.1, 100]), /Site\.fromDegrees/],
];

function withWarnings(call) {
  const warnings = [], restore = lib.onWarning((message) => warnings.push(message));
  try {
    return { value: call(), warnings: warnings.join("\n") };
  } finally {
    restore();
  }
}

const titleOf = (call) => String(call).replace(/^.*?=>\s*|lib\./g, "").replace(/\s+/g, " ");

for (const [call, strict, ...forms] of NATURAL) {
  Deno.test(`natural forms: ${titleOf(call)}`, () => {
    const expected = withWarnings(() => call(strict)).value;
    assert.ok(expected && expected.length !== 0, `${expected} is no answer`);
    forms.forEach((form, k) => {
      const { value, warnings } = withWarnings(() => call(form));
      assert.deepEqual(value, expected, `form ${k + 1}`);
      assert.doesNotMatch(warnings, /no option/);
    });
  });
}

for (const [call, message] of REFUSED) {
  Deno.test(`says what it wants: ${titleOf(call)}`, () =>
    assert.throws(() => withWarnings(call), { name: /^(Usage|Data)Error$/, message }));
}

for (const [call, message] of WARNED) {
  Deno.test(`warns: ${titleOf(call)}`, () => assert.match(withWarnings(call).warnings, message));
}
