/**
 * Navigation message authentication: Galileo OSNMA, as broadcast and as specified in 2016, and
 * SBAS. For study and analysis; none of it is a certified receiver.
 *
 * Each protocol has a sender and a receiver, built on TESLA: tags are sent first and their key
 * later, and each key hashes to the one before, down to a signed root. The senders derive their
 * secrets from a seed, so anyone can forge what they sign.
 *
 * |                              | Galileo OSNMA        | OSNMA of 2016          | SBAS L1 and L5 |
 * | ---------------------------- | -------------------- | ---------------------- | -------------- |
 * | Sender                       | `OsnmaTransmitter`   | `Osnma2016Transmitter` | `SbasProvider` |
 * | Receiver                     | `OsnmaReceiver`      | `Osnma2016Receiver`    | `SbasReceiver` |
 * | Default clock bound B        | 15 s                 | 1 s                    | 3 s            |
 * | Largest B                    | 165 s, for slow tags | See below              | 3 s            |
 * | Longest gap hashed across    | 30 days              | 2 days                 | 7 days         |
 * | Kept while a root is awaited | 1 hour               | 10 minutes             | Nothing        |
 *
 * The first follows open implementations, and is confirmed on data. The second follows the European
 * Commission's test specification 1.0, and the third ICAO's draft for Annex 10, without Doc 10169.
 * In the second, B may be 15 s more for ADKD 11, and 150 s more for ADKD 12.
 *
 * **The clock.** A tag proves something only if it arrived before its key was sent, by a clock that
 * does not come from the signal. With a clock good to ±B, a tag is used only if the clock agrees
 * with the signal to B and the tag leads its key by 2B. A tag whose key is known is refused, and so
 * is a key heard before its turn. If one leaks several turns ahead, those between are used in good
 * faith.
 *
 * **Tag length.** Data is authentic once `requiredBits` (40) of tags have matched in a row, so each
 * forged tag has at most one chance in 2^40 of completing it. The short tags of 2016 need two to
 * four. An SBAS frame has one code, of 28 bits on L1 or 36 on L5, and nothing accumulates.
 *
 * **Bounded work.** A key beyond the longest gap is counted and left, until a later signed root
 * bridges it. False keys share one slowly refilling allowance of hashes.
 * @module
 */
export type { Certificate } from "./certificates/certificate.ts";
export { decodeX509 } from "./certificates/x509.ts";
export { CHAIN_HASHES, TAG_FUNCTIONS } from "./crypto/symmetric.ts";
export { eventsOf } from "./events.ts";
export type { OsnmaCounts, OsnmaEvent, OsnmaSkipReason } from "./osnma/events.ts";
export type { OsnmaHeader } from "./osnma/header.ts";
export type { OsnmaPublicKey } from "./osnma/merkle.ts";
export {
  authenticatedEphemerides,
  authenticateOsnma,
  type OsnmaOptions,
  OsnmaReceiver,
  type OsnmaResult,
} from "./osnma/receiver.ts";
export type { OsnmaChainParameters, OsnmaRootKey } from "./osnma/root_key.ts";
export type { OsnmaChange } from "./osnma/schedule.ts";
export { rewriteInavPage } from "./osnma/sending.ts";
export { OsnmaTransmitter, type OsnmaTransmitterOptions } from "./osnma/transmitter.ts";
export {
  type OsnmaKeyMaterial,
  type OsnmaSavedRootKey,
  type OsnmaTrust,
  osnmaTrust,
} from "./osnma/trust.ts";
export type { Osnma2016Event } from "./osnma2016/events.ts";
export type { FnavPage } from "./osnma2016/navigation.ts";
export { type Osnma2016Options, Osnma2016Receiver } from "./osnma2016/receiver.ts";
export {
  type Osnma2016Parameters,
  type Osnma2016PublicKey,
  OSNMA_2016_CHOICES,
} from "./osnma2016/root_key.ts";
export { Osnma2016Transmitter, type Osnma2016TransmitterOptions } from "./osnma2016/transmitter.ts";
export { sbasProviderOf } from "./sbas/contents.ts";
export { recoverSbasMacs, sbasErasureCodes } from "./sbas/erasure.ts";
export type { SbasCounts, SbasEvent } from "./sbas/events.ts";
export type { SbasChainDescription } from "./sbas/key_messages.ts";
export {
  decodeSbasCode,
  sbasAggregateMac,
  type SbasCode,
  type SbasFunctions,
  sbasMessageKey,
  sbasMessageMac,
} from "./sbas/macs.ts";
export { type SbasContent, SbasProvider, type SbasProviderOptions } from "./sbas/provider.ts";
export { SbasReceiver, type SbasReceiverOptions } from "./sbas/receiver.ts";
export { composeSbasMessage, sbasDataField } from "./sbas/signal.ts";
export {
  type SbasCredentials,
  type SbasTestAuthority,
  sbasTestAuthority,
} from "./sbas/test_authority.ts";
export type { SbasUsage } from "./sbas/usage.ts";
