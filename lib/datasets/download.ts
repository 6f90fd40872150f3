import { DataError, UsageError } from "../errors/mod.ts";
import { CDDIS, earthdataLogin, type Login, LoginSession, NEEDS_LOGIN } from "./earthdata.ts";
import { HostLog, hostLog } from "./hosts.ts";
import { progress } from "./progress.ts";

/** One URL could not be had. The message is a few words on why, and never holds a secret. */
export class DownloadError extends DataError {}

/** The host answers, and has no such file. */
export class NotFound extends DownloadError {}

export interface DownloadOptions {
  /** Never use the network. */
  offline?: boolean;
  /** Ask this server, and no other, for `MIRROR/HOST/PATH`. */
  mirror?: string;
  login?: Login;
  /** What is known of the hosts. Default: nothing, and nothing is shared. */
  hosts?: HostLog;
  /** Gets a line when a host keeps the user waiting, and when it is given up. */
  report?: (line: string) => void;
  /** Seconds of silence after which a host is given up, and the longest pause. Default: 15. */
  timeout?: number;
  /** Seconds before the first retry, doubling for each later one. Default: 1. */
  backoff?: number;
}

const ATTEMPTS = 3;
const MAX_REDIRECTS = 8;
const MAX_SIZE = 2 ** 31;
/** The share of the time-out after which the user is told of a wait. */
const NOTICE = 0.2;
const REFUSALS = [401, 403, 407, 429, 451];
/** Missing files that a run may ask a host for. CelesTrak blocks a client at 50 errors in 2 h. */
const MISSES_ALLOWED: Readonly<Record<string, number>> = { "celestrak.org": 25 };

const NO_ANSWER = "no answer", CUT_OFF = "the download was cut off";

/** A failure that may pass, with the wait (s) that the server asked for. */
class Transient extends DownloadError {
  constructor(message: string, readonly retryAfter = 0) {
    super(message);
  }
}

/** A failure after which the host is left alone. */
class HostFailure extends DownloadError {}

/** One file's way through retries and redirects. */
interface Transfer {
  readonly source: URL;
  /** The source, or its place on the mirror. */
  readonly target: URL;
  /** Bytes after which to stop reading. */
  readonly enough: number;
  /** What was asked for last. */
  hop: URL;
  /** When something last arrived, ms. */
  heard: number;
}

/** The options that the environment gives, with this thread's knowledge of the hosts. */
export function downloadOptions(offline = false): DownloadOptions {
  const mirror = Deno.env.get("ORBITBOOK_MIRROR") || undefined;
  if (mirror && !/^https?:$/.test(URL.parse(mirror)?.protocol ?? "")) {
    throw new UsageError("ORBITBOOK_MIRROR must be an http or https URL.");
  }
  return { offline, mirror, login: earthdataLogin(), hosts: hostLog(), report: console.error };
}

/** `Retry-After` is either seconds or a date (RFC 9110, 10.2.3). */
function retryAfter({ headers }: Response): number {
  const value = headers.get("retry-after") ?? "";
  return (/^\d+$/.test(value) ? Number(value) : (Date.parse(value) - Date.now()) / 1000) || 0;
}

function statusError(response: Response, { origin }: URL): DownloadError {
  const { status } = response, message = `HTTP ${status}`;
  if (status === 404 || status === 410) return new NotFound("not found");
  if (status === 408 || status >= 500) return new Transient(message, retryAfter(response));
  if (!REFUSALS.includes(status)) return new DownloadError(message);
  const cause = status === 429
    ? "too many requests"
    : origin === CDDIS
    ? "login refused"
    : "the host refuses this client";
  return new HostFailure(`${message}, ${cause}`);
}

/** Gets files over HTTP. A host that refuses, stalls or uses up its retries is not asked again. */
export class Downloader {
  readonly #hosts: HostLog;
  readonly #login?: LoginSession;
  readonly #timeout: number;
  /** Whether the mirror itself has ever answered, so that a silence is one archive's alone. */
  #mirrorAnswers = false;

  constructor(readonly options: DownloadOptions) {
    this.#hosts = options.hosts ?? new HostLog();
    this.#login = options.login && new LoginSession(options.login);
    this.#timeout = options.timeout ?? 15;
  }

  /** The whole body, or at least `enough` bytes of it; or else a `DownloadError`. */
  async get(url: string, enough = Infinity): Promise<Uint8Array> {
    const { offline, mirror, backoff = 1, report } = this.options, source = new URL(url);
    if (offline) throw new DownloadError("not in the cache, and --offline is set");
    if (!mirror && source.origin === CDDIS && !this.#login?.possible) {
      throw new DownloadError(NEEDS_LOGIN);
    }
    const target = mirror
      ? new URL(`${mirror.replace(/\/+$/, "")}/${source.host}${source.pathname}`)
      : source;
    const transfer = { source, target, enough, hop: target, heard: performance.now() };
    for (let attempt = 1;; attempt++) {
      try {
        return await this.#attempt(transfer);
      } catch (error) {
        if (error instanceof NotFound) this.#countMiss(transfer);
        if (error instanceof HostFailure) throw this.#giveUp(transfer, error.message);
        if (!(error instanceof Transient)) throw error;
        const wait = Math.max(error.retryAfter, backoff * 2 ** (attempt - 1));
        if (wait > this.#timeout) {
          throw this.#giveUp(transfer, `${error.message}; asks to wait ${Math.round(wait)} s`);
        }
        // One file that is cut off says nothing about the others.
        if (attempt === ATTEMPTS) {
          throw error.message === CUT_OFF ? error : this.#giveUp(transfer, error.message);
        }
        if (wait > NOTICE * this.#timeout) {
          report?.(`waiting ${Math.round(wait)} s for ${source.host}, which is busy`);
        }
        await new Promise((resolve) => setTimeout(resolve, 1000 * wait));
        if (error.message !== NO_ANSWER) transfer.heard = performance.now();
      }
    }
  }

