import { join } from "node:path";
import { DataError } from "../../lib/errors/mod.ts";
import { fileParts, read } from "../../lib/formats/mod.ts";
import { singlePointPositions, Site, summarize, Time, trackChart } from "../../lib/mod.ts";
import { execute } from "../../lib/notebook/execute.ts";
import { findNotebook } from "../../lib/notebook/catalog.ts";
import { TRACK_WRITERS } from "../../lib/tables/export/track.ts";
import { assert, assertClose, fc, forAll, realPath, realTest, withFolder } from "../support/mod.ts";
import {
  assertCutsKeepOnlyWholeValues,
  assertReadsOrdinaryForms,
  hasRtklib,
  readReal,
} from "../support/products.ts";
import { damage } from "./mutation.ts";

const C = 299_792_458, UBX = "messages/multi-gnss-ubx/20230919-114418.ubx";

// Synthetic rows. The phone's clock reads 2023-09-10T00:00:00.05 GPS time, 50 ms into week 2279.
const BIAS = 5_000_000_000n - (2279n * 604_800_000_000_000n + 50_000_000n);
const ROW = {
  utcTimeMillis: 0,
  TimeNanos: 5_000_000_000,
  FullBiasNanos: BIAS,
  BiasNanos: 0.5,
  HardwareClockDiscontinuityCount: 3,
  Svid: 5,
  TimeOffsetNanos: 0,
  State: 0x4001,
  // Sent 70 ms before, in the previous week.
  ReceivedSvTimeNanos: 604_799_980_000_000,
  ReceivedSvTimeUncertaintyNanos: 20,
  Cn0DbHz: 40,
  PseudorangeRateMetersPerSecond: 100,
  PseudorangeRateUncertaintyMetersPerSecond: 0.1,
  AccumulatedDeltaRangeState: 25,
  AccumulatedDeltaRangeMeters: 1000,
  CarrierFrequencyHz: 1_575_420_030,
  ConstellationType: 1,
  CodeType: "",
  ChipsetElapsedRealtimeNanos: 1,
};

const phoneLog = (...changes) =>
  "#\n# Version: v3.0.6.4 Platform: 13 Manufacturer: Synthetic Model: One\n" +
  `# Raw,${
    Object.keys(ROW)
  }\n# Fix,Provider,LatitudeDegrees,LongitudeDegrees,AltitudeMeters,UnixTimeMillis\n` +
  changes.map((change) => `Raw,${Object.values({ ...ROW, ...change })}\nMag,1,2,3\n`).join("") +
  "Fix,GPS,41.4,2.1,100,1694304000000\nFix,NLP,40,2,,1694304001000\n";

const firstValues = (file) =>
  Object.fromEntries(file.sats.map((sat) => [
    sat,
    Object.fromEntries(Object.entries(file.tracks.get(sat).values).map(([code, [x]]) => [code, x])),
  ]));

Deno.test("a phone's ranges count from each constellation's own week, day or code", () => {
  const file = read(phoneLog(
    {},
    { CarrierFrequencyHz: 1_176_450_050, State: 0x14001 },
    // Moscow time is 3 h less 18 leap seconds ahead, and BeiDou's 14 s behind.
    {
      ConstellationType: 3,
      State: 0x8001,
      ReceivedSvTimeNanos: 10_781_980_000_000,
      CarrierFrequencyHz: 1_599_750_000,
    },
    {
      ConstellationType: 5,
      ReceivedSvTimeNanos: 604_785_915_000_000,
      CarrierFrequencyHz: 1_176_450_000,
      CodeType: "Q",
    },
    // Galileo knows only its place in the 100 ms of the secondary code.
    { ConstellationType: 6, State: 0xc00, ReceivedSvTimeNanos: 62_000_000 },
    { ConstellationType: 4, Svid: 194, CarrierFrequencyHz: "", TimeOffsetNanos: 1000 },
  ));
  const { G05, R05, C05, E05, J02 } = firstValues(file);
  assert.deepEqual([file.warnings, file.version, file.station.receiver], [
    [],
    "3.0.6.4",
    "Synthetic One",
  ]);
  assert.equal(file.epochs.at(0).iso(), "2023-09-10T00:00:00.05");
  assertClose(
    [G05.C1C, G05.C5Q, R05.C1C, C05.C5P, E05.C1C, J02.C1C],
    [0.07 * C, 0.07 * C, 0.07 * C, 0.135 * C, 0.088 * C, 0.070001 * C - 1e-4],
    1e-6,
  );
  assertClose([G05.L1C, G05.D1C, G05.S1C, R05.L1C], [5255.0355, -525.50355, 40, 5336.1916], 1e-4);
  assert.deepEqual([...file.glonassChannels], [["R05", -4]]);
  assert.deepEqual(file.fixes.map(({ time, height }) => [time.iso(), height]), [[
    "2023-09-10T00:00:18",
    100,
  ]]);
});

