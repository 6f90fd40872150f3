import { extname } from "node:path";
import { DataError, messageOf } from "../errors/mod.ts";
import type { Site } from "./build.ts";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".woff2": "font/woff2",
};

/** The response for a path from the site's root. Nothing is read from disk. */
export function respond(site: Site, pathname: string): Response {
  let path: string;
  try {
    path = decodeURIComponent(pathname).slice(1) || "index.html";
  } catch {
    return new Response("That is not a valid address.\n", { status: 400 });
  }
  const content = site.get(path);
  if (content === undefined) return new Response("The book has no such page.\n", { status: 404 });
  return new Response(content as BodyInit, {
    headers: {
      "content-type": TYPES[extname(path)] ?? "application/octet-stream",
      "cache-control": "no-cache",
    },
  });
}

/** Serves the site to this machine alone. Port 0 takes any that is free. */
export function serveSite(site: Site, port: number): Deno.HttpServer<Deno.NetAddr> {
  try {
    return Deno.serve(
      { hostname: "127.0.0.1", port, onListen() {} },
      (request) => respond(site, new URL(request.url).pathname),
    );
  } catch (error) {
    throw new DataError(
      `Cannot serve on port ${port}: ${messageOf(error)}. Choose another with --port.`,
    );
  }
}
