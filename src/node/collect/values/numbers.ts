const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?$/;

/** Digits with any mix of points, commas, apostrophes, underscores and spaces between them, then an exponent. */
const DIGITS = /^[-+−]?\.?\d+(?:[.,'’_ \u00a0\u2009\u202f]\d+){0,12}(?:[eE][-+]?\d+)?/;
const SEPARATOR = /[,'’_ \u00a0\u2009\u202f]|^[-+−]?[1-9]\d{0,2}(?:\.\d{3}){2,}$/;

/** `ms`, `MB/s`, `%`, `/s`, `m/s^2`, `[ms]`. Other digits make a word of the whole: `1m30s`, `3fa9c2`, `1920x1080`. */
const UNIT = /^(?:\/\p{L}{1,8}|[\p{L}\p{Sc}%‰°×([](?:[\p{L}\p{M}%/*·²³()[\]]|\^-?\d|(?<=\/\p{L})[23]$){0,24})$/u;
const HEXADECIMAL = /^(?:0x[\da-f]+|[\da-f]{7,}(?<=[a-f]{3}))$/i;

/** Whether a value is a finite decimal number that `Number` reads as it stands: no unit, no separators. */
export function isPlainNumber(value: string): boolean {
  return PLAIN.test(value) && Number.isFinite(Number(value));
}

/** Whether a value is digits with a decimal comma or thousands separators, whose meaning depends on a locale. */
export function hasSeparators(value: string): boolean {
  return SEPARATOR.test(value) && DIGITS.exec(value)?.[0] === value;
}

/** The number in a word such as `1.5e3MB/s`, as written. Any other word is returned whole. */
export function dropUnit(word: string): string {
  if (PLAIN.test(word)) return word;
  const digits = DIGITS.exec(word)?.[0];
  if (digits === undefined) return word;
  if (digits.length < word.length) {
    const isNumber = PLAIN.test(digits.replace('−', '-')) || hasSeparators(digits);
    if (!isNumber || !UNIT.test(word.slice(digits.length)) || HEXADECIMAL.test(word)) return word;
  }
  return digits[0] === '−' ? `-${digits.slice(1)}` : digits;
}
