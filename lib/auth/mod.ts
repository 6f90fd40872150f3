/**
 * Navigation message authentication: Galileo OSNMA, as broadcast and as specified in 2016, and
 * SBAS. For study and analysis; none of it is a certified receiver.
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
