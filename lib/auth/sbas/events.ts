import type { SbasMessage } from "../../messages/mod.ts";
import type { Time } from "../../time/mod.ts";
import type { Certificate } from "../certificates/certificate.ts";
import type { SbasChainDescription } from "./key_messages.ts";
import type { SbasBand } from "./signal.ts";

export type SbasFinding =
  | { kind: "certificate"; certificate: Certificate }
  | { kind: "chain"; provider: number; chain: SbasChainDescription }
  | { kind: "hash point"; frame: number; point: Uint8Array }
  /** The aggregate matched. `recovered` MACs of lost messages came from the erasure codes. */
  | { kind: "authenticated"; frame: number; messages: SbasMessage[]; recovered: number }
  | {
    kind: "failure";
    of: "certificate" | "chain" | "hash point" | "code" | "provider";
    detail: string;
  };

/** `time` is the end of the message that settled it, on the signal's clock. */
export type SbasEvent = SbasFinding & { time: Time; prn: number; signal: SbasBand };

/** What an `SbasReceiver` has ignored, verified and refused. */
export class SbasCounts {
  messages = 0;
  /** With a wrong CRC, or repeating a second. */
  messagesIgnored = 0;
  /** Received while the clock disagreed with the signal, or after their hash point. */
  messagesUntimely = 0;
  messagesAuthenticated = 0;
  certificatesVerified = 0;
  chainsVerified = 0;
  pointsVerified = 0;
  /** Codes that came while no valid chain was known. */
  codesWithoutChain = 0;
  framesAuthenticated = 0;
  /** With more than two messages lost, or a hash point that never came. */
  framesUnchecked = 0;
  macsRecovered = 0;
  failures = 0;
}
