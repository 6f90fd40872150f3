// What "orbitbook" is to a notebook in the book: the library, with answers taken from the page.
export * from "../../mod.ts";
export { exercise } from "./answers.ts";
