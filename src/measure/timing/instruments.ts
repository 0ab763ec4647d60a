import { type Calibration, calibrate } from '../../host/clock.js';
import { guardProbes, type Losses } from '../../host/guard.js';
import type { Host } from '../../host/host.js';
import type { Task } from '../define/plan.js';
import { type CoreReader, coreReaderOf } from './core-reader.js';
import { Watchdog } from './watchdog.js';

/** Half the 50 ms after which browsers call a task long. */
const PAUSE_EVERY_NS = 25e6;

/** Called just before a point's code runs, so that a crash or an endless loop can be laid at its door. */
export type Marker = (task: Task, phase: string) => void;

/** What the points of one process are timed with. */
export class Instruments {
  readonly host: Host;
  /** The figures whose probes have failed so far. */
  readonly losses: Losses;
  readonly clock: Calibration;
  readonly core?: CoreReader;
  readonly watchdog: Watchdog;
  readonly signal?: AbortSignal;
  mark?: Marker;
  #pausedAtNs: number;
  #otherThreadsNs?: number;

  constructor(host: Host, timeoutMs: number, signal?: AbortSignal, mark?: Marker) {
    ({ host: this.host, losses: this.losses } = guardProbes(host));
    this.clock = calibrate(this.host);
    this.core = coreReaderOf(host, this.clock);
    this.watchdog = new Watchdog(timeoutMs, signal);
    this.signal = signal;
    this.mark = mark;
    this.#pausedAtNs = host.now();
  }

  /** The CPU time of the other threads since this was last asked; undefined where the host cannot tell. */
  otherThreadsSinceNs(): number | undefined {
    const before = this.#otherThreadsNs;
    const now = this.host.otherThreadsNs?.();
    this.#otherThreadsNs = now;
    return now === undefined ? undefined : now - (before ?? now);
  }

  /** Gives the event loop a turn if one is due. */
  async pauseIfDue(): Promise<void> {
    if (this.host.now() - this.#pausedAtNs < PAUSE_EVERY_NS) return;
    await this.host.pause();
    this.#pausedAtNs = this.host.now();
  }
}
