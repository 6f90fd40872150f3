import { onWarning, UsageError } from "../../lib/errors/mod.ts";
import {
  BUILT_IN_LEAP_SECONDS,
  Grid,
  grid,
  nearestSecondOfWeek,
  resolveWeek,
  Time,
  useLeapSeconds,
} from "../../lib/time/mod.ts";
import { assert, assertClose, between, fc, forAll, realPath, realTest } from "../support/mod.ts";

const SCALES = ["GPS", "GST", "BDT", "GLONASS", "UTC", "TAI", "TT"];

Deno.test("one instant on each scale's clock", () => {
  const time = Time.parse("2021-04-20T13:45:00 UTC");
  assert.deepEqual(
    SCALES.map((scale) => time.iso(scale).slice(11)),
    ["13:45:18", "13:45:18", "13:45:04", "16:45:00", "13:45:00", "13:45:37", "13:46:09.184"],
  );
});

Deno.test("week counts start where the interface documents say", () => {
  assert.equal(Time.fromWeek(0, 0).iso("UTC"), "1980-01-06T00:00:00");
  assert.equal(Time.fromWeek(0, 0, "GST").iso("UTC"), "1999-08-21T23:59:47");
  assert.equal(Time.fromWeek(0, 0, "BDT").iso("UTC"), "2006-01-01T00:00:00");
  assert.equal(Time.parse("2014-08-10").week(), 1805);
  assert.equal(Time.parse("2023-01-01T00:00:14").week("BDT"), 887);
  assert.equal(Time.parse("2023-01-01T00:00:13").secondOfWeek("BDT"), 604_799);
});

Deno.test("Julian dates and days of the year", () => {
  assert.equal(Time.parse("2000-01-01T12:00:00 TT").julianDate("TT"), 2_451_545);
  assert.equal(Time.fromJulianDate(2_451_545, "TT").iso("UTC"), "2000-01-01T11:58:55.816");
  assert.equal(Time.fromMjd(55_925).date(), "2011-12-30");
  assert.equal(Time.parse("2020-177").date(), "2020-06-25");
  assert.equal(Time.parse("2020-12-31T23:59:59").dayOfYear(), 366);
});

Deno.test("a leap second has its own label and lasts a second", () => {
  const before = Time.parse("2016-12-31T23:59:59Z");
  assert.equal(before.plus(1.5).iso("UTC"), "2016-12-31T23:59:60.5");
  assert.equal(before.plus(1).iso("GLONASS"), "2017-01-01T02:59:60");
  assert.equal(Time.parse("2016-12-31T23:59:60Z").since(before), 1);
  assert.equal(Time.parse("2017-01-01T00:00:00Z").since(before), 2);
  assert.throws(() => Time.parse("2017-12-31T23:59:60Z"), /does not exist in UTC/);
  assert.throws(() => Time.parse("2016-12-31T23:59:60"), /does not exist in GPS/);
});

Deno.test("GLONASS time takes a leap second at 03:00, not at its own midnight", () => {
  assert.deepEqual(
    ["00:00:00", "02:59:59", "03:00:00"].map((clock) =>
      Time.parse(`2017-01-01T${clock}`, "GLONASS").iso("UTC")
    ),
    ["2016-12-31T21:00:00", "2016-12-31T23:59:59", "2017-01-01T00:00:00"],
  );
});

