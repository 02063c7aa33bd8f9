// Tells Windows-1251 from Windows-1252. Cyrillic words are runs of high bytes, and Western ones have a few among ASCII.
import { OtsevError } from "../model/errors.js";
import { describe } from "../model/inspector.js";

export const CODE_PAGES = ["windows-1251", "windows-1252"] as const;

/** How many words with a high byte are looked at. */
const ENOUGH_WORDS = 2000;

export function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding);
  } catch {
    throw new OtsevError(
      "invalid",
      `the encoding must be one such as ${CODE_PAGES.join(" or ")}, not ${describe(encoding)}`,
    );
  }
}

/** Node 20 takes Windows-1252 for Latin-1, which has no euro sign, except when it decodes a stream. */
export function decodeAs(bytes: Uint8Array, encoding: string): string {
  const decoder = decoderFor(encoding);
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

/** Spaces, quotes, dashes and signs that the two code pages share, which part words. */
const SHARED = new Set(
  [0x82, 0x84, 0x85, 0x86, 0x87, 0x89, 0x8b, 0x91, 0x92, 0x93, 0x94, 0x95, 0x96, 0x97, 0x99, 0x9b].concat([
    0xa0, 0xa4, 0xa6, 0xa7, 0xa9, 0xab, 0xac, 0xad, 0xae, 0xb0, 0xb1, 0xb5, 0xb6, 0xb7, 0xbb,
  ]),
);

function isLetter(byte: number): boolean {
  return byte >= 0x80 ? !SHARED.has(byte) : (byte | 0x20) >= 0x61 && (byte | 0x20) <= 0x7a;
}

function* wordsOf(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] < 0x80 || !isLetter(bytes[at])) continue;
    let start = at;
    while (start > 0 && isLetter(bytes[start - 1])) start--;
    while (at < bytes.length && isLetter(bytes[at])) at++;
    yield bytes.subarray(start, Math.min(at, start + 100));
  }
}

type Evidence = (typeof CODE_PAGES)[number] | "neither" | "either";

function evidenceOf(cyrillic: string, western: string): Evidence {
  // KOI8 and the code pages of DOS have runs too, but read as Windows-1251 they have odd letters or capitals inside.
  if (/[^\p{ASCII}]{3}/u.test(western))
    return /^[a-zA-Z]*(?:[А-ЯЁІЇЄҐ]*[а-яёіїєґa-z]*|кВт.*)[a-zA-Z]*$/.test(cyrillic) ? "windows-1251" : "neither";
  if (/^[€№]$/.test(cyrillic)) return "windows-1251";
  if (/^[€£]$/.test(western)) return "windows-1252";
  if (western.length < 3 || !/[a-z]/i.test(western)) return "either";
  // Likewise, the accented letters of a Mac or of DOS read as signs, or as capitals inside a word.
  return /^(?:[A-ZÀ-ÖØ-Þ]*[a-zß-öø-ÿœ]*|[a-zA-Z]+[²³€]?)$/.test(western) ? "windows-1252" : "neither";
}

/** Gives nothing unless the evidence is strong. */
export function detectCodePage(bytes: Uint8Array): string | undefined {
  const votes: Record<Evidence, number> = { "windows-1251": 0, "windows-1252": 0, neither: 0, either: 0 };
  let words = 0;
  for (const word of wordsOf(bytes)) {
    votes[evidenceOf(decodeAs(word, CODE_PAGES[0]), decodeAs(word, CODE_PAGES[1]))]++;
    if (++words === ENOUGH_WORDS) break;
  }
  // With no such word, the two give the same text.
  if (words === 0) return "windows-1252";
  return CODE_PAGES.find((page) => votes[page] > 4 * (words - votes.either - votes[page]));
}
