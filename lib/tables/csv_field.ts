/** One CSV field (RFC 4180). Missing values are empty, and numbers keep every digit. */
export function csvField(value: unknown): string {
  if (value === null || value === undefined || Number.isNaN(value)) return "";
  if (typeof value === "number") return String(value);
  let text = value instanceof Date ? value.toISOString() : String(value);
  // A spreadsheet would run text that starts like a formula; the apostrophe keeps it text.
  if (/^\s*[=+\-@]|^[\t\r]/.test(text) && Number.isNaN(Number(text))) text = `'${text}`;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
