// Pinned at 1.4: later releases compute a table on import, which would stay in every application's bundle.
import { eastAsianWidth } from 'get-east-asian-width';

/** The columns that a terminal report takes unless it is told otherwise. */
export const PAGE_WIDTH = 100;

/** Room for a label and the widest column of figures. */
export const LEAST_PAGE_WIDTH = 40;

/** What a terminal draws as one glyph: a flag, an emoji sequence, or a character with its combining marks. */
const GLYPH = /\p{RI}{2}|\p{ExtPict}(?:\p{EMod}|\uFE0F|\u200D\p{ExtPict})*|.[\p{Mn}\p{Me}\p{Cf}]*/gsu;

/** Characters known to take one column, which spares nearly every cell the search for glyphs. */
const NARROW = /^[ -~µ±×–≈├└│▁-▏]*$/;

function glyphWidth(glyph: string): number {
  if (/^[\p{Mn}\p{Me}\p{Cf}]/u.test(glyph)) return 0;
  return /\p{RI}{2}|\uFE0F|\p{EMod}/u.test(glyph) ? 2 : eastAsianWidth(glyph.codePointAt(0) ?? 0);
}

/** The terminal columns that printable text takes: two for CJK and emoji, none for combining marks. */
export function widthOf(text: string): number {
  if (NARROW.test(text)) return text.length;
  return (text.match(GLYPH) ?? []).reduce((sum, glyph) => sum + glyphWidth(glyph), 0);
}

/** Cuts text between glyphs into runs no wider than `width`. */
function chop(text: string, width: number): string[] {
  const runs = [''];
  let used = 0;
  for (const glyph of text.match(GLYPH) ?? []) {
    if (used + glyphWidth(glyph) > width) {
      runs.push('');
      used = 0;
    }
    runs[runs.length - 1] += glyph;
    used += glyphWidth(glyph);
  }
  return runs;
}

/** Shortens text to `width` columns by taking out its middle, since similar names tend to differ at an end. */
export function clip(text: string, width: number): string {
  if (widthOf(text) <= width) return text;
  const half = Math.floor((width - 1) / 2);
  const reverse = (run: string) => (run.match(GLYPH) ?? []).reverse().join('');
  return `${chop(text, width - 1 - half)[0]}…${reverse(chop(reverse(text), half)[0])}`;
}

/** Breaks text into lines no wider than `width`, at spaces where it can. */
export function wrap(text: string, width: number): string[] {
  if (widthOf(text) <= width) return [text];
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && widthOf(longer) <= width) lines[lines.length - 1] = longer;
    else for (const run of chop(word, width)) lines.push(run);
  }
  return lines;
}
