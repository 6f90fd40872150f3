import { gunzipSync } from "fflate";
import { pinnedFiles } from "../../lib/datasets/named.ts";
import { realPath, withFolder } from "./mod.ts";

/** Runs `work` with a server on loopback. `answer` gives a Response, a body, or nothing for 404. */
export async function withServer(answer, work) {
  const requests = [];
  const server = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
    onError: () => new Response("", { status: 500 }),
  }, async (request) => {
    const { pathname } = new URL(request.url);
    requests.push({
      path: pathname,
      authorization: request.headers.get("authorization"),
      at: performance.now(),
    });
    const body = await answer(pathname, request);
    return body instanceof Response
      ? body
      : new Response(body ?? "no such file", { status: body ? 200 : 404 });
  });
  try {
    return await work({ url: `http://127.0.0.1:${server.addr.port}`, requests });
  } finally {
    await server.shutdown();
  }
}

/** An answer that never comes: it waits until the client has gone. */
export const silence = ({ signal }) =>
  new Promise((resolve) => signal.addEventListener("abort", () => resolve()));

/** Serves the real files at the addresses that they are pinned to. */
export function pinnedAnswers(path) {
  const file = ["sets", "metadata"].flatMap(pinnedFiles).find(({ url }) => url.endsWith(path));
  const bytes = file && Deno.readFileSync(realPath(file.path));
  return file?.compress ? gunzipSync(bytes) : bytes;
}

/** A mock archive that serves `files` by their last name. */
export function withArchive(files, work) {
  return withMirror((path) => files[path.split("/").at(-1)], work);
}

/** As `withServer`, with a scratch folder and the environment for a mirror and an empty cache. */
export function withMirror(answer, work) {
  return withServer(answer, (server) =>
    withFolder({}, (cwd) => {
      const env = {
        ORBITBOOK_MIRROR: server.url,
        ORBITBOOK_CACHE: `${cwd}/cache`,
        ORBITBOOK_DATA: "",
        ORBITBOOK_ARCHIVES: "",
        XDG_CONFIG_HOME: `${cwd}/config`,
        EARTHDATA_TOKEN: "",
      };
      return work({ ...server, cwd, env });
    }));
}
