// Stands in for kernels.ts where the download's size matters. It leaves out the JavaScript build, and holds the
// WebAssembly in the code of scripts/encode-kernel.js, which gzip packs a quarter smaller than base64.
import { OtsevError } from "../../model/errors.js";
import type { ScriptBuild } from "./kernels.js";
import { KERNEL_CODE, KERNEL_SIZE, KERNEL_WORD_LENGTHS, KERNEL_WORDS } from "./small-binary.generated.js";

/** A character from here on is a shift: it says in which further page of the words to look up the next one. */
const FIRST_SHIFT = 123;

let supplied: ScriptBuild | undefined;

/** Each word is written as four bytes, and the next one overwrites those that it does not have. */
function expand(letters: Uint8Array, words: Int32Array, lengths: Uint8Array, bytes: DataView): void {
  for (let at = 0, size = 0, end = letters.length; at < end; at++) {
    let word = letters[at];
    if (word >= FIRST_SHIFT) word = 128 * (word - FIRST_SHIFT + 1) + letters[++at];
    bytes.setInt32(size, words[word], true);
    size += lengths[word];
  }
}

export function binaryBuild(): Uint8Array<ArrayBuffer> {
  const letters = new TextEncoder().encode(KERNEL_CODE);
  const buffer = new ArrayBuffer(KERNEL_SIZE + 3);
  expand(letters, new Int32Array(KERNEL_WORDS), new Uint8Array(KERNEL_WORD_LENGTHS), new DataView(buffer));
  return new Uint8Array(buffer, 0, KERNEL_SIZE);
}

export function supplyScriptBuild(build: ScriptBuild): void {
  supplied = build;
}

export function scriptBuild(): ScriptBuild {
  if (supplied) return supplied;
  throw new OtsevError(
    "unsupported",
    `WebAssembly with SIMD is missing or forbidden here; add import "otsev/no-wasm" to solve in JavaScript, or allow 'wasm-unsafe-eval' in the page's content security policy`,
  );
}
