import { assert, orbitbook, parseRows } from "../support/mod.ts";

const UNHEALTHY = [
  "states",
  "tests/cases/unhealthy-record/gps.rnx",
  "--from",
  "2026-09-01T11:56:40",
];
const GALILEO = ["states", "tests/cases/galileo-before-toe/gal.rnx", "--from"];

Deno.test("states says why an unhealthy satellite has no row, and takes another rule", async () => {
  const blocked = await orbitbook(UNHEALTHY);
  assert.match(blocked.stderr, /unhealthy/);
  assert.equal(blocked.stdout, "");
  for (const option of [["--rule", "nearest-healthy"], ["--unhealthy", "use"]]) {
    assert.equal(parseRows((await orbitbook([...UNHEALTHY, ...option])).stdout).length, 1);
  }
  assert.match((await orbitbook([...UNHEALTHY, "--rule", "x"])).stderr, /one of usable, fitted/);
});

Deno.test("states counts the epochs of a year that its files barely touch", async () => {
  const year = ["2026-01-01", "--to", "2026-12-31T23:59:59", "--step", "1"];
  const { stdout, stderr } = await orbitbook([...GALILEO, ...year]);
  // Two records, each for 4 h and a second, both ends included.
  const rows = 2 * 14_402;
  assert.equal(parseRows(stdout).length, rows);
  assert.match(stderr, new RegExp(`Left out ${365 * 86_400 - rows} states \\(no record in reach`));
});
