// Hash points, message keys and MACs (ICAO draft, 3.5.5.7 and 3.5.12.6).
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import { BitWriter, readBits, sliceBits } from "../../coding/mod.ts";
import type { SbasMessage } from "../../messages/mod.ts";
import { kmac256Bits } from "../crypto/kmac.ts";
import { CHAIN_HASHES, TAG_FUNCTIONS } from "../crypto/symmetric.ts";
import type { TeslaStep } from "../tesla/chain.ts";
import { BANDS, FRAMES_PER_WEEK, MESSAGE_BITS, sbasDataField, type SbasSlot } from "./signal.ts";

export const SBAS_HASHES = ["SHA-256", "SHA3-256"] as const;
export const SBAS_MACS = ["HMAC-SHA-256", "HMAC-SHA3-256", "KMAC256"] as const;

/** The cryptographic functions of an SBAS hash chain. */
export interface SbasFunctions {
  readonly hash: typeof SBAS_HASHES[number];
  readonly keyDerivation: typeof SBAS_MACS[number];
  readonly mac: typeof SBAS_MACS[number];
}

export const POINT_BITS = 128;
const KEY_BITS = 256;

/** HP′ = first 128 bits of H(HP ‖ WN ‖ af ‖ salt). A point's index is its frame. */
export function hashPointStep(hash: SbasFunctions["hash"], salt: Uint8Array): TeslaStep {
  return (point, frame) => {
    const week = Math.floor(frame / FRAMES_PER_WEEK), af = frame % FRAMES_PER_WEEK;
    const when = Uint8Array.of(week >> 8, week, af >> 16, af >> 8, af);
    return CHAIN_HASHES[hash](concatBytes(point, when, salt)).slice(0, POINT_BITS / 8);
  };
}

/** The key of one second on one signal, from its frame's hash point. */
export function sbasMessageKey(
  { keyDerivation }: SbasFunctions,
  point: Uint8Array,
  { prn, signal, time }: SbasSlot,
): Uint8Array {
  const label = utf8ToBytes(BANDS[signal].label);
  const context = new BitWriter().number(time.secondOfWeek(), 24).number(prn, 16)
    .number(BANDS[signal].kilohertz, 24).bytes();
  if (keyDerivation === "KMAC256") return kmac256Bits(point, context, KEY_BITS, label);
  const input = new BitWriter().bits(label).zeros(8).bits(context).number(KEY_BITS, 16);
  return TAG_FUNCTIONS[keyDerivation](point, input.bytes());
}

function macOf(
  functions: SbasFunctions,
  point: Uint8Array,
  slot: SbasSlot,
  input: Uint8Array,
): number {
  const { macBits } = BANDS[slot.signal], key = sbasMessageKey(functions, point, slot);
  const full = functions.mac === "KMAC256"
    ? kmac256Bits(key, input, macBits)
    : TAG_FUNCTIONS[functions.mac](key, input);
  return readBits(full, 0, macBits);
}

/** One message's authentication code, keyed by a point of the hash chain. */
export function sbasMessageMac(
  functions: SbasFunctions,
  point: Uint8Array,
  message: SbasMessage,
): number {
  return macOf(functions, point, message, sliceBits(message.bits, 0, MESSAGE_BITS));
}

/** The aMAC. `point` and `slot` are those of the second in which the code is really sent. */
export function sbasAggregateMac(
  functions: SbasFunctions,
  point: Uint8Array,
  slot: SbasSlot,
  macs: readonly number[],
): number {
  const input = new BitWriter();
  for (const mac of macs) input.number(mac, BANDS[slot.signal].macBits);
  return macOf(functions, point, slot, input.bytes());
}

/** The content of a type 20 or 50 message. */
export interface SbasCode {
  readonly aggregate: number;
  readonly erasure: readonly [number, number];
  /** The hash point of the frame before the one that the code is for. */
  readonly point: Uint8Array;
}

/** The aggregate code, erasure words and hash point in an SBAS authentication message. */
export function decodeSbasCode(message: SbasMessage): SbasCode {
  const data = sbasDataField(message), { macBits } = BANDS[message.signal];
  const [aggregate, first, second] = [0, 1, 2].map((k) => readBits(data, k * macBits, macBits));
  return { aggregate, erasure: [first, second], point: sliceBits(data, 3 * macBits, POINT_BITS) };
}

export function encodeSbasCode(
  { aggregate, erasure, point }: SbasCode,
  macBits: number,
): Uint8Array {
  return new BitWriter().number(aggregate, macBits).number(erasure[0], macBits)
    .number(erasure[1], macBits).bits(point).bytes();
}
