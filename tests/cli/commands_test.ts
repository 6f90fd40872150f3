import { AlmanacOrbits, grid, writeRinexNavigation, writeSp3, writeYuma } from "../../lib/mod.ts";
import {
  assert,
  assertClose,
  orbitbook,
  parseRows,
  projectPath,
  withFolder,
} from "../support/mod.ts";
import { REMONDI, tabulate } from "../support/orbits.ts";

const entry = { ...REMONDI, week: 100, toa: 61_440 };
const sp3 = (sat, from = "2001-07-22") =>
  writeSp3({
    ...tabulate(new AlmanacOrbits([entry]), grid({ from, days: 1, step: 900 })),
    sats: [sat],
  });
const NAVIGATION = writeRinexNavigation({ records: [REMONDI] }), YUMA = writeYuma([entry]);

function assertOneMessage({ code, stderr }, status, pattern) {
  assert.equal(code, status, stderr);
  assert.match(stderr, /^error: [^\n]+\n$/);
  assert.match(stderr, pattern);
}

Deno.test("every command has help, and the overview lists it", async () => {
  const overview = await orbitbook(["--help"]);
  for (const { name: file } of Deno.readDirSync(projectPath("lib/cli/commands"))) {
    const name = file.replace(".ts", ""), { code, stdout } = await orbitbook([name, "--help"]);
    assert.equal(code, 0);
    assert.ok(
      stdout.includes(`Usage: orbitbook ${name}`) && overview.stdout.includes(`  ${name} `),
      name,
    );
  }
});

Deno.test("list names the headline studies", async () => {
  assert.match(
    (await orbitbook(["list"])).stdout,
    /almanac-accuracy +How accurate[^]*glonass-runge-kutta/,
  );
});

Deno.test("states prints Remondi's example from a file, given a time in UTC", () =>
  withFolder({ "misleading.sp3": NAVIGATION }, async (cwd) => {
    const { stdout, stderr } = await orbitbook([
      "states",
      "misleading.sp3",
      "--from",
      "2001-07-22T23:59:47 UTC",
      "--sat",
      "G,E",
    ], { cwd });
    assert.match(stdout, /^time,sat,x,y,z,vx,vy,vz,clock\n2001-07-23T00:00:00,G20,/);
    const [{ x, vz }] = parseRows(stdout);
    assertClose([x, 100 * vz], [-12611434.1978, -152976.20785], 1e-3);
    assert.match(stderr, /no orbits for E/);
  }));

Deno.test("bad usage exits with 2 and one message", async () => {
  for (
    const [args, pattern] of [
      [["frobnicate"], /not a command/],
      [["run", "almanac"], /Did you mean almanac-accuracy/],
      [["run", "almanac-accuracy", "--days", "0"], /--days takes a positive whole number/],
      [["run", "almanac-accuracy", "--dat", "x"], /Unknown option '--dat'/],
      [["states", "file"], /--from/],
      [["states", "file", "--from", "noon"], /"noon" is not a time/],
    ]
  ) assertOneMessage(await orbitbook(args), 2, pattern);
});

Deno.test("states explains a missing, empty, truncated or wrong-kind file, and a time out of reach", () =>
  withFolder({
    empty: "",
    cut: NAVIGATION.slice(0, 600),
    prose: "Dear reader,\n",
    whole: NAVIGATION,
  }, async (cwd) => {
    const cases = {
      absent: /does not exist/,
      empty: /is empty/,
      cut: /truncated/,
      prose: /not in a format/,
      whole: /no state at the times/,
    };
    for (const [name, pattern] of Object.entries(cases)) {
      assertOneMessage(
        await orbitbook(["states", name, "--from", "2020-01-01"], { cwd }),
        1,
        pattern,
      );
    }
  }));

for (
  const [what, files, pattern] of [
    ["no orbits", { a: YUMA }, /no SP3 orbit file/],
    ["an empty almanac", { a: "", b: sp3("G20") }, /a is empty/],
    ["a truncated almanac", { a: YUMA.slice(0, 300), b: sp3("G20") }, /no whole almanac record/],
    [
      "navigation in place of an almanac",
      { a: NAVIGATION, b: sp3("G20") },
      /no YUMA almanac.*RINEX navigation/,
    ],
    [
      "no shared satellite",
      { a: YUMA, b: sp3("R20") },
      /no precise orbits of GPS in \., only of GLONASS/,
    ],
    [
      "an almanac of another year",
      { a: writeYuma([{ ...entry, week: 300 }]), b: sp3("G20") },
      /within half a year/,
    ],
  ]
) {
  Deno.test(`a study given ${what} says so once`, () =>
    withFolder(
      files,
      async (cwd) =>
        assertOneMessage(
          await orbitbook(["run", "almanac-accuracy", "--data", "."], { cwd }),
          1,
          pattern,
        ),
    ));
}

Deno.test("a data folder that does not exist is not replaced by the sample", async () => {
  assertOneMessage(
    await orbitbook(["run", "almanac-accuracy", "--data", "nowhere"]),
    1,
    /nowhere is neither a folder/,
  );
});
