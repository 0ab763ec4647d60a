// Chromium's memory probe, for a page whose collections the command can log.
import { dropBuffer } from '../../../host/browser.js';
import type { MemoryProbe, MemoryUse } from '../../../host/host.js';
import type { Task } from '../../../measure/define/plan.js';
import type { Subject, WatchingProbe } from '../../../measure/memory/subject.js';
import type { Start } from '../../../measure/memory/use-readings.js';
import type { WatchedBatch } from '../../../measure/timing/batch.js';
import { type LoggedUse, TEST_BUFFER_BYTES, WATCH_MARKS, type WatchLevels } from '../page-protocol.js';
import { askProbe, nowMs } from './page-posts.js';
import { WatchHistory } from './watch-history.js';

/** A log takes some 50 ms to start and read. A page may spend this much on them, and this share of its time beyond. */
const FIRST_ALLOWANCE_NS = 5e9;
const ALLOWANCE_SHARE = 0.2;

/** The heap sampler takes about this many samples of a call, for an error of 1%, and one in this many bytes at most. */
const SAMPLES = 8000;
const LEAST_INTERVAL_BYTES = 256;

/** Until a call has been logged it is guessed to allocate this much, which is about as fast as a heap fills. */
const GUESSED_BYTES_A_NS = 4;

const UNKNOWN: MemoryUse = { allocated: null, peak: null, collected: true };

const mark = performance.mark.bind(performance);
const clearMarks = performance.clearMarks.bind(performance);

/** What a point's next watched batch allows. */
export interface Permitted {
  /** Logging slows each collection, so of a point's timed runs only the last may have it. */
  mayLog: boolean;
  /** The heap sampler slows every allocation, and is only for calls that are not timed. */
  maySample: boolean;
}

/** Adds to a probe what calls allocate across collections. */
export class PageMemory {
  readonly probe: WatchingProbe;
  readonly #permittedFor: (task: Task) => Permitted;
  readonly #plain: MemoryProbe;
  readonly #histories = new WeakMap<Task, WatchHistory>();
  /** Why the log could not tell, by point. */
  readonly #unknown = new Map<number, string>();
  readonly #startMs = nowMs();
  #loggingNs = 0;
  #state: 'plain' | 'logging' | 'next is the batch' = 'plain';
  #levels?: WatchLevels;

  constructor(plain: MemoryProbe, permittedFor: (task: Task) => Permitted) {
    this.#permittedFor = permittedFor;
    this.#plain = plain;
    this.probe = {
      ...plain,
      freshPage: () => this.#freshPage(),
      watch: () => (this.#state === 'plain' ? (plain.watch as () => () => MemoryUse)() : this.#watchLogged()),
      amend: (makeBatch, subject, start) => this.#amend(makeBatch, subject, start),
    };
  }

  /** The time that logs have taken, beside the calls in them. */
  get loggingNs(): number {
    return this.#loggingNs;
  }

  /** Forgets a point, and returns why its allocation is unknown, if the log has said. */
  close(index: number): string | undefined {
    const unknown = this.#unknown.get(index);
    this.#unknown.delete(index);
    return unknown;
  }

  /** It comes just before the batch, and not before the empty ones that measure the probe. */
  #freshPage(): void {
    if (this.#state === 'logging' && dropBuffer(TEST_BUFFER_BYTES)) this.#state = 'next is the batch';
    this.#plain.freshPage?.();
  }

  #watchLogged(): () => MemoryUse {
    const isBatch = this.#state === 'next is the batch';
    this.#state = 'logging';
    if (isBatch) mark(WATCH_MARKS.start);
    const startBytes = this.#plain.used();
    return () => {
      const endBytes = this.#plain.used();
      if (isBatch) {
        mark(WATCH_MARKS.end);
        this.#levels = { startBytes, endBytes };
      }
      const growth = Math.max(endBytes - startBytes, 0);
      return { allocated: growth, peak: growth, collected: false };
    };
  }

  async #amend(makeBatch: () => Promise<WatchedBatch>, subject: Subject, start: Start): Promise<WatchedBatch> {
    const { task, pace } = subject.caller;
    const { mayLog, maySample } = this.#permittedFor(task);
    // By its task and not its index, which a rehearsal's calls share with the point's.
    const history = this.#histories.get(task) ?? new WatchHistory();
    this.#histories.set(task, history);
    const hasTime = this.#loggingNs < FIRST_ALLOWANCE_NS + ALLOWANCE_SHARE * (nowMs() - this.#startMs) * 1e6;
    // Fixed mode takes the mean of its runs, and those that met no collection would be all there is of it.
    const dropEarlierRuns = (): unknown => task.settings.runs && subject.readings.restartUse();
    if (start === 'as it is' || !mayLog || !hasTime || !history.wantsLog(pace.callNs)) {
      const batch = await makeBatch();
      history.addPlain(!!batch.memory?.collected);
      if (!history.collectsAsARule) return batch;
      dropEarlierRuns();
      return { ...batch, memory: UNKNOWN };
    }
    const bytes = history.callBytes ?? (pace.callNs || 0) * GUESSED_BYTES_A_NS;
    const samplingBytes = maySample ? Math.ceil(Math.max(bytes / SAMPLES, LEAST_INTERVAL_BYTES)) : undefined;
    const [batch, use] = await this.#logged(makeBatch, samplingBytes);
    if (!use || 'unknown' in use) {
      this.#unknown.set(task.index, use?.unknown ?? "Chromium's log of collections could not be read");
      return { ...batch, memory: UNKNOWN };
    }
    const { allocated, peak, collections, hadFull } = use;
    history.addLogged(collections > 0, allocated / batch.calls);
    if (collections === 0) return batch;
    dropEarlierRuns();
    // From a fresh page, only a full collection can free older garbage, and so hide some of the peak.
    return { ...batch, isRough: false, memory: { allocated, peak, collected: hadFull } };
  }

  async #logged(
    makeBatch: () => Promise<WatchedBatch>,
    samplingBytes?: number,
  ): Promise<[WatchedBatch, LoggedUse | null]> {
    const startMs = nowMs();
    await askProbe('startLog', { samplingBytes });
    this.#state = 'logging';
    this.#levels = undefined;
    const made = makeBatch();
    // The log must end, whatever the calls do.
    await made.catch(() => {});
    this.#state = 'plain';
    // The log's entry for this tells the heap from the buffers at the end.
    this.#plain.collect(true);
    for (const name of Object.values(WATCH_MARKS)) clearMarks(name);
    const use = await askProbe('stopLog', { levels: this.#levels });
    const batch = await made;
    this.#loggingNs += (nowMs() - startMs) * 1e6 - batch.elapsedNs;
    return [batch, use];
  }
}
