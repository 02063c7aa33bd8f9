// Writes the WebAssembly as the text that src/engine/search/small-kernels.ts reads. A word is one to four bytes. A common
// word is a letter, and a rare one is a shift and a letter. With words for common runs, gzip has less to find and sees further.

/** No string literal or script element needs any of these escaped, and they are ASCII, so no charset changes them. */
const LETTERS = Array.from({ length: 90 }, (_, index) => String.fromCharCode(33 + index)).filter(
  (letter) => !/["'`\\$<]/.test(letter),
);
const SHIFTS = ["", "{", "|", "}", "~"];
const MOST_WORDS = LETTERS.length * SHIFTS.length;
const LONGEST_WORD = 4;

/** Byte pair encoding: the commonest pair of neighbouring words becomes a word, again and again. */
function splitIntoWords(binary) {
  const words = Array.from({ length: 256 }, (_, byte) => [byte]);
  let text = Uint16Array.from(binary);
  while (words.length < MOST_WORDS) {
    const counts = new Int32Array(MOST_WORDS * MOST_WORDS);
    for (let at = 1; at < text.length; at++)
      if (words[text[at - 1]].length + words[text[at]].length <= LONGEST_WORD)
        counts[text[at - 1] * MOST_WORDS + text[at]]++;
    let best = 0;
    for (let pair = 1; pair < counts.length; pair++) if (counts[pair] > counts[best]) best = pair;
    if (counts[best] === 0) break;
    const [first, second] = [Math.floor(best / MOST_WORDS), best % MOST_WORDS];
    let length = 0;
    for (let at = 0; at < text.length; at++) {
      const joins = text[at] === first && text[at + 1] === second;
      text[length++] = joins ? words.length : text[at];
      if (joins) at++;
    }
    text = text.subarray(0, length);
    words.push([...words[first], ...words[second]]);
  }
  return { words, text };
}

/** The source of small-binary.generated.ts. */
export function encodeKernel(binary) {
  const { words, text } = splitIntoWords(binary);
  const counts = words.map(() => 0);
  for (const word of text) counts[word]++;
  const spellings = [];
  const [key, lengths] = [0, 0].map((none) => new Array(128 * SHIFTS.length).fill(none));
  [...words.keys()]
    .sort((one, other) => counts[other] - counts[one])
    .forEach((word, rank) => {
      const [page, letter] = [Math.floor(rank / LETTERS.length), LETTERS[rank % LETTERS.length]];
      const place = 128 * page + letter.charCodeAt(0);
      spellings[word] = SHIFTS[page] + letter;
      key[place] = words[word].reduceRight((packed, byte) => (packed << 8) | byte, 0);
      lengths[place] = words[word].length;
    });
  return [
    `export const KERNEL_SIZE: number = ${binary.length};`,
    `export const KERNEL_CODE: string = "${Array.from(text, (word) => spellings[word]).join("")}";`,
    `export const KERNEL_WORDS: number[] = [${key}];`,
    `export const KERNEL_WORD_LENGTHS: number[] = [${lengths}];\n`,
  ].join("\n");
}
