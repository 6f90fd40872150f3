import fc from "fast-check";
import { packEdits, unpackEdits } from "../../lib/book/editing/links.ts";
import { ReaderCopy, textOf } from "../../lib/book/editing/reader_copy.ts";
import { assert } from "../support/mod.ts";

const bookOf = (...sources) =>
  sources.map((source, k) => ({ id: `cell-${k}`, kind: "code", source }));
const said = (cells) =>
  cells.map((cell) =>
    [textOf(cell), cell.deleted && "deleted", cell.fate].filter(Boolean).join(" | ")
  );

function newStore() {
  const texts = new Map();
  return {
    get: (key) => texts.get(key) && JSON.parse(texts.get(key)),
    set: (key, value) => texts.set(key, JSON.stringify(value)),
  };
}

const [ONE, TWO, THREE] = ["const mask = 10;", "plot(sky, site);", "result(name, rows);"];

Deno.test("edits follow cells that a rebuilt book has moved, changed or dropped", () => {
  // Layout 1, as the page stores it.
  const stored = [
    { id: "cell-0", kind: "code", base: ONE, source: "const mask = 25;" },
    { id: "own-a", kind: "code", source: "mine();" },
    { id: "cell-1", kind: "code", base: TWO, source: "plot(sky);" },
    { id: "cell-2", kind: "code", base: THREE, source: "rows;" },
  ];
  const book = bookOf("plot(sky, site, colours);", ONE);
  assert.deepEqual(said(new ReaderCopy(book, { get: () => stored }, "").cells), [
    "plot(sky); | changed",
    "rows; | dropped",
    "const mask = 25;",
    "mine();",
  ]);
});

Deno.test("no edit is lost, whatever the next editions of the book are", () => {
  const edition = fc.array(fc.constantFrom(ONE, TWO, THREE, "const mask = 5;", "other();"));
  fc.assert(
    fc.property(fc.array(edition, { minLength: 2, maxLength: 4 }), (editions) => {
      const store = newStore(), typed = [];
      for (const sources of editions) {
        const copy = new ReaderCopy(bookOf(...sources), store, "");
        const fresh = copy.cells.filter(({ source }) => source === undefined).map(({ id }) => id);
        for (const id of [...fresh.slice(0, 2), copy.addAfter(fresh[0], "code")]) {
          copy.write(id, `typed ${typed.length}`);
          typed.push(`typed ${typed.length}`);
        }
        assert.deepEqual(copy.cells.flatMap(({ source }) => source ?? []).sort(), typed.toSorted());
        assert.equal(new Set(copy.cells.map(({ id }) => id)).size, copy.cells.length);
      }
    }),
    { seed: 1 },
  );
});

Deno.test("a tab that has missed another's edits keeps them", () => {
  const store = newStore();
  const [first, second] = [1, 2].map(() => new ReaderCopy(bookOf(ONE, TWO), store, ""));
  first.write("cell-0", "first");
  first.write("cell-1", "only the first");
  second.write("cell-0", "second");
  first.refresh();
  assert.deepEqual(said(first.cells), [
    "second",
    "first | deleted | overwritten",
    "only the first",
  ]);
  assert.deepEqual(first.code.map(({ source }) => source), ["second", "only the first"]);
});

Deno.test("undoing a restore keeps what was typed since, and damaged edits stay legible", () => {
  const copy = new ReaderCopy(bookOf(ONE, TWO), newStore(), "");
  copy.write("cell-0", "before");
  const earlier = copy.cells;
  copy.replace([]);
  copy.write("cell-1", "since");
  copy.undo(earlier);
  assert.deepEqual(said(copy.cells), ["before", "since"]);
  const damaged = new ReaderCopy(bookOf(ONE), { get: () => '[{"source": "my wo' }, "");
  assert.match(said(damaged.cells)[0], /damaged[^]*my wo/);
});

Deno.test("a link opens in a later edition, without the text that its maker deleted", () => {
  const copy = new ReaderCopy(bookOf(ONE, TWO, THREE), newStore(), "");
  copy.write("cell-1", "plot(sky, 'Tromsø');");
  const own = copy.addAfter("cell-1", "code");
  copy.write(own, "private");
  for (const id of [own, "cell-2"]) copy.setDeleted(id, true);
  const packed = packEdits(copy.cells);
  assert.deepEqual(said(unpackEdits(packed, bookOf("start();", ONE, "plot(sky, here);", THREE))), [
    "start();",
    ONE,
    "plot(sky, 'Tromsø'); | changed",
    `${THREE} | deleted`,
  ]);
  for (const bad of ["", "1.", "1.%%", packed.slice(0, -8)]) {
    assert.throws(() => unpackEdits(bad, []), /cannot be read/);
  }
  assert.throws(() => unpackEdits(`2${packed.slice(1)}`, []), /later edition/);
});
