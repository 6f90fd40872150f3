import { existsSync } from "node:fs";
import { join } from "node:path";
import { candidates } from "../../lib/datasets/archive/candidates.ts";
import { parseConfiguration } from "../../lib/datasets/archive/configuration.ts";
import { writeAtomically } from "../../lib/datasets/cache.ts";
import { Time } from "../../lib/mod.ts";
import { withArchive, withMirror } from "../support/archive.ts";
import { attestedArchives } from "../support/attested_archives.ts";
import { assert, orbitbook, projectPath } from "../support/mod.ts";
import { almanacEntries, sp3Day } from "../support/synthetic_days.ts";

const text = (...series) => JSON.stringify({ layout: 1, series });
const OURS = {
  product: "orbits",
  name: "Ours",
  urls: ["https://example.org/{year}-{month}-{day}.sp3"],
};

Deno.test("the documented example adds, replaces and removes a series", () => {
  const [, example] = /```json\n([^`]*)```/.exec(
    Deno.readTextFileSync(projectPath("docs/data.md")),
  );
  const places = (date, systems) =>
    candidates("orbits", Time.parse(date), { systems }, parseConfiguration(example)).flat();
  const asked = (date, name) =>
    places(date, ["E"]).filter(({ series, cacheOnly }) => series === name && !cacheOnly)
      .map(({ url }) => new URL(url).host);
  assert.equal(places("2027-01-01", ["G"])[0].url, "https://gnss.example.org/2451/lab24515.sp3.gz");
  assert.deepEqual(asked("2027-01-01", "Our lab"), []);
  assert.deepEqual(asked("2027-01-01", "CODE final"), ["code.example.org"]);
  assert.equal(asked("2026-12-31", "CODE final")[0], "www.aiub.unibe.ch");
  // What the replaced addresses gave is still found in the cache.
  assert.ok(places("2027-01-01", ["E"]).some(({ url }) => url.includes("www.aiub")));
  assert.ok(!places("2027-01-01", ["E"]).some(({ series }) => series === "Wuhan final"));
});

Deno.test("each mistake in a configuration is named, with its place", () => {
  const changed = (changes) => text(OURS, { ...OURS, ...changes });
  for (
    const [given, message] of [
      ["{", /not JSON/],
      ["null", /an object with the keys layout, series/],
      [`{"series": []}`, /needs "layout": 1/],
      [`{"layout": 2, "other": 1}`, /newer Orbitbook/],
      [changed({ url: "" }), /series 2: "url" is not one of the keys/],
      [changed({ product: "orbit" }), /"product" must be one of almanac, .*not "orbit"/],
      [changed({ name: undefined }), /needs a "name"/],
      [changed({ urls: [] }), /needs "urls"/],
      [changed({ urls: ["ftp://example.org/{doy}"] }), /URL 1: it must start with http/],
      [changed({ urls: ["https://example.org/{DOY}"] }), /\{DOY\} is not one of the fields/],
      [changed({ urls: ["https://example.org/{doy"] }), /\{ is not one of the fields/],
      [changed({ urls: ["https://example.org/{week}.sp3"] }), /needs one of \{doy\}/],
      [changed({ urls: ["https://me:secret@example.org/{doy}"] }), /^(?!.*secret).*a login/],
      [changed({ product: "observations" }), /needs one of \{STATION\}/],
      [changed({ quality: "good" }), /"quality" must be one of final/],
      [changed({ product: "broadcast", quality: "final" }), /have no "quality"/],
      [changed({ systems: "GPS" }), /"systems" takes/],
      [changed({ from: "soon" }), /"from": /],
      [changed({ from: "2027-01-02", to: "2027-01-01" }), /"to" is before "from"/],
      [changed({ remove: true, urls: undefined }), /"name" must be one of IGS final/],
    ]
  ) assert.throws(() => parseConfiguration(given), message);
});

Deno.test("a configured series is fetched, and a mistake stops a campaign with one message", () =>
  withArchive({
    "2024-01-05.sp3": sp3Day("2024-01-05", almanacEntries("2024-01-05")),
  }, async ({ cwd, env, requests }) => {
    const path = join(cwd, "config/orbitbook/archives.json");
    writeAtomically(path, text(OURS));
    const fetch = ["fetch", "--date", "2024-01-05", "--products", "orbits"];
    assert.match((await orbitbook(fetch, { cwd, env })).stderr, /^orbits, 2024-01-05: Ours,/);
    assert.deepEqual(requests.map(({ path }) => path), ["/example.org/2024-01-05.sp3"]);
    const absent = await orbitbook(fetch, { cwd, env: { ...env, ORBITBOOK_ARCHIVES: "none" } });
    assert.match(absent.stderr, /none: ORBITBOOK_ARCHIVES names this file, which does not exist/);

    writeAtomically(path, text({ ...OURS, urls: "" }));
    const { code, stderr } = await orbitbook(
      ["run", "almanac-accuracy", "--from", "2024-01-01", "--to", "2024-01-03", "--jobs", "1"],
      { cwd, env },
    );
    assert.equal(code, 2);
    assert.match(stderr, /^error: .*archives\.json: series 1: it needs "urls".*\n$/);
  }));

Deno.test("archives reports which answer, stops at a refusal and caches nothing", () => {
  const attested = attestedArchives(["2026-11-10"]);
  const answer = (path, request) =>
    path.startsWith("/isdc")
      ? new Response("", { status: 403 })
      : path.startsWith("/garner")
      ? "<html>Welcome</html>"
      : attested(path, request);
  return withMirror(answer, async ({ cwd, env, requests }) => {
    const run = (...args) => orbitbook(["archives", "--date", "2026-11-10", ...args], { cwd, env });
    assert.match((await run("--list")).stdout, /orbits +IGS final +https:.*\/2444\/IGS0OPSFIN/);
    assert.equal(requests.length, 0);
    const { code, stdout } = await run();
    assert.equal(code, 0);
    for (
      const line of [
        /^celestrak.org +almanac +GPS almanac +ok$/m,
        /^www.aiub.unibe.ch +orbits +CODE final +ok$/m,
        /^www.navcen.uscg.gov +almanac .* answers, but has no such file$/m,
        /^isdc-data.gfz.de +orbits .* HTTP 403, the host refuses this client$/m,
        /^cddis.nasa.gov .* HTTP 401, login refused$/m,
        /^garner.ucsd.edu +orbits .* is a web page/m,
        /^5 of 11 archives gave a file for 2026-11-10. None gave clocks, /m,
      ]
    ) assert.match(stdout, line);
    assert.equal(requests.filter(({ path }) => path.startsWith("/isdc")).length, 1);
    assert.ok(!existsSync(env.ORBITBOOK_CACHE));
    assert.equal((await run("--products", "clocks")).code, 1);
  });
});
