// Tells whether a value, or anything within it, has changed.
import * as library from "../../mod.ts";
import { isFromCell } from "./compile.ts";

export interface Fingerprint {
  hash: number;
  /** It has state that cannot be seen, as a closure or a `Random` has. */
  hidden: boolean;
}

/** Classes whose private fields are only caches, or never change. */
const STEADY = [
  library.AntennaCatalogue,
  library.BiasCatalogue,
  library.Chart,
  library.ColumnSource,
  library.EarthOrientation,
  library.OrbitsWithClocks,
  library.PreciseClocks,
  library.SatelliteMetadata,
  library.TecMaps,
  library.Time,
];

/** The clock is read once in this many steps, so a small value is never given up. */
const STRIDE = 20_000;

const hiding = new WeakMap<object, boolean>();

/** Of a function, or of the prototype of an object. */
function hidesState(owner: object | null): boolean {
  if (!owner || owner === Object.prototype) return false;
  if (!hiding.has(owner)) {
    const source = String(typeof owner === "function" ? owner : owner.constructor);
    hiding.set(
      owner,
      isFromCell(source) || typeof owner !== "function" &&
          (/#\w|\[native code\]/.test(source) || hidesState(Object.getPrototypeOf(owner))),
    );
  }
  return hiding.get(owner)!;
}

/** Undefined if it cannot be read, or would take beyond the deadline, by `performance.now()`. */
export function fingerprint(root: unknown, deadline = Infinity): Fingerprint | undefined {
  const pending = [root], seen = new Map<unknown, number>();
  const number = new Float64Array(1), halves = new Int32Array(number.buffer);
  let hash = 0, hidden = false, steps = 0;
  const mix = (word: number) => {
    hash = Math.imul(hash ^ word, 0x9e3779b1);
    hash ^= hash >>> 15;
    steps++;
  };
  const mixAll = (words: ArrayLike<number>) => {
    mix(words.length + 1);
    for (let k = 0; k < words.length; k++) mix(words[k]);
  };
  const queue = (items: Iterable<unknown>) => {
    for (const item of items) pending.push(item);
    mix(pending.length + 1);
  };

  function open(value: object): void {
    if (ArrayBuffer.isView(value)) {
      const { buffer, byteOffset, byteLength } = value;
      mixAll(
        (byteOffset | byteLength) % 4
          ? new Uint8Array(buffer, byteOffset, byteLength)
          : new Int32Array(buffer, byteOffset, byteLength / 4),
      );
    } else if (value instanceof ArrayBuffer) mixAll(new Uint8Array(value));
    else if (Array.isArray(value) || value instanceof Set || value instanceof Map) queue(value);
    // Its list of inputs grows, and its files are watched in `parsedFiles`.
    else if (value instanceof library.StudyData) mix(1);
    else if (value instanceof Date) queue([+value]);
    else if (value instanceof RegExp) queue([value.lastIndex]);
    else if (value instanceof library.aq.ColumnTable) queue([value.data()]);
    else if (typeof value === "function") hidden ||= hidesState(value);
    else {
      const prototype = Object.getPrototypeOf(value), plain = prototype === Object.prototype;
      hidden ||= !plain &&
        (Symbol.iterator in value && "next" in value ||
          hidesState(prototype) && !STEADY.some((type) => value instanceof type));
      const keys = Object.keys(value) as (keyof typeof value)[];
      // Arrow keeps its caches under such names.
      queue((plain ? keys : keys.filter((key) => key[0] !== "_")).map((key) => value[key]));
      mix(keys.join().length);
    }
  }

  while (pending.length > 0) {
    const value = pending.pop();
    if (typeof value === "number") {
      number[0] = value;
      mixAll(halves);
    } else if (Object(value) !== value) {
      const text = String(value);
      mix(text.length + (typeof value).length);
      for (let k = 0; k < text.length; k++) mix(text.charCodeAt(k));
    } else if (seen.has(value)) mix(seen.get(value)!);
    else {
      seen.set(value, seen.size + 1);
      try {
        open(value as object);
      } catch {
        return undefined; // A getter has thrown.
      }
    }
    if (steps > STRIDE) {
      if (performance.now() > deadline) return undefined;
      steps = 0;
    }
  }
  return { hash, hidden };
}
