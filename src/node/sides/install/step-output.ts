// What is shown of an install's or a build's output: its last line while it runs, and its first error if it fails.
import { stripVTControlCharacters } from 'node:util';
import { firstErrorIn } from '../../../report/text/first-error.js';
import { printable } from '../../../report/text/printable.js';
import { formatDuration } from '../../sweep/progress-display.js';

/** So much is kept of the start of the output, and as much of its end. */
const KEPT_CHARACTERS = 200_000;

/** About a screenful, with the lines that may lead up to an error. */
const SHOWN_LINES = 30;
const LINES_BEFORE = 8;
const LONGEST_LINE = 400;

const NOISE = /^npm (warn|notice)\b|^npm (error|ERR!)\s*$|^\s*$/i;
const USAGE = /^(npm (error|ERR!) )?\s*usage:/i;

/** A log that is not a terminal gets a line this often. */
const LOG_EVERY_MS = 10_000;
const DRAW_EVERY_MS = 500;

/** The lines of a failed step's output that name the cause. */
export function causeIn(output: string): string {
  const all = stripVTControlCharacters(output).split(/\r?\n|\r/);
  const lines = all.filter((line) => !NOISE.test(line)).map((line) => line.slice(0, LONGEST_LINE));
  const first = firstErrorIn(lines);
  if (first < 0) return lines.slice(-SHOWN_LINES).join('\n');
  const usage = lines.findIndex((line, i) => i > first && USAGE.test(line));
  const start = Math.max(first - LINES_BEFORE, 0);
  const rest = lines.slice(start, usage < 0 ? lines.length : usage);
  const isLong = rest.length > SHOWN_LINES + LINES_BEFORE;
  return (isLong ? [...rest.slice(0, SHOWN_LINES), '...', ...rest.slice(-LINES_BEFORE)] : rest).join('\n');
}

/** Collects a step's output, and shows on standard error that the step goes on. */
export class StepOutput {
  readonly #isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  readonly #startMs = Date.now();
  readonly #timer = setInterval(() => this.#draw(), this.#isTerminal ? DRAW_EVERY_MS : LOG_EVERY_MS);
  #start = '';
  #end = '';

  get cause(): string {
    return causeIn(this.#start + this.#end);
  }

  add(text: string): void {
    if (this.#start.length < KEPT_CHARACTERS) this.#start += text;
    else this.#end = (this.#end + text).slice(-KEPT_CHARACTERS);
  }

  close(): void {
    clearInterval(this.#timer);
    if (this.#isTerminal) process.stderr.write('\r\x1b[K');
  }

  #draw(): void {
    const latest = stripVTControlCharacters((this.#end || this.#start).slice(-LONGEST_LINE));
    const last = printable(
      latest
        .trim()
        .split(/[\r\n]/)
        .at(-1) ?? '',
    );
    const line = `  ${formatDuration(Date.now() - this.#startMs)}${last && `: ${last}`}`;
    process.stderr.write(
      this.#isTerminal ? `\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K` : `${line}\n`,
    );
  }
}
