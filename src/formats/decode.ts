import { Inflate } from "pako";
import { OtsevError, quote } from "../model/errors.js";
import { CODE_PAGES, decodeAs, detectCodePage } from "./code-page.js";
import { warnAt, type Source } from "./source.js";

/** The most bytes in a model, once unpacked. A JavaScript string cannot be much longer. */
export const MAX_BYTES = 500_000_000;

/** Line ends pack to almost nothing, and each costs the readers far more than a byte. */
const MAX_LINES = 30_000_000;

export interface Decoded {
  /** With no byte-order mark, and "\n" for every line end. */
  readonly text: string;
  /** The unpacked bytes, if some are not valid UTF-8 or UTF-16 and were turned into U+FFFD. */
  readonly damaged?: Uint8Array;
}

/** The line and column of a place in a decoded text. */
export function placeOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let start = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < offset; end = text.indexOf("\n", start)) {
    line++;
    start = end + 1;
  }
  return { line, column: offset - start + 1 };
}

export function occursMoreThan(text: string, character: string, times: number): boolean {
  if (text.length <= times) return false;
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1))
    if (++count > times) return true;
  return false;
}

export function tooLarge(maxBytes: number, file: string): OtsevError {
  return new OtsevError("unsupported", `the model is larger than the limit of ${maxBytes} bytes`, { file });
}

function inflate(packed: Uint8Array, file: string, take: (chunk: Uint8Array) => void): void {
  const inflater = new Inflate();
  inflater.onData = take;
  if (inflater.push(packed, true)) return;
  throw new OtsevError("invalid", `the gzip data is damaged or cut short (${inflater.msg})`, { file });
}

/** Measures first and unpacks second, so that a file that unpacks to gigabytes is refused without holding any. */
export function gunzip(packed: Uint8Array, file: string, maxBytes: number): Uint8Array {
  let size = 0;
  inflate(packed, file, (chunk) => {
    size += chunk.length;
    if (size > maxBytes) throw tooLarge(maxBytes, file);
  });
  const bytes = new Uint8Array(size);
  let filled = 0;
  inflate(packed, file, (chunk) => {
    bytes.set(chunk, filled);
    filled += chunk.length;
  });
  return bytes;
}

/** With no byte-order mark, UTF-16 shows by the zero half of each ASCII character. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 512);
  const zeros = [0, 0];
  for (let at = 0; at < head.length; at++) if (head[at] === 0) zeros[at % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) * 16 <= head.length) return "utf-8";
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

function startsWith(bytes: Uint8Array, ...start: number[]): boolean {
  return start.every((byte, at) => bytes[at] === byte);
}

/** Any zip archive is taken for one, for the workbook's reader to say what else it is. */
export function isWorkbook(input: Uint8Array | string): boolean {
  return typeof input !== "string" && startsWith(input, 0x50, 0x4b, 3, 4);
}

function decodeBytes(input: Uint8Array, file: string, maxBytes: number): Decoded {
  if (input.length > maxBytes) throw tooLarge(maxBytes, file);
  const bytes = startsWith(input, 0x1f, 0x8b) ? gunzip(input, file, maxBytes) : input;
  if (startsWith(bytes, 0xd0, 0xcf, 0x11, 0xe0)) {
    const reason = "this is an .xls workbook, or one with a password; save it as .xlsx with no password, or as CSV";
    throw new OtsevError("unsupported", reason, { file });
  }
  if (isWorkbook(bytes)) {
    const reason =
      bytes === input
        ? "this is a workbook or a zip archive, where text is needed"
        : "this is a gzipped workbook; unpack it";
    throw new OtsevError("unsupported", reason, { file });
  }
  const encoding = encodingOf(bytes);
  try {
    return { text: new TextDecoder(encoding, { fatal: true }).decode(bytes) };
  } catch {
    return { text: new TextDecoder(encoding).decode(bytes), damaged: bytes };
  }
}

function tidy(raw: string, file: string): string {
  if (occursMoreThan(raw, "\n", MAX_LINES) || occursMoreThan(raw, "\r", MAX_LINES)) {
    throw new OtsevError("unsupported", `the file has more than the limit of ${MAX_LINES} lines`, { file });
  }
  const text = raw
    .replace(/^\uFEFF+/, "")
    .replace(/\r+\n?/g, (ends) => (ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length)));
  const zero = text.indexOf("\0");
  if (zero < 0) return text;
  const { line } = placeOf(text, zero);
  throw new OtsevError("invalid", "a zero byte: this is not text in UTF-8 or UTF-16", { file, line });
}

/** Text from UTF-8 or UTF-16, gzipped or not. */
export function decode(input: Uint8Array | string, file: string, maxBytes: number = MAX_BYTES): Decoded {
  const decoded = typeof input === "string" ? { text: input } : decodeBytes(input, file, maxBytes);
  return { ...decoded, text: tidy(decoded.text, file) };
}

/** The first place where a text is damaged, outside comments. `comment` finds where a line's comment starts. */
function firstDamage(text: string, comment: RegExp | undefined): number {
  let at = text.indexOf("\uFFFD");
  while (at >= 0 && comment?.test(text.slice(text.lastIndexOf("\n", at) + 1, at))) {
    const end = text.indexOf("\n", at);
    at = end < 0 ? -1 : text.indexOf("\uFFFD", end);
  }
  return at;
}

/** A code page's bytes are seldom valid UTF-8, so where many are, this is UTF-8 with some that are broken. */
function isMostlyUnicode(text: string, bytes: Uint8Array): boolean {
  if (startsWith(bytes, 0xef, 0xbb, 0xbf) || encodingOf(bytes) !== "utf-8") return true;
  const start = text.search(/[^\0-\x7f]/);
  const foreign = text.slice(start, start + 100_000).replace(/[\0-\x7f]+/g, "");
  return foreign.replaceAll("\uFFFD", "").length * 4 > foreign.length;
}

/** Reads what is not UTF-8 or UTF-16 in the source's encoding, or else in the code page that it plainly is in. */
export function mend({ text, damaged }: Decoded, source: Source, comment?: RegExp): string {
  const at = damaged === undefined ? -1 : firstDamage(text, comment);
  if (damaged === undefined || at < 0) return text;
  const { file } = source;
  const encoding = source.encoding ?? (isMostlyUnicode(text, damaged) ? undefined : detectCodePage(damaged));
  const place = { file, ...placeOf(text, at) };
  if (encoding === undefined) {
    const word = text.slice(Math.max(0, at - 20), at + 20).match(/[^\n,;\t"]*\uFFFD[^\n,;\t"]*/)![0];
    const reason = `${quote(word)} is not valid UTF-8 or UTF-16, and the file does not show its code page`;
    throw new OtsevError("invalid", reason, place, { name: "encoding", values: CODE_PAGES });
  }
  const mended = tidy(decodeAs(damaged, encoding), file);
  const still = firstDamage(mended, comment);
  if (still >= 0) throw new OtsevError("invalid", `this is not valid ${encoding}`, { file, ...placeOf(mended, still) });
  if (source.encoding === undefined) {
    const sample = /(?:[a-z]{1,20})?[^\0-\x7f][^\n,;\t"]{0,20}/i.exec(mended.slice(Math.max(0, at - 20)))?.[0] ?? "";
    const reason = `took the file for ${encoding}, which gives ${quote(sample)}, but it may be in another encoding`;
    warnAt(source, { line: place.line }, reason, { name: "encoding", values: CODE_PAGES });
  }
  return mended;
}

/** Text from any encoding, gzipped or not. */
export function decodeText(input: Uint8Array | string, source: Source): string {
  return mend(decode(input, source.file), source);
}
