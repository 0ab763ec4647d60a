/**
 * Reads JSON, and dictionaries as Python prints them. `JSON.parse` will not do: it rounds long numbers, moves keys such
 * as `"10"` to the front, refuses `NaN`, and cannot say where an object in the middle of a log ends.
 */
import { matchEnd } from '../values/characters.js';

/** A string without its quotes, or a number, `true`, `false` or `null` as written. */
export interface Scalar {
  text: string;
  isString: boolean;
}

/** A parsed value. */
export type Literal = Scalar | Literal[] | Map<string, Literal>;

/** Keeps a file of nothing but brackets from overflowing the stack. */
const MOST_DEPTH = 256;

const BLANKS = /\s*/y;
const NUMBER = /-?(?:\d+(?:\.\d*)?(?:[eE][-+]?\d+)?|Infinity|inf)|NaN|nan/y;
const WORD = /true|false|null|True|False|None/y;
const PYTHON_WORDS: Record<string, string> = { True: 'true', False: 'false', None: 'null' };

/** `np.float64(0.5)` and `tensor(0.5, device='cuda:0')` stand for their number. Any other such object is text. */
const CALL = /[A-Za-z_][\w.]{0,80}\((?:[^()\n]|\([^()\n]{0,200}\)){0,400}\)|<[^<>\n]{1,200}>/y;
const WRAPPED_NUMBER =
  /^(?:[\w.]*(?:float|int)\d*|[Tt]ensor|[Aa]rray|Decimal)\('?(-?[\d.]+(?:e[-+]?\d+)?|nan|-?inf)'?(?:\)|, *\w+=)/;

const ESCAPE = /\\(?:u([\da-fA-F]{4})|x([\da-fA-F]{2})|(.))/g;
const ESCAPED: Record<string, string> = { n: '\n', t: '\t', r: '\r', b: '\b', f: '\f' };

/** Parses the value at a position in a text. */
export class LiteralReader {
  readonly #text: string;
  /** After `read`: the end of the value, or the place where it turned out to be none. */
  position: number;

  constructor(text: string, position = 0) {
    this.#text = text;
    this.position = position;
  }

  read(depth = 0): Literal | null {
    const first = this.#peek();
    if (depth > MOST_DEPTH) return null;
    if (first === '{') return this.#object(depth);
    if (first === '[' || first === '(') return this.#list(first === '[' ? ']' : ')', depth);
    return this.#scalar();
  }

  #peek(): string | undefined {
    if (this.#text.charCodeAt(this.position) <= 32) this.position = matchEnd(BLANKS, this.#text, this.position);
    return this.#text[this.position];
  }

  #skip(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.position++;
    return true;
  }

  #take(pattern: RegExp): string | null {
    const [start, end] = [this.position, matchEnd(pattern, this.#text, this.position)];
    if (end < 0) return null;
    this.position = end;
    return this.#text.slice(start, end);
  }

  #object(depth: number): Literal | null {
    const members = new Map<string, Literal>();
    const start = this.position++;
    while (!this.#skip('}')) {
      const key = this.#scalar();
      if (key && depth > 0 && members.size === 0 && ',}'.includes(this.#peek() ?? ':')) {
        // It is one of Python's sets.
        this.position = start;
        return this.#list('}', depth);
      }
      const value = key && this.#skip(':') ? this.read(depth + 1) : null;
      if (!key || !value || !(this.#skip(',') || this.#peek() === '}')) return null;
      members.set(key.text, value);
    }
    return members;
  }

  #list(close: string, depth: number): Literal | null {
    const items: Literal[] = [];
    this.position++;
    while (!this.#skip(close)) {
      const item = this.read(depth + 1);
      if (!item || !(this.#skip(',') || this.#peek() === close)) return null;
      items.push(item);
    }
    return items;
  }

  #scalar(): Scalar | null {
    const first = this.#peek();
    if (first === '"' || first === "'") return this.#string(first);
    const plain = this.#take(NUMBER);
    if (plain) return { text: plain, isString: false };
    const word = this.#take(WORD);
    if (word) return { text: PYTHON_WORDS[word] ?? word, isString: false };
    const call = this.#take(CALL);
    const number = call && WRAPPED_NUMBER.exec(call)?.[1];
    return call ? { text: number ?? call, isString: !number } : null;
  }

  #string(quote: string): Scalar | null {
    const start = ++this.position;
    let hasEscapes = false;
    for (; this.#text[this.position] !== quote; this.position++) {
      const character = this.#text[this.position];
      if (character === undefined || character === '\n') return null;
      if (character !== '\\') continue;
      hasEscapes = true;
      this.position++;
    }
    const text = this.#text.slice(start, this.position++);
    return { text: hasEscapes ? text.replace(ESCAPE, unescaped) : text, isString: true };
  }
}

function unescaped(_: string, wide?: string, narrow?: string, letter = ''): string {
  const code = wide ?? narrow;
  return code ? String.fromCharCode(Number.parseInt(code, 16)) : (ESCAPED[letter] ?? letter);
}
