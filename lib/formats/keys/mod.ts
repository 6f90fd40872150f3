/** Public keys, Merkle trees and certificates. @module */
export type { OsnmaKeyFile } from "./osnma_xml.ts";
export type { CertificateFile } from "./pem.ts";
