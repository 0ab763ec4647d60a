import { printable } from './printable.js';
import { LEAST_PAGE_WIDTH, PAGE_WIDTH, widthOf, wrap } from './width.js';

/** Options of the terminal reports. */
export interface TableOptions {
  /** Adds ANSI colours. Off unless asked for; the text says the same without them. */
  color?: boolean;
  /** The most characters in a line. The default is 100, and less than 40 counts as 40. */
  width?: number;
  /** The columns of a result's table, in order, such as `['time', 'ops', 'p99']`. */
  columns?: readonly string[];
}

/** The width that a report's options ask for. */
export function pageWidth({ width = PAGE_WIDTH }: TableOptions): number {
  if (typeof width === 'number' && width > 0) return Math.max(LEAST_PAGE_WIDTH, Math.floor(width));
  throw new RangeError(`width must be a number of characters above 0, but is ${String(width)}`);
}

/** What a piece of text means to the reader, which picks its colour. */
export type Tone = 'strong' | 'faint' | 'good' | 'bad' | 'caution' | 'group';

/** Colours text, or leaves it alone. */
export type Paint = (text: string, tone?: Tone) => string;

const ANSI_CODES: Record<Tone, number> = { strong: 1, faint: 2, bad: 31, good: 32, caution: 33, group: 36 };

/** The `Paint` for a report's options. */
export function painter({ color }: TableOptions): Paint {
  return (text, tone) => (color && tone && text ? `\x1b[${ANSI_CODES[tone]}m${text}\x1b[0m` : text);
}

/** Any text as safe lines that fit the page, hanging from a prefix such as a bullet. */
export function paragraph(text: string, prefix = '', width = PAGE_WIDTH): string[] {
  const indent = ' '.repeat(widthOf(prefix));
  return wrap(printable(text), width - indent.length).map((line, i) => (i === 0 ? prefix : indent) + line);
}

/** Joins blocks of lines with an empty line between those that have any. */
export function joinBlocks(blocks: string[][]): string {
  return blocks
    .filter((block) => block.length > 0)
    .map((block) => block.join('\n'))
    .join('\n\n');
}
