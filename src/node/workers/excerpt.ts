import { StringDecoder } from 'node:string_decoder';

/** Enough to debug by, in a worker that is not flooding. */
const FIRST_LINES = 200;

/** How many of the latest lines are held back, to be shown at a pause: room for what a teardown has to say. */
const LAST_LINES = 20;

/** Output with no line breaks is counted in lines of this length. */
const LONGEST_LINE = 4000;

/** Passes a worker's output on while there is little of it. Of a flood, it passes the start, a count and the end. */
export class Excerpt {
  readonly #write: (text: string) => void;
  #allowance = FIRST_LINES;
  /** How long the current line is so far, and what is held of it. */
  #column = 0;
  #partial = '';
  #held: string[] = [];
  #omitted = 0;

  constructor(write: (text: string) => void) {
    this.#write = write;
  }

  /** A listener for one stream, whose chunks may end within a character. */
  listener(): (chunk: Uint8Array) => void {
    const decoder = new StringDecoder();
    return (chunk) => this.add(decoder.write(chunk));
  }

  add(text: string): void {
    let shown = '';
    for (let start = 0; start < text.length; ) {
      const end = Math.min(text.indexOf('\n', start) + 1 || text.length, start + LONGEST_LINE - this.#column);
      const piece = text.slice(start, end);
      start = end;
      if (this.#allowance > 0) shown += piece;
      else this.#partial += piece;
      this.#column += piece.length;
      if (!piece.endsWith('\n') && this.#column < LONGEST_LINE) continue;
      this.#column = 0;
      if (this.#allowance === 0) this.#hold();
      else if (--this.#allowance === 0 && !piece.endsWith('\n')) shown += '\n';
    }
    if (shown) this.#write(shown);
  }

  #hold(): void {
    this.#held.push(this.#partial);
    this.#partial = '';
    if (this.#held.length <= LAST_LINES) return;
    this.#held.shift();
    this.#omitted++;
  }

  /** Shows what was held back, and allows some more. For the end of a point, and of the worker. */
  flush(): void {
    const count = this.#omitted.toLocaleString('en-US');
    const gap = this.#omitted > 0 ? `[${count} ${this.#omitted === 1 ? 'line' : 'lines'} of output left out]\n` : '';
    const text = gap + this.#held.join('') + this.#partial;
    if (text) this.#write(text);
    this.#held = [];
    this.#partial = '';
    this.#omitted = 0;
    this.#allowance = Math.max(this.#allowance, LAST_LINES);
  }
}
