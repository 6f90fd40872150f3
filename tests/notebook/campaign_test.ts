import { join } from "node:path";
import { parquetReadObjects } from "hyparquet";
import { writeAtomically } from "../../lib/datasets/cache.ts";
import { listFiles } from "../../lib/datasets/files.ts";
import { withMirror } from "../support/archive.ts";
import { attestedArchives } from "../support/attested_archives.ts";
import { killAfter, parquetFiles } from "../support/campaign.ts";
import { assert, orbitbook, parseRows, withFolder } from "../support/mod.ts";
import { almanacEntries, sp3Day, syntheticDays } from "../support/synthetic_days.ts";

const campaign = (
  to,
  out,
  ...args
) => [
  "run",
  "almanac-accuracy",
  "--data",
  ".",
  "--from",
  "2024-01-01",
  "--to",
  to,
  "--out",
  `.${out}`,
  ...args,
];

Deno.test("a killed campaign resumes without redoing a day, and gives the tables of an unbroken one", () =>
  withFolder(syntheticDays("2024-01-01", 30), async (cwd) => {
    assert.match(
      (await orbitbook(campaign("2024-01-30", "whole", "--jobs", "1"), { cwd })).stdout,
      /30 days run, 0 already done, 0 missing/,
    );
    const folder = join(cwd, ".killed/almanac-accuracy"),
      args = campaign("2024-01-30", "killed", "--jobs", "2");
    const finished = await killAfter(4, folder, args, cwd);
    assert.ok(finished >= 4 && finished < 30, `${finished} days`);
    assert.match(
      (await orbitbook(args, { cwd })).stdout,
      new RegExp(`${30 - finished} days run, ${finished} already done`),
    );
    assert.deepEqual(parquetFiles(folder), parquetFiles(join(cwd, ".whole/almanac-accuracy")));

    await orbitbook([
      "run",
      "almanac-accuracy",
      "--data",
      ".",
      "--date",
      "2024-01-17",
      "--out",
      ".one",
    ], { cwd });
    const [{ date: _date, ...single }] = parseRows(
      Deno.readTextFileSync(join(cwd, ".one/almanac-accuracy/daily.csv")),
    );
    const file =
      Deno.readFileSync(join(folder, "daily/date=2024-01-17/data.parquet")).slice().buffer;
    assert.deepEqual(await parquetReadObjects({ file }), [single]);
  }));

Deno.test("missing days are listed and retried, and changed parameters or a lost table rerun a day", () => {
  const { "2024-01-02.sp3.gz": late, ...files } = syntheticDays("2024-01-01", 3);
  return withFolder(files, async (cwd) => {
    const run = (to, ...args) => orbitbook(campaign(to, "out", ...args), { cwd });
    const first = await run("2024-01-03");
    assert.equal(first.code, 0);
    assert.match(
      first.stdout + first.stderr,
      /2 days run, 0 already done, 1 missing[^]*missing 2024-01-02: There is no SP3/,
    );
    assert.match(
      Deno.readTextFileSync(join(cwd, ".out/almanac-accuracy-trend.html")),
      /daily: dr_mean[^]*Synthetic data[^]*Missing days[^]*2024-01-02/,
    );

    Deno.writeFileSync(join(cwd, "late.gz"), late);
    Deno.removeSync(join(cwd, ".out/almanac-accuracy/age/date=2024-01-03/data.parquet"));
    assert.match((await run("2024-01-03")).stdout, /2 days run, 1 already done, 0 missing/);
    const changed = await run("2024-01-02", "--set", "manoeuvreFactor=4");
    assert.match(
      changed.stdout + changed.stderr,
      /2 days run, 0 already done[^]*also holds 1 days/,
    );
    assert.equal((await run("2024-01-02", "--set", "factor=4")).code, 2);
  });
});

Deno.test("the Slurm scripts, run by a stand-in for sbatch, share out the days and write the report", () => {
  const sbatch = `#!/bin/sh
for script; do :; done
echo "$@" >> "$INIT_CWD/.calls"
for task in $(seq 1 "$(sed -n 's/^#SBATCH --array=1-//p' "$script" | grep . || echo 1)"); do
  (cd / && SLURM_ARRAY_TASK_ID=$task sh "$script") >> "$INIT_CWD/.log" 2>&1
done
echo 41`;
  return withFolder({ sbatch }, (bin) =>
    withFolder(syntheticDays("2024-01-01", 3), async (cwd) => {
      Deno.chmodSync(join(bin, "sbatch"), 0o755);
      const env = { PATH: `${bin}:${Deno.env.get("PATH")}` };
      const { stdout } = await orbitbook(
        campaign("2024-01-03", "it's out", "--slurm", "--jobs", "2"),
        { cwd, env },
      );
      assert.match(stdout, /Submitted array 41 of 2 tasks/);
      assert.match(
        Deno.readTextFileSync(join(cwd, ".calls")),
        /days\.sh\n.*--dependency=afterany:41 .*report\.sh/,
      );
      assert.match(
        Deno.readTextFileSync(join(cwd, ".log")),
        /2 days run[^]*1 days run[^]*0 days run, 3 already done[^]*Report: /,
      );
    }));
});

