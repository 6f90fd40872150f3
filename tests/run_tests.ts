/** Runs the tests (all, or those under the given paths) and ends with `N passed, N failed`. */
const report = await Deno.makeTempFile({ suffix: ".xml" });
const { code } = await new Deno.Command(Deno.execPath(), {
  args: ["test", "-A", "--no-check", "--parallel", `--junit-path=${report}`, ...Deno.args],
}).spawn().status;

const xml = await Deno.readTextFile(report);
await Deno.remove(report);
const count = (pattern: RegExp): number => xml.match(pattern)?.length ?? 0;
const skipped = count(/<skipped\b/g), failed = count(/<(failure|error)\b/g);
const passed = count(/<testcase\b/g) - skipped - failed;
if (skipped > 0 && !Deno.env.get("ORBITBOOK_DATA")) {
  console.log("Tests on real data were skipped, because ORBITBOOK_DATA is not set.");
}
// A test file that does not load fails the run without adding a test case.
console.log(
  `${passed} passed, ${Math.max(failed, code ? 1 : 0)} failed${
    skipped ? `, ${skipped} skipped` : ""
  }`,
);
Deno.exit(code);
