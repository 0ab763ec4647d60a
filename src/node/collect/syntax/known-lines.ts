/** Reads the lines of common measuring programs, which hold figures but no assignments. */
import { type Cell, textCell } from '../values/cell.js';
import { quantityOf, splitQuantity } from '../values/quantity.js';
import { PROGRAMS, type Program } from './programs.js';

/** Real lines of these programs are shorter, and the patterns need not be quick on longer ones. */
const MOST_CHARACTERS = 400;

/** Signs are looked for in this much at each end of a text, as searching all of a long log for each is slow. */
const END_CHARACTERS = 2 ** 20;

/** The lines of the programs whose signs are in one text. */
export class KnownLines {
  readonly #programs: Program[];
  /** Some programs name their figures in an earlier line. */
  #header = '';

  constructor(text: string) {
    const isLong = text.length > 2 * END_CHARACTERS;
    const plain = withPlainSpaces(isLong ? text.slice(0, END_CHARACTERS) + text.slice(-END_CHARACTERS) : text);
    this.#programs = PROGRAMS.filter(({ sign }) => sign.test(plain));
  }

  /** The cells of a known line, which are none for a line that only looks like figures. Null for any other line. */
  read(line: string): [key: string, cell: Cell][] | null {
    if (this.#programs.length === 0 || line.length > MOST_CHARACTERS) return null;
    const text = withPlainSpaces(line).trim();
    for (const { lines, header, banners } of this.#programs) {
      if (header?.test(text)) this.#header = text;
      if (header?.test(text) || banners?.test(text)) return [];
      for (const [pattern, figuresOf] of lines) {
        const groups = pattern.exec(text)?.slice(1);
        if (!groups) continue;
        const figures = figuresOf(groups, this.#header);
        return figures.flatMap(([key, figure, unit]) => (figure ? [[key, cellOf(figure, unit)]] : []));
      }
    }
    return null;
  }
}

/** Output that was pasted from a web page or a mail has no-break spaces. */
function withPlainSpaces(text: string): string {
  return text.replaceAll('\u00a0', ' ');
}

function cellOf(printed: string, impliedUnit = ''): Cell {
  // None of these figures has its digits in groups, so a comma is the locale's decimal point.
  const figure = printed.replace(/(?<=\d),(?=\d)/, '.');
  const duration = splitQuantity(figure) ? null : quantityOf(textCell(figure), true);
  const [text, unit] = duration ? [String(duration.value), duration.unit] : (splitQuantity(figure) ?? [figure, '']);
  const cell = textCell(text);
  return cell.literal ? { ...cell, unit: unit || impliedUnit } : cell;
}
