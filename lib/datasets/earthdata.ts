import { UsageError } from "../errors/mod.ts";
import { homedir, join } from "./node.ts";
import { userPath } from "./paths.ts";

/** The one archive that needs a login. */
export const CDDIS = "https://cddis.nasa.gov";
/** Where CDDIS sends a client to log in. */
const EARTHDATA = "https://urs.earthdata.nasa.gov";

export const NEEDS_LOGIN = "needs an Earthdata login (EARTHDATA_TOKEN or .netrc)";

/** A bearer token for an archive, or a password for the server that it redirects to, or both. */
export interface Login {
  origin: string;
  token?: string;
  /** Asked for only when that archive is. */
  account?(): { origin: string; user: string; password: string } | undefined;
}

/** A machine's entry in the text of a `.netrc`. The `default` entry is meant for other servers. */
export function netrcEntry(
  text: string,
  machine: string,
): { user: string; password: string } | undefined {
  const words = [...text.replace(/^\s*#.*/gm, "").matchAll(/"((?:\\.|[^"\\])*)"|\S+/g)]
    .map(([word, quoted]) => quoted?.replace(/\\(.)/g, "$1") ?? word);
  const entry = new Map<string, string>();
  for (let k = 0, inside = false; k < words.length; k++) {
    if (words[k] === "default") inside = false;
    else if (words[k] === "machine") inside = words[++k] === machine;
    else if (["login", "password", "account"].includes(words[k])) {
      if (inside) entry.set(words[k], words[k + 1]);
      k++;
    }
  }
  const user = entry.get("login"), password = entry.get("password");
  return user && password ? { user, password } : undefined;
}

function netrcAccount(): ReturnType<NonNullable<Login["account"]>> {
  let text: string;
  try {
    text = Deno.readTextFileSync(userPath(Deno.env.get("NETRC") || join(homedir(), ".netrc")));
  } catch {
    return undefined;
  }
  const entry = netrcEntry(text, new URL(EARTHDATA).host);
  return entry && { origin: EARTHDATA, ...entry };
}

/** What `EARTHDATA_TOKEN` and `.netrc` give. */
export function earthdataLogin(): Login {
  const token = Deno.env.get("EARTHDATA_TOKEN")?.trim() || undefined;
  if (token && /[^!-~]/.test(token)) {
    throw new UsageError("EARTHDATA_TOKEN holds characters that no token has.");
  }
  return { origin: CDDIS, token, account: netrcAccount };
}

/** A login in use. Each secret goes to its own origin only, and so do the archive's cookies. */
export class LoginSession {
  readonly #login: Login;
  readonly #cookies = new Map<string, string>();

  constructor(login: Login) {
    this.#login = login;
  }

  get possible(): boolean {
    return Boolean(this.#login.token ?? this.#login.account?.());
  }

  /** Adds to a request for `url`, which redirects from `first` have led to. */
  sign(headers: Headers, url: URL, first: URL): void {
    const { origin, token } = this.#login;
    if (first.origin !== origin) return;
    if (url.origin === origin) {
      if (token) headers.set("authorization", `Bearer ${token}`);
      if (this.#cookies.size > 0) headers.set("cookie", [...this.#cookies.values()].join("; "));
      return;
    }
    const account = this.#login.account?.();
    if (url.origin !== account?.origin) return;
    const pair = new TextEncoder().encode(`${account.user}:${account.password}`).toBase64();
    headers.set("authorization", `Basic ${pair}`);
  }

  keepCookies({ headers }: Response, url: URL): void {
    if (url.origin !== this.#login.origin) return;
    for (const [pair] of headers.getSetCookie().map((cookie) => cookie.split(";"))) {
      this.#cookies.set(pair.split("=")[0], pair);
    }
  }
}
