import { realTime } from '../../host/real-time.js';

/** Why the watchdog gave up on a promise. */
export class Abandoned extends Error {}

/** A wait is checked this many times within its timeout. */
const CHECKS = 8;

/** Ends waits that outlast the timeout or an abort. One slow timer serves a whole sweep, so no call pays for one. */
export class Watchdog {
  #progress = 0;
  #abandon?: (reason: Abandoned) => void;
  readonly #stopChecking: () => void;
  readonly #signal?: AbortSignal;
  readonly #giveUp = (): void => this.#abandon?.(new Abandoned());

  constructor(timeoutMs: number, signal?: AbortSignal) {
    let seen = -1;
    let stalls = 0;
    const check = (): void => {
      stalls = this.#progress === seen ? stalls + 1 : 0;
      seen = this.#progress;
      if (stalls >= CHECKS) this.#giveUp();
    };
    this.#stopChecking = realTime.every(Math.min(Math.ceil(timeoutMs / CHECKS), 2 ** 30), check);
    this.#signal = signal;
    signal?.addEventListener('abort', this.#giveUp);
  }

  /** Says that a call has started, so a wait is getting somewhere. The count wraps before it would need a float. */
  advance(): void {
    this.#progress = (this.#progress + 1) & 0xfffffff;
  }

  /** Runs some work, one at a time, and rejects with `Abandoned` if it stalls. What it does later is ignored. */
  guard<Value>(work: () => Value | PromiseLike<Value>): Promise<Value> {
    this.advance();
    return new Promise((resolve, reject) => {
      this.#abandon = reject;
      Promise.resolve(work()).then(resolve, reject);
    });
  }

  /** Forgets the last work, whose promise would keep its value or its error alive. */
  release(): void {
    this.#abandon = undefined;
  }

  stop(): void {
    this.#stopChecking();
    this.#signal?.removeEventListener('abort', this.#giveUp);
  }
}
