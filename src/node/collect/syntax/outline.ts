/** The headings that a line stands under: those of less indented lines above it, and its own, as in `read: IOPS=304`. */
import { isKnownUnit } from '../../../result/unit-scales.js';
import { isBlankAt } from '../values/characters.js';
import { MOST_LABEL_CHARACTERS, namingWords } from './label.js';

/** A heading, and the unit that it gives in brackets: `Latency (ms)`. */
export interface Heading {
  name: string;
  unit: string;
}

/** More words than this are a sentence. */
const MOST_WORDS = 4;

/** Deeper levels than this are data, and only the innermost are kept. */
const MOST_LEVELS = 8;

/** `read:`, `[train]`, `eval |`, `Epoch 3 -` and `written,` lead into the assignments of their line. */
const LEADS_IN = /(?:[:\]|]| -|^\s*\p{L}+,)[\s({]*$/u;

/** `[read]`, `== Read ==`, `## Read` and `Read:` head the lines below them even where these are not indented. */
const TITLE = /^\s*(?:\[[^[\]]+\]|[-=*#]{2,} ?\p{L}.*|\p{L}[^:]*:)\s*$/u;

interface Level {
  indent: number;
  /** Read only once an assignment stands below it. */
  text: string;
  heading?: Heading | null;
  /** Whether it also heads lines that are indented no further. */
  isTitle: boolean;
  /** The column of the colon in a line's own heading. */
  colon?: number;
}

function readHeading(text: string): Heading | null {
  if (text.length > 2 * MOST_LABEL_CHARACTERS || !/\p{L}\p{L}|^\s*\p{L}/u.test(text)) return null;
  const [bracket, inside = ''] = /[([] *([^\s()[\]]+) *[)\]][\s:]*$/.exec(text) ?? [];
  const unit = isKnownUnit(inside) ? inside : '';
  const words = namingWords((unit && bracket ? text.replace(bracket, '') : text).split(/[\s:,|()[\]{}=]+/), false);
  return words.length > 0 && words.length <= MOST_WORDS ? { name: words.join(' '), unit } : null;
}

/** Follows the headings through a text. Every line is given to `enter`, and then to `below` or `pass`. */
export class Outline {
  readonly #levels: Level[] = [];
  #indent = 0;

  enter(line: string): void {
    let indent = 0;
    while (indent < line.length && isBlankAt(line, indent)) indent++;
    const levels = this.#levels;
    let last = levels.at(-1);
    this.#indent = indent === line.length ? -1 : indent;
    if (this.#indent < 0) {
      if (last?.isTitle && last.text.trimEnd().endsWith(':')) last.isTitle = false;
      return;
    }
    if (last?.isTitle && indent > last.indent) last.isTitle = false;
    while (last && (last.indent > indent || (last.indent === indent && !last.isTitle))) {
      levels.pop();
      last = levels.at(-1);
    }
  }

  /** Takes a line without assignments as a possible heading. */
  pass(line: string): void {
    if (this.#indent < 0 || line.length > MOST_LABEL_CHARACTERS) return;
    const isTitle = TITLE.test(line);
    if (isTitle && this.#levels.at(-1)?.indent === this.#indent) this.#levels.pop();
    this.#push(line, isTitle);
  }

  /** The headings of the line, innermost first. `lead` is its text before the first label. */
  below(lead: string): Heading[] {
    if (lead.length > this.#indent && lead.length <= 2 * MOST_LABEL_CHARACTERS && LEADS_IN.test(lead)) {
      // Headings that line up at their colons are equals, however they are indented.
      const colon = lead.includes(':') ? lead.lastIndexOf(':') : undefined;
      if (colon !== undefined && this.#levels.at(-1)?.colon === colon) this.#levels.pop();
      this.#push(lead, false, colon);
    }
    const headings: Heading[] = [];
    for (let i = this.#levels.length - 1; i >= 0; i--) {
      const level = this.#levels[i];
      if (level.heading === undefined) level.heading = readHeading(level.text);
      if (level.heading) headings.push(level.heading);
    }
    return headings;
  }

  #push(text: string, isTitle: boolean, colon?: number): void {
    if (this.#levels.push({ indent: this.#indent, text, isTitle, colon }) > MOST_LEVELS) this.#levels.shift();
  }
}
