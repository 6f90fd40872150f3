/**
 * Bit strings, bit fields, checks and error-correcting codes. Bit strings are packed into bytes,
 * first bit on top. The channel codes take one element for each bit, and soft values as
 * log-likelihood ratios, ln P(0) − ln P(1).
 * @module
 */
export type { BcjrDecoder } from "./bcjr.ts";
export * from "./beidou_bch.ts";
export type { SparseRows } from "./binary_matrix.ts";
export {
  BitWriter,
  copyBits,
  packBits,
  readBits,
  readSignedBits,
  sameBytes,
  sliceBits,
  unpackBits,
  writeBits,
} from "./bits.ts";
export * from "./channel.ts";
export { ConvolutionalCode } from "./convolutional.ts";
export { crc24q } from "./crc.ts";
export * from "./glonass_hamming.ts";
export * from "./gps_parity.ts";
export * from "./hex.ts";
export * from "./interleaver.ts";
export * from "./layout.ts";
export * from "./ld_mds.ts";
export * from "./ldpc.ts";
export * from "./reed_solomon.ts";
export { hardDecisions } from "./soft.ts";
