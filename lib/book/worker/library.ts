// What "orbitbook" is to a notebook in the book: the library, with answers taken from the page.
import { display, md } from "../../notebook/mod.ts";

export * from "../../mod.ts";
export { exercise } from "./answers.ts";

/** A page has no disk to write to. */
export function saveAs(_value: unknown, path: string): Promise<void> {
  display(md`*The book does not write ${path}. Display it, and use the buttons under it.*`, {
    fromData: false,
  });
  return Promise.resolve();
}