realTest("the built-in leap seconds are those of the IERS list", () => {
  const list = Deno.readTextFileSync(realPath("formats/leap-seconds/leap-seconds.list"));
  const date = (ntp) => new Date((Number(ntp) - 2_208_988_800) * 1000).toISOString().slice(0, 10);
  const steps = [...list.matchAll(/^(\d+)\s+(\d+)/gm)].map((
    [, ntp, offset],
  ) => [date(ntp), Number(offset)]);
  assert.deepEqual(BUILT_IN_LEAP_SECONDS, { steps, expires: date(/^#@\s+(\d+)/m.exec(list)[1]) });
});

Deno.test("UTC past the table's expiry warns once, until a newer table is given", () => {
  const warnings = [], restore = onWarning((message) => warnings.push(message));
  try {
    Time.parse("2040-01-01").iso();
    assert.equal(warnings.length, 0);
    Time.parse("2040-01-01Z").iso("UTC");
    assert.equal(warnings.length, 1);
    assert.match(warnings[0], /expires on 2027-06-28/);
    useLeapSeconds({
      steps: [...BUILT_IN_LEAP_SECONDS.steps, ["2035-01-01", 38]],
      expires: "2041-01-01",
    });
    assert.equal(Time.parse("2040-01-01Z").iso(), "2040-01-01T00:00:19");
    assert.equal(warnings.length, 1);
  } finally {
    useLeapSeconds(BUILT_IN_LEAP_SECONDS);
    restore();
  }
});

Deno.test("the calendar agrees with JavaScript's", () => {
  forAll([fc.integer({ min: -2e8, max: 4e9 })], (seconds) => {
    const iso = new Date(Date.UTC(1980, 0, 6) + 1000 * seconds).toISOString().slice(0, 19);
    assert.equal(new Time(seconds).iso(), iso);
    assert.equal(Time.parse(iso).seconds, seconds);
  });
});

Deno.test("text on any scale gives the instant back to a nanosecond", () => {
  forAll(
    [fc.integer({ min: 0, max: 1.4e9 }), between(0, 1), fc.constantFrom(...SCALES)],
    (seconds, fraction, scale) => {
      const time = new Time(seconds, fraction);
      assertClose(Time.parse(`${time.iso(scale)} ${scale}`).since(time), 0, 0.51e-9);
    },
  );
});

Deno.test("a picosecond survives forty years from the epoch", () => {
  const time = Time.parse("2020-01-01");
  assertClose(time.plus(1e-12).plus(86_400).since(time.plus(86_400)), 1e-12, 1e-16);
  assert.equal(time.plus(-1e-12).iso(), "2020-01-01T00:00:00");
});

Deno.test("offsets from UTC are read, and bad times are refused", () => {
  assert.equal(Time.parse("2021-04-20T16:45+03:00").iso("UTC"), "2021-04-20T13:45:00");
  for (
    const text of [
      "yesterday",
      "2019-02-29",
      "2019-13-01",
      "2019-366",
      "2019-01-01T24:00",
      "2019-01-01 PST",
      "",
    ]
  ) {
    assert.throws(() => Time.parse(text), UsageError, text);
  }
});

Deno.test("truncated weeks and seconds resolve across a rollover", () => {
  assert.deepEqual([resolveWeek(0, 2047), resolveWeek(1023, 2048), resolveWeek(781, 1805)], [
    2048,
    2047,
    1805,
  ]);
  assert.equal(resolveWeek(1, 4095, 12), 4097);
  assert.equal(
    nearestSecondOfWeek(0, Time.parse("2019-04-06T23:59:44")).iso(),
    "2019-04-07T00:00:00",
  );
  assert.equal(
    nearestSecondOfWeek(-30, Time.parse("2019-04-07T02:00")).iso(),
    "2019-04-06T23:59:30",
  );
});

Deno.test("grids end where they are told to", () => {
  const from = "2019-04-07";
  assert.equal(grid({ from, days: 3, step: 900 }).at(-1).iso(), "2019-04-09T23:45:00");
  assert.equal(grid({ from, to: "2019-04-07T00:00:00.3", step: 0.1 }).length, 4);
  assert.ok(grid({ from, count: 2, step: 60 }).equals(Grid.of([from, "2019-04-07T00:01"])));
  for (
    const span of [{ step: 0, days: 1 }, { step: 1 }, { step: 1, to: "2019-04-06" }, {
      step: 1e-6,
      days: 9,
    }]
  ) {
    assert.throws(() => grid({ from, ...span }), UsageError);
  }
});
