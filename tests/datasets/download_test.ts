import { Downloader } from "../../lib/datasets/download.ts";
import { netrcEntry } from "../../lib/datasets/earthdata.ts";
import { silence, withServer } from "../support/archive.ts";
import { assert } from "../support/mod.ts";

const quick = (options) => new Downloader({ backoff: 0.001, ...options });
const text = async (bytes) => new TextDecoder().decode(await bytes);
const busy = (retryAfter) =>
  new Response("", { status: 503, headers: retryAfter ? { "retry-after": retryAfter } : {} });

Deno.test("a busy server is asked again after the wait that it names", () => {
  const answers = [busy("1"), "here"];
  return withServer(() => answers.shift(), async ({ url, requests }) => {
    assert.equal(await text(quick().get(`${url}/file`)), "here");
    assert.ok(requests[1].at - requests[0].at >= 990);
  });
});

Deno.test("retries are bounded, and a server that uses them up is left alone", () =>
  withServer(() => busy(), async ({ url, requests }) => {
    const downloader = quick();
    for (const name of ["a", "b"]) {
      await assert.rejects(downloader.get(`${url}/${name}`), /HTTP 503/);
    }
    assert.equal(requests.length, 3);
  }));

Deno.test("a very long wait and a missing file are not retried", () =>
  withServer(
    (path) => path === "/slow" ? busy(new Date(Date.now() + 3.6e6).toUTCString()) : undefined,
    async ({ url, requests }) => {
      await assert.rejects(quick().get(`${url}/slow`), /asks to wait 3\d{3} s/);
      await assert.rejects(quick().get(`${url}/absent`), /not found/);
      assert.equal(requests.length, 2);
    },
  ));

Deno.test("a server that says nothing, or stalls in the body, is announced and given up", () => {
  const stalled = () =>
    new Response(new ReadableStream({ start: (body) => body.enqueue(new Uint8Array(9)) }));
  const answer = (path, request) => path === "/silent" ? silence(request) : stalled();
  return withServer(answer, async ({ url, requests }) => {
    for (const [name, cause] of [["silent", /no answer/], ["stalled", /cut off/]]) {
      const lines = [], downloader = quick({ timeout: 0.5, report: (line) => lines.push(line) });
      await assert.rejects(downloader.get(`${url}/${name}`), cause);
      await assert.rejects(downloader.get(`${url}/other`), /passed over/);
      assert.match(lines.join("\n"), /^waiting for 127.*\n127.*passed over from now on$/);
    }
    assert.equal(requests.length, 2);
  });
});

Deno.test("a body shorter than its declared length is refused", async () => {
  const listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const serving = (async () => {
    for await (const connection of listener) {
      await connection.read(new Uint8Array(4096));
      await connection.write(
        new TextEncoder().encode("HTTP/1.1 200 OK\r\ncontent-length: 100\r\n\r\nhalf"),
      );
      connection.close();
    }
  })();
  await assert.rejects(quick().get(`http://127.0.0.1:${listener.addr.port}/file`), /cut off/);
  listener.close();
  await serving;
});

Deno.test("the token goes to its own origin, and not to a redirect's or a mirror's", () =>
  withServer(
    () => "elsewhere",
    (other) =>
      withServer(() => Response.redirect(`${other.url}/moved`), async (archive) => {
        const login = { origin: archive.url, token: "secret" };
        assert.equal(await text(quick({ login }).get(`${archive.url}/file`)), "elsewhere");
        await quick({ login, mirror: other.url }).get(`${archive.url}/file`);
        assert.deepEqual(archive.requests.map(({ authorization }) => authorization), [
          "Bearer secret",
        ]);
        assert.deepEqual(other.requests.map(({ authorization }) => authorization), [null, null]);
        assert.equal(other.requests[1].path, `/${new URL(archive.url).host}/file`);
      }),
  ));

Deno.test("offline makes no request, and a redirect loop ends", () =>
  withServer((_, request) => Response.redirect(request.url), async ({ url, requests }) => {
    await assert.rejects(quick({ offline: true }).get(`${url}/file`), /--offline/);
    assert.equal(requests.length, 0);
    await assert.rejects(quick().get(`${url}/file`), /too many redirects/);
  }));

