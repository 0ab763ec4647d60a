import type { Task } from '../../../measure/define/plan.js';
import type { Action, Executor } from '../../../measure/execute/executor.js';
import { setupEachOf } from '../../../measure/timing/adapter.js';
import type { Visit } from '../../../measure/timing/visit.js';
import type { BrowserName } from '../../load/find/runtimes.js';
import { cpuShareOf } from './cpu-share.js';
import { PageCpuAccount, type StampLengths } from './page-cpu-account.js';
import { abilities } from './page-posts.js';
import { PageStamps, type TimedBatch } from './page-stamps.js';

/** A stamp takes the main thread about 0.1 ms in Chromium, 0.4 ms in WebKit and 1.1 ms in Firefox. */
const LENGTHS: Record<BrowserName, StampLengths> = {
  chromium: { wantedNs: 10e6, leastNs: 1e6 },
  webkit: { wantedNs: 15e6, leastNs: 3e6 },
  firefox: { wantedNs: 25e6, leastNs: 8e6 },
};

/** In a batch this long, even Chromium's coarse clock tells what other threads do. */
const THREADS_BATCH_NS = 250e6;

/** Calls that are made for their stamps come in batches of this length, about as the timed ones do. */
const EXTRA_BATCH_NS = 1e6;

/** With `setupEach` between them, each batch needs stamps of its own, and so many get them. */
const MOST_EXTRA_BATCHES = 4;

/** Calls that are made only for their stamps. */
interface Extra {
  batches: TimedBatch[];
  close?(): TimedBatch;
}

const TIMING: Action[] = ['begin', 'visit', 'run'];

/** Finds the CPU time of a page's points. */
export class PageCpu {
  readonly stamps = new PageStamps();
  readonly #lengths = LENGTHS[abilities.cpuStamps ?? 'chromium'];
  readonly #accounts = new Map<number, PageCpuAccount>();
  #action?: Action;
  #extra?: Extra;
  /** Takes the batch that is being made. */
  #record?: (batch: TimedBatch) => void;

  /** Whether calls are being made for their stamps. A frame that was drawn among them would be charged to them. */
  get isMakingExtra(): boolean {
    return !!this.#extra;
  }

  /** Hears that a point's code is about to run. */
  enter(task: Task, phase: string): void {
    const { index, settings } = task;
    this.#leave();
    const isWarmUp = phase === 'warmup';
    if (!settings.cpu || !(isWarmUp || phase === 'call') || !TIMING.includes(this.#action as Action)) return;
    const account = this.#accounts.get(index) ?? new PageCpuAccount(!!settings.runs, this.#lengths);
    this.#accounts.set(index, account);
    const extra = this.#extra;
    if (!extra) {
      this.stamps.begin(account.wantsStamps(isWarmUp));
      this.#record = (batch) => account.add(batch, isWarmUp);
    } else if (!setupEachOf(task)) extra.close ??= this.stamps.open();
    else if (extra.batches.length < MOST_EXTRA_BATCHES) {
      this.stamps.begin(true);
      this.#record = (batch) => extra.batches.push(batch);
    }
  }

  #leave(): void {
    const batch = this.stamps.end();
    if (batch) this.#record?.(batch);
    this.#record = undefined;
  }

  /** Follows the batches of a turn. */
  async during<Value>(action: Action, turn: () => Promise<Value>): Promise<Value> {
    this.#action = action;
    return turn().finally(() => {
      this.#leave();
      this.#action = undefined;
    });
  }

  async #makeExtra(executor: Executor, index: number, lengthNs: number): Promise<void> {
    const extra: Extra = { batches: [] };
    this.#extra = extra;
    const order = { index, refillNs: 0, spanNs: lengthNs, batchNs: EXTRA_BATCH_NS };
    const [{ finding }] = await this.during('visit', () => executor.execute('visit', [order]));
    this.#extra = undefined;
    if (extra.close) extra.batches.push(extra.close());
    if (finding) this.#accounts.get(index)?.addExtra(extra.batches, finding, lengthNs === THREADS_BATCH_NS);
  }

  /** Hears of a visit to a warm point. */
  noteSamples(index: number, visit: Visit): void {
    this.#accounts.get(index)?.addSamples(visit);
  }

  /** Has a warm point make a long batch, if one is due. Spread over the run, they meet the same machine as its samples. */
  async sample(executor: Executor, index: number): Promise<void> {
    if (this.#accounts.get(index)?.isDue) await this.#makeExtra(executor, index, this.#lengths.wantedNs);
  }

  async #shareOf({ batches }: PageCpuAccount): Promise<ReturnType<typeof cpuShareOf> | 'unread'> {
    const read = batches.length > 0 ? await this.stamps.read(batches) : undefined;
    return read ? cpuShareOf(...read) : read === null ? 'unread' : 'too short';
  }

  /** A point's CPU time over its wall time, or why there is none. For just before its teardown. */
  async conclude(executor: Executor, index: number): Promise<number | string | undefined> {
    const account = this.#accounts.get(index);
    if (!account) return undefined;
    if (account.batches.length === 0) await this.sample(executor, index);
    let share = await this.#shareOf(account);
    if ((share === 'threads' || share === 'too short') && !account.isFixed && account.batches.length > 0) {
      await this.#makeExtra(executor, index, THREADS_BATCH_NS);
      share = await this.#shareOf(account);
    }
    this.#accounts.delete(index);
    if (typeof share === 'number') return account.shareOfSamples(share);
    const remedy = account.isFixed ? ': leave out runs, so that calls are timed in batches' : '';
    const least = `${this.#lengths.leastNs / 1e6} ms`;
    return {
      unread: "the page's process could not be read",
      threads: `the clock of the page's other threads is too coarse for these calls${remedy}`,
      'too short': account.isFixed
        ? `a page's CPU clock needs calls of about ${least} or more${remedy}`
        : `a page's CPU clock needs batches of about ${least} or more, which setupEach or a short time limit prevents`,
    }[share];
  }
}
