import { trackProgress } from '../../measure/progress.js';
import type { Tally } from './sweep.js';

const BAR_CELLS = 24;

/** A log that is not a terminal gets a line at most this often. */
const LINE_EVERY_MS = 2000;

/** A duration as people say it: `45 s`, `3 min 20 s`, `2 h 5 min`. */
export function formatDuration(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  if (seconds < 100) return `${seconds} s`;
  const minutes = Math.floor(seconds / 60);
  return minutes < 60 ? `${minutes} min ${seconds % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Progress on standard error: a bar on a terminal, plain lines elsewhere. It draws only when asked, never on a timer. */
export class ProgressDisplay {
  readonly #total: number;
  readonly #shown: boolean;
  readonly #noun: string;
  readonly #isTerminal = process.stderr.isTTY && process.env.TERM !== 'dumb';
  readonly #progress: ReturnType<typeof trackProgress>;
  /** The bar that is on the screen, or the last plain line's count. */
  #drawn = '';
  #drawnAtMs = 0;

  constructor(total: number, done: number, shown = true, noun = 'points') {
    this.#noun = noun;
    this.#total = total;
    this.#shown = shown;
    this.#progress = trackProgress(total, done);
  }

  /** `partial` is work on unfinished points, counted in points. */
  draw(done: number, partial = 0): void {
    this.show(this.#progress(done, partial), partial);
  }

  /** Draws progress that was worked out elsewhere. */
  show({ done, total, noun = this.#noun, remainingMs }: Tally, partial = 0): void {
    if (!this.#shown) return;
    const count = `${done}/${total} ${noun}`;
    const text = remainingMs ? `${count}, about ${formatDuration(remainingMs)} left` : count;
    if (this.#isTerminal) {
      const cells = Math.min(Math.round(((done + partial) / (total || 1)) * BAR_CELLS), BAR_CELLS);
      const bar = `${'█'.repeat(cells)}${'░'.repeat(BAR_CELLS - cells)} ${text}`.slice(
        0,
        (process.stderr.columns || 80) - 1,
      );
      if (bar !== this.#drawn) process.stderr.write(`\r${bar}\x1b[K`);
      this.#drawn = bar;
    } else if (`${text}+${partial}` !== this.#drawn && Date.now() - this.#drawnAtMs >= LINE_EVERY_MS) {
      process.stderr.write(`${text}\n`);
      this.#drawn = `${text}+${partial}`;
      this.#drawnAtMs = Date.now();
    }
  }

  /** Writes text where the bar was. The bar comes back at the next `draw`. */
  log(text: string | Uint8Array): void {
    if (this.#isTerminal && this.#drawn) {
      process.stderr.write('\r\x1b[K');
      this.#drawn = '';
    }
    process.stderr.write(text);
  }

  finish(done: number): void {
    this.log(this.#shown && !this.#isTerminal ? `${done}/${this.#total} ${this.#noun}\n` : '');
  }
}
