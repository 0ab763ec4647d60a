const WORD_CHARACTER = /[\p{L}\p{M}\p{N}_]/u;
const ASCII_WORD_CHARACTERS = Array.from({ length: 128 }, (_, code) => WORD_CHARACTER.test(String.fromCharCode(code)));

/** Whether a line has a space or a tab at an index. No-break and other typographic spaces count. */
export function isBlankAt(line: string, index: number): boolean {
  const code = line.charCodeAt(index);
  return code === 32 || code === 9 || (code > 127 && /\s/.test(line[index]));
}

/** Whether a line has one of the digits 0 to 9 at an index. */
export function isDigitAt(line: string, index: number): boolean {
  const code = line.charCodeAt(index);
  return code >= 48 && code <= 57;
}

/** Whether a line has `_`, or a letter or digit of any script, at an index. Both halves of a surrogate pair count. */
export function isWordCharacterAt(line: string, index: number): boolean {
  if (index < 0 || index >= line.length) return false;
  const code = line.charCodeAt(index);
  if (code < 128) return ASCII_WORD_CHARACTERS[code];
  const isSecondHalf = code >= 0xdc00 && code <= 0xdfff;
  return WORD_CHARACTER.test(String.fromCodePoint(line.codePointAt(isSecondHalf ? index - 1 : index) ?? code));
}

/** Where a sticky pattern's match at an index ends, or -1 where it does not match there. */
export function matchEnd(pattern: RegExp, line: string, index: number): number {
  pattern.lastIndex = index;
  return pattern.test(line) ? pattern.lastIndex : -1;
}