  /** Why this transfer's hosts are left alone, if they are. */
  #passedOver({ source, hop }: Transfer): DownloadError | undefined {
    const [reason] = [source, hop].flatMap(({ origin }) => this.#hosts.notes(origin));
    return reason === undefined ? undefined : new DownloadError(`passed over (${reason})`);
  }

  #giveUp({ source, target, hop }: Transfer, reason: string): DownloadError {
    const atMirror = target !== source && hop.origin === target.origin;
    const mirrorDown = atMirror && !this.#mirrorAnswers, blamed = mirrorDown ? target : source;
    if (this.#hosts.notes(blamed.origin).length === 0) {
      this.options.report?.(`${blamed.host}: ${reason}; it is passed over from now on`);
    }
    for (const origin of new Set([blamed.origin, atMirror ? blamed.origin : hop.origin])) {
      this.#hosts.add(origin, reason);
    }
    return new DownloadError(reason);
  }

  #countMiss(transfer: Transfer): void {
    const { host, pathname } = transfer.source, allowed = MISSES_ALLOWED[host];
    if (!allowed) return;
    this.#hosts.add(`${host} misses`, pathname);
    if (this.#hosts.notes(`${host} misses`).length < allowed) return;
    this.#giveUp(transfer, `${allowed} files not found, and it blocks clients that go on asking`);
  }

  async #attempt(transfer: Transfer): Promise<Uint8Array> {
    const abort = new AbortController(), { source, target } = transfer;
    let answered = false, announced = false;
    const watch = setInterval(() => {
      const silence = (performance.now() - transfer.heard) / 1000;
      if (silence < NOTICE * this.#timeout) return;
      if (!announced) {
        this.options.report?.(`waiting for ${source.host}, for up to ${this.#timeout} s`);
        if (target !== source) this.#probeMirror(abort.signal);
        announced = true;
      }
      const failure = silence < this.#timeout ? this.#passedOver(transfer) : new HostFailure(
        `${answered ? `${CUT_OFF} by a silence of` : `${NO_ANSWER} in`} ${this.#timeout} s`,
      );
      if (failure) abort.abort(failure);
    }, 20 * this.#timeout);
    try {
      const response = await this.#follow(transfer, abort.signal);
      answered = true;
      if (response.status !== 200) throw statusError(response, source);
      return await readBody(response, transfer);
    } catch (error) {
      if (abort.signal.aborted) throw abort.signal.reason;
      if (error instanceof DownloadError || error instanceof Deno.errors.NotCapable) throw error;
      // The runtime's own message may quote a mirror's password, so it is not passed on.
      throw new Transient(answered ? CUT_OFF : NO_ANSWER);
    } finally {
      clearInterval(watch);
      abort.abort();
    }
  }

  /** Tells a stalled mirror, which would cost a wait for each archive, from one stalled archive. */
  #probeMirror(signal: AbortSignal): void {
    if (this.#mirrorAnswers) return;
    fetch(this.options.mirror!, { signal, redirect: "manual" })
      .then(() => this.#mirrorAnswers = true, () => {});
  }

  /** Follows redirects by hand, so that each secret is sent to its own origin only. */
  async #follow(transfer: Transfer, signal: AbortSignal): Promise<Response> {
    for (let url = transfer.target, hops = 0; hops <= MAX_REDIRECTS; hops++) {
      transfer.hop = url;
      const known = this.#passedOver(transfer);
      if (known) throw known;
      const headers = new Headers({ "accept-encoding": "identity", "user-agent": "Orbitbook" });
      this.#login?.sign(headers, url, transfer.target);
      const response = await fetch(url, { headers, signal, redirect: "manual" });
      transfer.heard = performance.now();
      this.#mirrorAnswers = true;
      this.#login?.keepCookies(response, url);
      const location = response.status >= 300 && response.status < 400 &&
        response.headers.get("location");
      if (!location) return response;
      await response.body?.cancel();
      url = new URL(location, url);
      if (!/^https?:$/.test(url.protocol)) {
        throw new DownloadError(`redirected to a ${url.protocol} URL`);
      }
    }
    throw new DownloadError("too many redirects");
  }
}

async function readBody(response: Response, transfer: Transfer): Promise<Uint8Array> {
  const expected = Number(response.headers.get("content-length") ?? NaN);
  const bar = progress(transfer.source.pathname.split("/").at(-1)!, expected),
    chunks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  try {
    for await (const chunk of response.body ?? []) {
      transfer.heard = performance.now();
      chunks.push(chunk);
      if ((size += chunk.length) >= transfer.enough) break;
      bar.update(size);
      if (size > MAX_SIZE || expected > MAX_SIZE) {
        throw new DownloadError("larger than the limit of 2 GiB");
      }
    }
  } finally {
    bar.finish();
  }
  if (size < Math.min(expected, transfer.enough)) throw new Transient(CUT_OFF);
  return new Blob(chunks).bytes();
}