Deno.test("a refusal is not retried, and the host is not asked again", async () => {
  for (const status of [401, 403, 429, 451]) {
    const refusal = () => new Response("", { status, headers: { "retry-after": "1" } });
    await withServer(refusal, async ({ url, requests }) => {
      const downloader = quick({ mirror: url });
      const get = (address) => downloader.get(address).catch(({ message }) => message);
      assert.match(await get("https://celestrak.org/a"), new RegExp(`^HTTP ${status}(?!.*login)`));
      assert.match(await get("https://celestrak.org/b"), /^passed over/);
      assert.equal(requests.length, 1);
    });
  }
});

Deno.test("a refusal after a redirect is heeded by other addresses that lead there", () =>
  withServer(
    () => new Response("", { status: 403 }),
    (store) =>
      withServer(() => Response.redirect(store.url), async (front) => {
        const downloader = quick();
        await assert.rejects(downloader.get(front.url), /HTTP 403/);
        await assert.rejects(downloader.get(store.url), /passed over/);
        assert.equal(store.requests.length, 1);
      }),
  ));

Deno.test("CelesTrak is left alone well before its limit of 50 errors", () =>
  withServer(() => undefined, async ({ url, requests }) => {
    const downloader = quick({ mirror: url });
    for (let k = 0; k < 60; k++) await assert.rejects(downloader.get(`https://celestrak.org/${k}`));
    assert.equal(requests.length, 25);
  }));

Deno.test("a slow download goes on for as long as it flows", () => {
  let left = 15;
  const pull = async (body) => {
    await new Promise((resolve) => setTimeout(resolve, 100));
    left-- > 0 ? body.enqueue(new Uint8Array(1)) : body.close();
  };
  return withServer(() => new Response(new ReadableStream({ pull })), async ({ url }) => {
    assert.equal((await quick({ timeout: 1 }).get(url)).length, 15);
  });
});

Deno.test("one silent archive leaves the mirror in use, and a silent mirror is waited for once", async () => {
  const outcomes = (answer) =>
    withServer(answer, async ({ url }) => {
      const downloader = quick({ mirror: url, timeout: 1 });
      const get = (host) =>
        text(downloader.get(`https://${host}/`)).catch(({ message }) => message);
      return [await get("a.example"), await get("b.example")];
    });
  assert.deepEqual(
    await outcomes((path, request) => path.startsWith("/a.") ? silence(request) : "here"),
    ["no answer in 1 s", "here"],
  );
  assert.deepEqual(await outcomes((_, request) => silence(request)), [
    "no answer in 1 s",
    "passed over (no answer in 1 s)",
  ]);
});

Deno.test("a password goes to the login server alone, and the archive's cookie back to it", () => {
  let archiveUrl;
  const redirect = (location, headers) =>
    new Response("", { status: 302, headers: { location, ...headers } });
  return withServer(() => redirect(`${archiveUrl}/back`), (server) =>
    withServer(
      (path, { headers }) =>
        path === "/back"
          ? redirect("/file", { "set-cookie": "session=1; Path=/" })
          : headers.get("cookie") === "session=1"
          ? "here"
          : redirect(server.url),
      async (archive) => {
        archiveUrl = archive.url;
        const account = () => ({ origin: server.url, user: "Aladdin", password: "open sesame" });
        const downloader = quick({ login: { origin: archive.url, account } });
        for (const name of ["file", "next"]) {
          assert.equal(await text(downloader.get(`${archive.url}/${name}`)), "here");
        }
        // The example of RFC 7617.
        assert.deepEqual(server.requests.map(({ authorization }) => authorization), [
          "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==",
        ]);
        assert.ok(archive.requests.every(({ authorization }) => authorization === null));
      },
    ));
});

Deno.test(".netrc gives a machine's own entry, and never the default one", () => {
  const netrc = `# machine b login no password no
machine a login x password machine
machine b
  login me password "two \\"words\\""
default login anonymous password guest`;
  assert.deepEqual(netrcEntry(netrc, "b"), { user: "me", password: 'two "words"' });
  assert.equal(netrcEntry(netrc, "c"), undefined);
});
