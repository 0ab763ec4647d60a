import type { Calibration } from '../host/clock.js';
import type { Host } from '../host/host.js';
import type { Environment } from '../result/result.js';
import type { Shuffle } from '../stats/shuffle.js';
import type { Task } from './define/plan.js';
import type { Watchdog } from './timing/watchdog.js';

/** How a supervisor follows a sweep. */
export interface Supervision {
  /** Called just before a point's code runs, so that a crash or an endless loop can be laid at its door. */
  mark?(task: Task, phase: string): void;
  /** Awaited now and then between batches, so that processes can take turns. */
  turn?(sweep: Pick<Context, 'environment' | 'underway'>): Promise<void>;
  /** How many processes take turns, and so by what factor this one's time passes more slowly than the user's. */
  sharers?: number;
}

/** What all points of a sweep share. */
export interface Context extends Calibration, Supervision {
  host: Host;
  shuffle: Shuffle;
  watchdog: Watchdog;
  signal?: AbortSignal;
  /** The clock when the sweep began, and when the event loop last had a turn. */
  startNs: number;
  pausedAtNs: number;
  /** How much time may still go to forced collections around single calls. */
  collectionAllowanceNs: number;
  /** The bytes that remained after the last of those. */
  collectedLevel?: number;
  /** It gains a reason whenever a figure turns out to be missing. */
  environment: Environment;
  /** The work done on unfinished points, counted in points. */
  underway: number;
  /** The cost of calling an empty function, once it is known. */
  emptyCallNs?: number;
}

/** Half the 50 ms after which browsers call a task long. */
const PAUSE_EVERY_NS = 25e6;

/** Gives the event loop a turn if one is due. */
export async function breathe(context: Context): Promise<void> {
  if (context.host.now() - context.pausedAtNs < PAUSE_EVERY_NS) return;
  await context.host.pause();
  context.pausedAtNs = context.host.now();
}
