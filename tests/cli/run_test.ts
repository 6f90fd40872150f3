import { existsSync } from "node:fs";
import { join } from "node:path";
import { pinnedAnswers, silence, withArchive, withMirror } from "../support/archive.ts";
import { attestedArchives } from "../support/attested_archives.ts";
import { assert, orbitbook, projectPath, realTest, withFolder } from "../support/mod.ts";

const notebook = (spec) =>
  `// %%
import { aq, result, studyData } from "orbitbook";
const data = await studyData({ needs: ["orbits"], systems: ["G"], ...${JSON.stringify(spec)} });
result("files", aq.from(data.files("sp3").map(({ name }) => ({ name }))), { key: true });
`;
const write = (cwd, name, spec) => Deno.writeTextFileSync(join(cwd, name), notebook(spec));
const to = (requests, host) => requests.filter(({ path }) => path.startsWith(`/${host}`));

realTest(
  "--fetch takes an empty cache to real results, with the companions",
  () =>
    withMirror(pinnedAnswers, async ({ cwd, env, requests }) => {
      const run = (...args) => orbitbook(["run", "a.ts", "--fetch", ...args], { cwd, env });
      write(cwd, "a.ts", { dataset: "glonass-2009-04-01", companions: ["glonass-2021-04-20"] });
      const first = await run();
      assert.match(
        first.stdout,
        /^a, on glonass-2009-04-01\n[^]*igl15253[^]*cod21542/,
        first.stderr,
      );
      assert.equal((await run("--offline")).stdout, first.stdout);
      assert.equal((await run()).stdout, first.stdout);
      assert.equal(requests.length, 4);
      const days = ["--from", "2020-01-01", "--to", "2020-01-02", "--jobs", "2"];
      assert.match((await run("--data", "gps-almanac-2020-01", ...days)).stdout, /2 days run/);
      assert.equal(requests.length, 8);
    }),
);

Deno.test("--fetch is obeyed or fails, and never takes the sample", () =>
  withArchive({}, async ({ cwd, env, requests }) => {
    write(cwd, "a.ts", { dataset: "glonass-2009-04-01" });
    write(cwd, "b.ts", { dataset: "sample" });
    for (
      const [args, status, message] of [
        [["a.ts", "--offline"], 1, /2 of 2 files could not be fetched[^]*--offline is set/],
        [["a.ts", "--data", "sample"], 2, /leave out --data sample/],
        [["a.ts", "--data", "nowhere"], 1, /neither a folder nor a dataset/],
        [["b.ts"], 1, /no real dataset for --fetch/],
        [["a.ts"], 1, /brdc0910.09g: its repository no longer has it/],
      ]
    ) {
      assert.equal(requests.length, 0);
      const { code, stdout, stderr } = await orbitbook(["run", "--fetch", ...args], { cwd, env });
      assert.deepEqual([code, stdout], [status, ""]);
      assert.match(stderr, message);
    }
    assert.ok(!existsSync(join(cwd, "out")));
  }));

Deno.test("a companion that cannot be fetched is a warning", () =>
  withArchive({}, async ({ cwd, env }) => {
    write(cwd, "a.ts", { dataset: "glonass-2009-04-01", companions: ["metadata"] });
    const args = ["run", "a.ts", "--fetch", "--data", projectPath("data/sample")];
    const { code, stderr } = await orbitbook(args, { cwd, env });
    assert.equal(code, 0, stderr);
    assert.match(stderr, /Going on without the dataset metadata/);
  }));

const DAYS = ["2026-11-09", "2026-11-10", "2026-11-11", "2026-11-12"];
const CAMPAIGN = ["run", "a.ts", "--from", DAYS[0], "--to", DAYS.at(-1)];

/** The attested archives, of which BKG misbehaves. */
function withBadHost(misbehave, work) {
  const attested = attestedArchives(DAYS);
  return withMirror(
    (path, request) => path.startsWith("/igs.bkg") ? misbehave(request) : attested(path, request),
    (mirror) => {
      for (const name of ["a.ts", "b.ts"]) write(mirror.cwd, name, { dataset: "" });
      return work(mirror);
    },
  );
}