Deno.test("a result with no rows and no columns does not stop a campaign", () =>
  withFolder({
    "empty.ts": `// %%
import { aq, result, studyData } from "orbitbook";
await studyData({ dataset: "", needs: [], systems: [] });
result("none", aq.from([]));
result("some", aq.from([{ count: 1 }]));
`,
  }, async (cwd) => {
    const { stdout } = await orbitbook(campaign("2024-01-01", "out").with(1, "empty.ts"), { cwd });
    assert.match(stdout, /1 days run/);
    assert.deepEqual(Object.keys(parquetFiles(join(cwd, ".out"))), [
      "empty/some/date=2024-01-01/data.parquet",
    ]);
  }));

const LISTING = `// %%
import { aq, result, studyData } from "orbitbook";
const data = await studyData({ dataset: "", needs: ["orbits"], systems: ["G"] });
result("files", aq.from(data.files("sp3").map(({ sats }) => ({ sats: sats.length }))));
`;
const otherOrbits = (date) => sp3Day(date, almanacEntries(date, 2));

for (const older of [false, true]) {
  Deno.test(`a changed, added or removed input reruns its day${older ? ", from an older record" : ""}`, () =>
    withFolder({ ...syntheticDays("2024-01-01", 4), ".a.ts": LISTING }, async (cwd) => {
      const args = campaign("2024-01-04", "out", "--jobs", "1").with(1, ".a.ts");
      const run = async () => {
        const { stdout, stderr } = await orbitbook(args, { cwd });
        return stdout + stderr;
      };
      assert.match(await run(), /4 days run/);
      for (const path of older ? listFiles(join(cwd, ".out/.a/_days")) : []) {
        const { files: _files, ...record } = JSON.parse(Deno.readTextFileSync(path));
        Deno.writeTextFileSync(path, JSON.stringify(record));
      }
      Deno.writeFileSync(join(cwd, "2024-01-01.sp3.gz"), otherOrbits("2024-01-01"));
      Deno.writeFileSync(join(cwd, "more.gz"), otherOrbits("2024-01-02"));
      Deno.renameSync(join(cwd, "2024-01-03.sp3.gz"), join(cwd, ".away"));
      assert.match(await run(), /2 days run, 1 already done, 1 missing[^]*also holds 1 days/);
      assert.match(Deno.readTextFileSync(join(cwd, ".out/.a-trend.html")), /3 of the 4 days/);
      Deno.renameSync(join(cwd, ".away"), join(cwd, "2024-01-03.sp3.gz"));
      assert.match(await run(), /0 days run, 4 already done/);
    }));
}

Deno.test("a changed file in the cache reruns its day, and a deleted cache reruns none", () =>
  withMirror(attestedArchives(["2024-01-01", "2024-01-02"]), async ({ cwd, env, requests }) => {
    Deno.writeTextFileSync(join(cwd, "a.ts"), LISTING);
    const args = ["run", "a.ts", "--from", "2024-01-01", "--to", "2024-01-02", "--jobs", "1"];
    const run = async () => (await orbitbook(args, { cwd, env })).stdout;
    assert.match(await run(), /2 days run/);
    Deno.writeFileSync(listFiles(env.ORBITBOOK_CACHE)[0], otherOrbits("2024-01-01"));
    assert.match(await run(), /1 days run, 1 already done/);
    Deno.removeSync(env.ORBITBOOK_CACHE, { recursive: true });
    assert.match(await run(), /0 days run, 2 already done/);
    assert.equal(requests.length, 2);
  }));

Deno.test("a write that fails midway stops the campaign with one message", () =>
  withFolder({ ...syntheticDays("2024-01-01", 4), ".a.ts": LISTING }, async (cwd) => {
    // A file stands where a table's folder should go.
    writeAtomically(join(cwd, ".out/.a/files"), "");
    const args = campaign("2024-01-04", "out", "--jobs", "2").with(1, ".a.ts");
    const { code, stderr } = await orbitbook(args, { cwd });
    assert.equal(code, 1);
    assert.match(stderr, /^error: Cannot write .*data\.parquet: .*run again\.\n$/);
  }));