Deno.test("a phone's signal has only the values that its flags vouch for", () => {
  const kinds = (change) =>
    Object.keys(firstValues(read(phoneLog(change))).G05).map(([k]) => k).join("");
  assert.equal(kinds({ State: 0x3 }), "LDS");
  assert.equal(kinds({ State: 0x4011 }), "LDS");
  assert.equal(kinds({ State: 0x4000 }), "LDS");
  assert.equal(kinds({ ReceivedSvTimeUncertaintyNanos: 1e9 }), "LDS");
  assert.equal(
    kinds({ AccumulatedDeltaRangeState: 16, PseudorangeRateUncertaintyMetersPerSecond: C }),
    "CS",
  );
  for (
    const [change, warning] of [
      [{ FullBiasNanos: "" }, /line 7: the phone does not yet know the time/],
      [{ FullBiasNanos: "-1.37834E+18" }, /as when a spreadsheet has rounded it/],
      [{ ConstellationType: 3, Svid: 96 }, /not identified/],
      [{ Svid: 6, ReceivedSvTimeNanos: 5 * 1e9 }, /do not differ by a signal's travel/],
    ]
  ) {
    const file = read(phoneLog({}, change));
    assert.deepEqual(file.sats, ["G05"]);
    assert.match(file.warnings.join(), warning);
  }
});

Deno.test("a phone's code and phase keep one clock until it restarts", () => {
  const later = (seconds, change) => ({
    TimeNanos: ROW.TimeNanos + seconds * 1e9,
    ReceivedSvTimeNanos: seconds * 1e9 - 2e7,
    FullBiasNanos: BIAS + 100n,
    ...change,
  });
  const rows = [
    {},
    later(1),
    later(2, { AccumulatedDeltaRangeState: 17 }),
    later(3, { AccumulatedDeltaRangeState: 29 }),
    later(4, { HardwareClockDiscontinuityCount: 4 }),
  ];
  const file = read(phoneLog(...rows)), { values, lossOfLock } = file.tracks.get("G05");
  assertClose([...values.C1C].map((m) => 1e9 * (m / C - 0.07)), [0, 0, 0, 0, -100], 1e-3);
  assertClose([...file.receiverClock].map((s) => 1e9 * s), [0.5, 100.5, 100.5, 100.5, 0.5], 1e-3);
  assert.deepEqual([...lossOfLock.L1C], [1, 0, 2, 1, 1]);
  // Two logs joined in the wrong order lose nothing.
  assert.equal(read(phoneLog(...rows.slice(3)) + phoneLog(...rows.slice(0, 3))).epochs.length, 5);
});

const sentence = (body) =>
  `$${body}*${
    [...body].reduce((sum, c) => sum ^ c.charCodeAt(0), 0).toString(16).toUpperCase().padStart(
      2,
      "0",
    )
  }`;
const gga = (time) => sentence(`GNGGA,${time},3330.0000,S,07045.0000,W,4,12,0.8,500.5,M,25.0,M,,`);
const TRACK = [
  gga("235959.50"),
  sentence("GLGSV,1,1,02,66,45,180,41,70,,,,1"),
  sentence("GAGSV,1,1,01,11,10,090,30"),
  gga("000000.50"),
  sentence("GNRMC,000000.50,A,3330.0000,S,07045.0000,W,10.0,,010125,,,A"),
  sentence("GNGGA,000001.50,,,,,0,00,,,M,,M,,"),
  "",
].join("\n");

Deno.test("NMEA is dated across midnight, among a logger's text, and by its checksums", () => {
  const { fixes, sightings } = read(TRACK), utc = ({ time }) => time.iso("UTC");
  assert.deepEqual(fixes.map(utc), ["2024-12-31T23:59:59.5", "2025-01-01T00:00:00.5"]);
  const { latitude_deg, longitude_deg, height, quality, speed } = fixes[1];
  assertClose([latitude_deg, longitude_deg, height, quality, speed], [
    -33.5,
    -70.75,
    525.5,
    4,
    5.1444,
  ], 1e-4);
  assert.deepEqual(sightings.map(({ sat, signal, snr_dbhz }) => [sat, signal, snr_dbhz]), [
    ["R02", "1", 41],
    ["R06", "1", undefined],
    ["E11", "", 30],
  ]);
  assert.deepEqual(read(TRACK.replace(/^\$/gm, "2025-01-01 12:00:00 [gps] $")).fixes, fixes);
  assert.deepEqual(read(`NMEA,${gga("235959.50")},1735689600100\n`).fixes, [fixes[0]]);
  const damaged = read(TRACK.replace("3330", "3331"), "log");
  assert.deepEqual([damaged.fixes.length, damaged.warnings], [1, [
    "log, line 1: the checksum fails; skipped the sentence.",
  ]]);
  assert.throws(() => read(`${gga("120000")}\n`), /no sentence gives the date/);
});

Deno.test("the logs are read in their ordinary forms, and survive damage", () => {
  const phone = phoneLog({}, { Svid: 6 });
  for (const text of [TRACK, phone]) {
    assertReadsOrdinaryForms(text);
    forAll([fc.array(damage, { minLength: 1, maxLength: 3 })], (edits) => {
      try {
        const { fixes, tracks = new Map() } = read(edits.reduce((done, edit) => edit(done), text));
        assert.ok(fixes.every((fix) => Math.abs(fix.latitude_deg) <= 90 && fix.time.iso()));
        for (const { values } of tracks.values()) assert.ok(!(values.C1C?.[0] < 1e7));
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
      }
    });
  }
  const places = ({ fixes }) =>
    fixes.map((fix) => `${fix.time} ${fix.latitude_deg} ${fix.longitude_deg}`);
  assertCutsKeepOnlyWholeValues(TRACK, places);
  assertCutsKeepOnlyWholeValues(phone, places);
});

Deno.test("any RXM-RAWX payload with a true checksum is read or refused", () => {
  const frame = (payload) => {
    const body = [0x02, 0x15, payload.length & 255, payload.length >> 8, ...payload];
    let a = 0, b = 0;
    for (const byte of body) b = (b + (a = (a + byte) & 255)) & 255;
    return [0xb5, 0x62, ...body, a, b];
  };
  // Synthetic: G05's C/A code at 2e7 m, 1 s into week 2280.
  const sound = new DataView(new ArrayBuffer(48));
  sound.setFloat64(0, 1, true);
  sound.setUint16(8, 2280, true);
  sound.setFloat64(16, 2e7, true);
  for (const [at, byte] of [[11, 1], [37, 5], [46, 1]]) sound.setUint8(at, byte);
  const bytes = new Uint8Array(sound.buffer), alone = read(Uint8Array.from(frame(bytes)));
  assert.deepEqual([fileParts(alone), firstValues(alone.observations).G05.C1C], [
    ["observations"],
    2e7,
  ]);
  forAll(
    [fc.array(fc.tuple(fc.nat(47), fc.nat(255)), { maxLength: 4 }), fc.nat(60)],
    (edits, length) => {
      const damaged = edits.reduce((done, [at, byte]) => done.with(at, byte), bytes).slice(
        0,
        length,
      );
      const { observations } = read(Uint8Array.from([...frame(bytes), ...frame(damaged)]));
      assert.ok([...observations.tracks.get("G05").values.C1C].includes(2e7));
      assert.ok(observations.sats.every((sat) => /^[GRECJIS]\d\d$/.test(sat)));
    },
  );
});

Deno.test("a track is written for maps, longitude first and in UTC, and drawn with a scale", () => {
  const rows = [
    { time: "2025-01-01T00:00:18", latitude_deg: 0, longitude_deg: 2, height: 7 },
    { time: "2025-01-01T00:00:19", latitude_deg: null, longitude_deg: null },
    { time: Time.parse("2025-01-01T00:00:20"), latitude_deg: 0.02, longitude_deg: 2 },
  ];
  const { features } = JSON.parse(TRACK_WRITERS.geojson(rows));
  assert.deepEqual(
    features.map(({ geometry, properties }) => [geometry.coordinates, properties.time]),
    [[[2, 0, 7], "2025-01-01T00:00:00Z"], [[2, 0.02], "2025-01-01T00:00:02Z"]],
  );
  assert.match(
    TRACK_WRITERS.gpx(rows),
    /<trkpt lat="0\.0+" lon="2\.0+"><ele>7\.0+<\/ele><time>2025-01-01T00:00:00Z</,
  );
  // The track is 2.2 km long.
  assert.match(trackChart(rows).svg, />500 m</);
  assert.throws(() => trackChart([{ x: 1 }]), /needs the columns latitude_deg/);
});

realTest(
  "RXM-RAWX gives every value that RTKLIB's convbin does",
  () =>
    withFolder({}, async (folder) => {
      const path = join(folder, "log.obs"), log = readReal(UBX), ours = log.observations;
      const args = ["-r", "ubx", "-v", "3.04", "-od", "-os", "-f", "5", "-o", path, realPath(UBX)];
      await new Deno.Command("convbin", { args }).output();
      const theirs = read(Deno.readFileSync(path));
      assert.equal(ours.epochs.length, theirs.epochs.length);
      assertClose(ours.epochs.at(-1).since(theirs.epochs.at(-1)), 0, 1e-7);
      assert.deepEqual(ours.glonassChannels, theirs.glonassChannels);
      let count = 0;
      for (const [sat, track] of theirs.tracks) {
        const own = ours.tracks.get(sat);
        for (const [code, values] of Object.entries(track.values)) {
          values.forEach((value, row) => {
            if (Number.isNaN(value)) return;
            const at = own.epoch.indexOf(track.epoch[row]);
            assertClose(own.values[code][at], value, 6e-4, `${code} of ${sat}`);
            assert.equal(
              own.lossOfLock[code][at],
              track.lossOfLock[code][row],
              `${code} of ${sat} at ${row}`,
            );
            count++;
          });
        }
      }
      assert.ok(count > 8000);
      assert.deepEqual([fileParts(log)[0], fileParts(log).at(-1)], ["inav", "observations"]);
      // Its own ephemerides put it where the receiver put itself.
      const here = new Site(theirs.station.approximatePosition);
      assertClose(here.toLocal(singlePointPositions(log).final).slice(0, 2), [0, 0], 5);
    }),
  { ignore: !hasRtklib },
);

realTest("a receiver's NMEA has the strengths and the place of its RINEX twin", () => {
  const stem = "receivers/nmea-rinex-2025-001/ROSR01TUW_R_20250011200_15M_05S_AA";
  const { fixes, sightings, warnings } = readReal(`${stem}.nmea`),
    twin = readReal(`${stem}.rnx.gz`);
  assert.deepEqual([warnings, fixes.map(({ time }) => time.iso())], [[], twin.epochs.iso()]);
  const { latitude_deg, longitude_deg, height } = fixes[0];
  const offset = Site.fromDegrees(latitude_deg, longitude_deg, height).toLocal(
    twin.station.approximatePosition,
  );
  assertClose(offset, [0, 0, 0], 2);
  const first = sightings.filter(({ time, snr_dbhz }) => snr_dbhz && time.equals(fixes[0].time));
  assert.equal(new Set(first.map(({ sat }) => sat[0])).size, 5);
  for (const { sat, snr_dbhz } of first) {
    const { S1C, S2I } = twin.tracks.get(sat).values;
    assertClose((S1C ?? S2I)[0], snr_dbhz, 1, sat);
  }
});

realTest("a phone's log of 2016 is solved to within ten metres, also by a notebook", async () => {
  const files = ["pseudoranges_log_2016_06_30_21_26_07.txt", "hour1820.16n"]
    .map((name) => readReal(`receivers/android-2016/${name}`));
  assert.deepEqual([files[0].epochs.length, files[0].fixes.length], [223, 216]);
  const errors = singlePointPositions(files).table(Site.fromDegrees(37.422578, -122.081678, -28));
  assert.ok(summarize(errors.array("horizontal").filter(Boolean)).median < 10);
  const request = { data: realPath("receivers/android-2016") };
  const { data } = await execute(findNotebook("01-positioning"), { request, silent: true });
  assert.equal(data.observations().epochs.length, 223);
});
