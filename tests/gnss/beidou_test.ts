import {
  beidouGeneration,
  clockGroupOf,
  clockReferenceBands,
  fileColumns,
  load,
  metadataOf,
  read,
  SatelliteMetadata,
  Time,
} from "../../lib/mod.ts";
import { assert, realPath, realTest } from "../support/mod.ts";

const REAL_METADATA = "metadata/igs_satellite_metadata.snx";

/** A synthetic metadata file, in which the vehicle C902 is of BeiDou-2 and C903 of BeiDou-3. */
function metadataFile(issued, ...assignments) {
  const text = [
    `%=SNX 2.02 SYN ${issued}:00000 SYN 78:053:00000 00:000:00000 P 00000 0`,
    "+SATELLITE/IDENTIFIER",
    " C902 2010-999A  99902 BDS-2I          Synthetic",
    " C903 2019-999A  99903 BDS-3I          Synthetic",
    " R901 2014-999A  99901 GLO-K1B         Synthetic",
    "-SATELLITE/IDENTIFIER",
    "+SATELLITE/PRN",
    ...assignments,
    "-SATELLITE/PRN",
    "+SATELLITE/FREQUENCY_CHANNEL",
    " R901 2015:001:00000 2015:365:86399  -6",
    " R901 2016:001:00000 0000:000:00000   2",
    "-SATELLITE/FREQUENCY_CHANNEL",
    "%ENDSNX\n",
  ].join("\n");
  return read(new TextEncoder().encode(text), "synthetic.snx");
}

Deno.test("BeiDou-3 took low numbers in April 2026", () => {
  for (const sat of ["C02", "C04", "C06", "C07", "C08", "C11", "C12"]) {
    assert.equal(beidouGeneration(sat, "2026-04-09"), 2, sat);
    assert.equal(beidouGeneration(sat, "2026-04-22"), 3, sat);
  }
  assert.deepEqual(
    ["C05", "C06", "C19", "G05"].map((sat) => clockGroupOf(sat, "2026-09-01")),
    ["C2", "C", "C", "G"],
  );
});

Deno.test("BeiDou-3's precise clocks refer to B1C and B2a from week 2405", () => {
  assert.deepEqual(clockReferenceBands("C19", "2026-02-07T23:59:59"), [2, 6]);
  assert.deepEqual(clockReferenceBands("C19", "2026-02-08"), [1, 5]);
  assert.deepEqual(clockReferenceBands("C06", "2026-02-08"), [2, 6]);
  assert.deepEqual(clockReferenceBands("C06", "2026-05-01"), [1, 5]);
  assert.deepEqual(clockReferenceBands("C59", "2026-02-08"), [2, 6]);
  assert.deepEqual(clockReferenceBands("G01", "2026-02-08"), [1, 2]);
});

Deno.test("a metadata file decides the generation, but for changes made after it was written", () => {
  const still = " C902 2010:212:00000 0000:000:00000 C06";
  const generation = (sat, ...files) => beidouGeneration(sat, "2026-12-01", metadataOf(files));
  assert.equal(generation("C06", metadataFile("26:035", still)), 3);
  assert.equal(generation("C06", metadataFile("26:200", still)), 2);
  const newer = metadataFile("26:300", " C903 2026:290:00000 0000:000:00000 C09");
  const older = metadataFile("26:200", " C902 2026:108:00000 0000:000:00000 C09");
  assert.equal(generation("C09"), 2);
  assert.equal(generation("C09", newer, older), 3);
  assert.equal(generation("C09", older, newer), 3);
});

Deno.test("broadcast records show a number that has passed to BeiDou-3", () => {
  const toe = Time.parse("2027-03-01");
  const generation = (message, groupDelays, time = toe) =>
    beidouGeneration(
      "C09",
      time,
      new SatelliteMetadata([], [{ sat: "C09", toe, message, groupDelays }]),
    );
  assert.equal(generation("D1", [7e-9, 3e-9]), 2);
  assert.equal(generation("D1", [0, 0]), 2);
  assert.equal(generation("D1", [7e-9, 7e-9]), 3);
  assert.equal(generation("CNV1", [7e-9, 3e-9]), 3);
  assert.equal(generation("CNV1", [7e-9, 3e-9], "2027-02-28"), 2);
});

Deno.test("a damaged assignment costs only itself, and a channel holds to the end of its day", () => {
  const file = metadataFile(
    "26:035",
    " R901 2015:001:00000 0000:000:00000 R09",
    " C902 2015:001:0000x 0000:000:00000 C09",
  );
  assert.deepEqual(file.sats, ["R09"]);
  assert.match(file.warnings.join(), /synthetic.snx.*9.*not a time/);
  const channelAt = (time) => metadataOf([file]).at("R09", time)?.channel;
  assert.deepEqual(
    ["2014-12-31", "2015-12-31T23:59:59.5", "2016-01-01"].map(channelAt),
    [undefined, -6, 2],
  );
  assert.deepEqual(fileColumns(file).block, ["GLO-K1B"]);
});

realTest("the built-in generations are those of the IGS's metadata", () => {
  const file = load(realPath(REAL_METADATA), "sinex-metadata");
  assert.deepEqual(file.warnings, []);
  const beidou = file.assignments.filter(({ sat }) => sat[0] === "C");
  assert.equal(beidou.length, 74);
  for (const { sat, block, from, until = file.issued } of beidou) {
    for (const time of [from, until.plus(-1)]) {
      assert.equal(beidouGeneration(sat, time), Number(block[4]), `${sat} ${time}`);
    }
  }
  assert.equal(beidouGeneration("C06", "2026-09-01", metadataOf([file])), 3);
});

const NAVIGATION = "sets/day-2023-001/BRDC00IGS_R_20230010000_01D_MN.rnx.gz";

realTest("the metadata agree with what satellites send", () => {
  const navigation = load(realPath(NAVIGATION));
  const metadata = metadataOf([load(realPath(REAL_METADATA)), navigation]);
  const glonass = navigation.records.filter(({ sat, health }) => sat[0] === "R" && health === 0);
  assert.ok(glonass.length > 1000);
  for (const { sat, toe, channel } of glonass) {
    assert.equal(metadata.at(sat, toe).channel, channel, sat);
  }
  const shown = navigation.sats.filter((sat) => metadata.firstBeidou3Record(sat));
  assert.ok(shown.length > 25);
  for (const sat of shown) assert.match(metadata.at(sat, "2023-01-01").block, /^BDS-3/);
});