Deno.test("a stalled host is announced, given up in time, and passed over by every worker", () =>
  withBadHost(silence, async ({ cwd, env, requests }) => {
    const { stdout, stderr } = await orbitbook([...CAMPAIGN, "--jobs", "2"], { cwd, env });
    assert.match(stdout, /4 days run/);
    assert.match(stderr, /waiting for igs.bkg.bund.de[^]*no answer in 15 s; it is passed over/);
    assert.ok(to(requests, "igs.bkg").length <= 2);
    assert.deepEqual([...Deno.readDirSync(join(cwd, "out/a"))].map(({ name }) => name).sort(), [
      "_days",
      "files",
    ]);
  }));

Deno.test("a refusal is heeded by the next notebook, and by a Slurm job's other tasks", () =>
  withBadHost(() => new Response("", { status: 429 }), async ({ cwd, env, requests }) => {
    Deno.writeTextFileSync(
      join(cwd, "b.ts"),
      notebook({ dataset: "", wants: ["clocks", "broadcast"] }),
    );
    assert.equal(
      (await orbitbook(["run", "a.ts", "b.ts", "--date", DAYS[0]], { cwd, env })).code,
      0,
    );
    assert.equal(to(requests, "igs.bkg").length, 1);
    const task = { cwd, env: { ...env, ORBITBOOK_SHARED_HOSTS: join(cwd, "hosts") } };
    for (const share of ["2/4", "3/4"]) {
      assert.match((await orbitbook([...CAMPAIGN, "--share", share], task)).stdout, /1 days run/);
    }
    assert.equal(to(requests, "igs.bkg").length, 2);
  }));

Deno.test("absurd requests are refused before any work", () =>
  withArchive({}, async ({ cwd, env, requests }) => {
    const run = ["run", "almanac-accuracy"];
    for (
      const args of [
        ["fetch", "--date", "2024-01-01", "--days", "100000000"],
        [...run, "--date", "2024-01-01", "--days", "1e30"],
        [...run, "--from", "2024-01-01", "--to", "9999-12-31"],
        [...run, "--from", "2024-01-01", "--to", "2024-01-02", "--jobs", "100000000"],
      ]
    ) {
      const { code, stderr } = await orbitbook(args, { cwd, env });
      assert.equal(code, 2);
      assert.match(stderr, /^error: .*at most \d+.*\n$/);
    }
    assert.deepEqual(requests, []);
  }));

Deno.test("an --out that cannot be written gives one message before any work", () =>
  withArchive({}, async ({ cwd, env, requests }) => {
    for (const name of ["a.ts", "b.ts"]) write(cwd, name, { dataset: "" });
    for (const args of [["run", "a.ts", "b.ts", "--date", DAYS[0]], CAMPAIGN]) {
      const { code, stdout, stderr } = await orbitbook([...args, "--out", "a.ts/x"], { cwd, env });
      assert.deepEqual([code, stdout, requests], [1, "", []]);
      assert.match(stderr, /^error: Cannot write to .*a\.ts\/x: .*--out\.\n$/);
    }
  }));

Deno.test("both reports are written though standard output is closed", () =>
  withFolder(
    { "a.ts": notebook({ dataset: "" }), "b.ts": notebook({ dataset: "" }) },
    async (cwd) => {
      const child = new Deno.Command(Deno.execPath(), {
        args: ["run", "-A", projectPath("lib/cli/main.ts"), "run", "a.ts", "b.ts"],
        cwd,
        env: { INIT_CWD: cwd },
        stdout: "piped",
      }).spawn();
      await child.stdout.cancel();
      assert.equal((await child.status).code, 0);
      for (const name of ["a", "b"]) assert.ok(existsSync(join(cwd, `out/${name}.html`)));
    },
  ));
