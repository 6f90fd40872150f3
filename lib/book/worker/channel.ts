// The worker's only way out: a port to the page.
import { DataError } from "../../errors/mod.ts";
import { Questions } from "../questions.ts";

export const page = new Questions();

/** Answers the page's `engine.ask(topic, question)`. */
export const answer = page.answer.bind(page);

/** A file of the site's `data` folder, which the page fetches. */
export async function siteFile(path: string): Promise<Uint8Array> {
  const file = await page.ask<Uint8Array | string>("file", path);
  if (file instanceof Uint8Array) return file;
  throw new DataError(file ?? `${path} could not be loaded from the book's site.`);
}
