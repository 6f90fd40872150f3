const utf8 = new TextDecoder("utf-8", { fatal: true });
const windows1252 = new TextDecoder("windows-1252");

/** Decodes UTF-8, or Windows-1252 if the bytes are not valid UTF-8. */
export function decodeText(bytes: Uint8Array): string {
  // For a short field, a call to the decoder costs more than a loop.
  if (bytes.length <= 12) {
    let text = "", k = 0;
    for (; k < bytes.length && bytes[k] < 128; k++) text += String.fromCharCode(bytes[k]);
    if (k === bytes.length) return text;
  }
  try {
    return utf8.decode(bytes);
  } catch {
    return windows1252.decode(bytes);
  }
}

/** Whether the bytes lack the control codes that compressed and binary data are full of. */
export function isText(bytes: Uint8Array): boolean {
  return bytes.every((byte) => byte >= 9 && byte !== 0x1f);
}

/** One character for each byte, with the byte's value as its code. */
export function byteString(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    // Spreading would go through an iterator, which is much slower.
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 8192));
  }
  return text;
}

/**
 * Drops a byte-order mark, turns UTF-16 into UTF-8 and no-break spaces into blanks, so that readers
 * see one byte a column.
 */
export function normaliseEncoding(bytes: Uint8Array): Uint8Array {
  return withPlainBlanks(asUtf8(bytes));
}

/** Text copied from a web page keeps its columns with no-break spaces, from its first lines on. */
function withPlainBlanks(bytes: Uint8Array): Uint8Array {
  const head = bytes.subarray(0, 512);
  const isPair = (text: Uint8Array, at: number) => text[at] === 0xc2 && text[at + 1] === 0xa0;
  if (head.some((byte) => byte < 9) || !head.some((_, at) => isPair(head, at))) return bytes;
  const out = new Uint8Array(bytes.length);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    out[size++] = isPair(bytes, at) ? (at++, 32) : bytes[at];
  }
  return out.subarray(0, size);
}

function asUtf8(bytes: Uint8Array): Uint8Array {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return bytes.subarray(3);
  const start = bytes.subarray(0, 32);
  const asciiAt = (parity: number) =>
    start.length === 32 && start.every((byte, k) => k % 2 === parity ? byte > 0 : byte === 0);
  const little = (bytes[0] === 0xff && bytes[1] === 0xfe) || asciiAt(0);
  const big = (bytes[0] === 0xfe && bytes[1] === 0xff) || asciiAt(1);
  if (!little && !big) return bytes;
  return new TextEncoder().encode(new TextDecoder(little ? "utf-16le" : "utf-16be").decode(bytes));
}
