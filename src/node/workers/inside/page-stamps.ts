import type { CpuReading } from '../../../host/host.js';
import { summarize } from '../../../stats/summarize.js';
import { type CpuStamp, STAMP_LABEL } from '../page-protocol.js';
import type { StampedTime, StampQuality } from './cpu-share.js';
import { abilities, askProbe, nowMs, postAndBlock } from './page-posts.js';

/** What a stamp costs is the median of this many. */
const TRIAL_STAMPS = 8;

const timeStamp = console.timeStamp?.bind(console);

/** A timed batch. `firstStamp` is the number of the stamp before it, if it had any. */
export interface TimedBatch {
  wallNs: number;
  firstStamp?: number;
}

/**
 * Takes the place of the host's CPU clock, which is read just before and after each batch. A stamp costs too much to
 * set one each time, and what it read is known only later.
 */
export class PageStamps {
  readonly #read: CpuStamp[] = [];
  #quality?: StampQuality;
  #hasFailed = false;
  #count = 0;
  #readings = 0;
  #isStamping = false;
  #isWithin = false;
  // In a typed array, since storing a number elsewhere may allocate while memory is watched.
  readonly #startAndLongestMs = new Float64Array(2);
  #longestStamp = 0;

  /** It tells no time, but it moves, so that nobody waits for it to. */
  readonly clock = (): CpuReading => {
    const times = this.#startAndLongestMs;
    this.#isWithin = !this.#isWithin;
    if (this.#isWithin) {
      if (this.#isStamping) this.#stamp();
      times[0] = nowMs();
    } else {
      const lengthMs = nowMs() - times[0];
      if (this.#isStamping) this.#stamp();
      if (lengthMs >= times[1]) this.#longestStamp = this.#count - 2;
      times[1] = Math.max(times[1], lengthMs);
    }
    return { userNs: ++this.#readings % 1e6, systemNs: 0 };
  };

  #stamp(): void {
    this.#count++;
    if (abilities.cpuStamps === 'chromium') timeStamp(STAMP_LABEL);
    else postAndBlock('stamp', {});
  }

  /** A batch is about to be made. */
  begin(isStamped: boolean): void {
    this.#isStamping = isStamped && !this.#hasFailed;
    this.#isWithin = false;
    this.#startAndLongestMs[1] = -1;
  }

  /** The batch since `begin`. Where memory is watched there are empty ones around it, so it is the longest. */
  end(): TimedBatch | undefined {
    const wallNs = this.#startAndLongestMs[1] * 1e6;
    const firstStamp = this.#isStamping ? this.#longestStamp : undefined;
    this.#isStamping = false;
    return wallNs < 0 ? undefined : { wallNs, firstStamp };
  }

  /** Sets a stamp now, and returns the function that sets the next: for several batches with nothing between them. */
  open(): () => TimedBatch {
    const firstStamp = this.#count;
    this.#stamp();
    const startMs = nowMs();
    return () => {
      const wallNs = (nowMs() - startMs) * 1e6;
      this.#stamp();
      return { wallNs, firstStamp };
    };
  }

  #timeOf({ wallNs, firstStamp = 0 }: TimedBatch): StampedTime {
    const [before, after] = [this.#read[firstStamp], this.#read[firstStamp + 1]];
    return { wallNs, mainNs: after.mainNs - before.mainNs, otherNs: after.otherNs - before.otherNs };
  }

  /** The CPU time of some stamped batches; null where the command could not read it. */
  async read(batches: TimedBatch[]): Promise<[StampedTime[], StampQuality] | null> {
    if (this.#hasFailed) return null;
    const firstTrial = this.#count;
    for (let i = 0; !this.#quality && i <= TRIAL_STAMPS; i++) this.#stamp();
    if (this.#count > this.#read.length) {
      const found = await askProbe('stamps', { count: this.#count });
      this.#hasFailed = !found;
      if (!found) return null;
      for (const stamp of found.stamps) this.#read.push(stamp);
      const costNs = (_: unknown, i: number): number => this.#timeOf({ wallNs: 0, firstStamp: firstTrial + i }).mainNs;
      this.#quality ??= {
        overheadNs: summarize(Array.from({ length: TRIAL_STAMPS }, costNs)).median,
        otherStepNs: found.otherStepNs,
      };
    }
    return [batches.map((batch) => this.#timeOf(batch)), this.#quality as StampQuality];
  }
}
