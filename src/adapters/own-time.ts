// Functions that time themselves, or a part of themselves. Each of their calls is a batch, whose readings are replaced.
import type { Losses } from '../host/guard.js';
import type { CpuReading, Host } from '../host/host.js';
import type { Adapter, MeteredBatch } from '../measure/timing/adapter.js';
import { type Batch, sumBatches } from '../measure/timing/batch.js';
import { CpuAccount } from '../measure/timing/cpu-account.js';
import { oneByOne } from './calls.js';

const lacking = (reason: string, ...figures: string[]): Losses =>
  Object.fromEntries([...figures, 'allocated', 'peak', 'retained'].map((figure) => [figure, reason]));

const OWN_TIME = lacking('the function reports its own time', 'cpu');
const OWN_PART = lacking('the function times only a part of itself');

/** A function's own loop runs for about this long at a time, which dwarfs the clock readings at its ends. */
const LOOP_NS = 1e6;

/** How many turns a function's own loop should make next. It grows slowly, since the last ones may have been lucky. */
export function nextTurns(turns: number, eachNs: number): number {
  return Math.ceil(Math.min(LOOP_NS / eachNs, 4 * turns));
}

function replaced(adapter: Adapter, { calls, eachNs }: MeteredBatch, ns: number, lacks: Losses): Batch {
  adapter.setupEach ??= oneByOne;
  adapter.lacks = lacks;
  eachNs?.fill(ns, 0, calls);
  return { ...sumBatches([]), calls, batches: 1, elapsedNs: ns * calls };
}

/** The batch of a call that gave its own time. From now on, its calls are made one by one. */
export function reported(adapter: Adapter, metered: MeteredBatch, ns: unknown): Batch {
  if (typeof ns === 'number' && ns >= 0 && ns < Number.POSITIVE_INFINITY)
    return replaced(adapter, metered, ns, OWN_TIME);
  throw new TypeError(`the function gave its own time as ${String(ns)}, which is no length of time`);
}

/** The part of a call that counts. It may be started again, and only its first end counts. */
export interface Section {
  start(): void;
  end(): void;
  /** Whether the function has called either. Until it does, its calls are timed like any others. */
  isUsed: boolean;
  adapter: Adapter;
}

/** A section that is read as a whole call would be. */
export function createSection(): Section {
  const account = new CpuAccount();
  // Unboxed, so that keeping a reading allocates nothing inside the section.
  const timesNs = new Float64Array(3);
  let host: Host;
  let before: CpuReading | undefined;
  let after: CpuReading | undefined;
  let isOpen = false;
  function open(): void {
    isOpen = true;
    // The first reading after the untimed part is several times slower than the calibrated ones.
    host.cpu?.();
    before = host.cpu?.();
    timesNs[0] = host.now();
    timesNs[1] = host.now();
  }
  const section: Section = {
    isUsed: false,
    start() {
      section.isUsed = true;
      open();
    },
    end() {
      if (!isOpen) return;
      timesNs[2] = host.now();
      after = host.cpu?.();
      isOpen = false;
      section.isUsed = true;
    },
    adapter: {
      async meter(metered) {
        ({ host } = metered.instruments);
        // The call may be the first to use it, and only end it.
        open();
        const whole = await metered.time();
        if (!section.isUsed) return whole;
        // An async call may have been the first to start it, after its end could be awaited.
        section.end();
        const [earlier, start, end] = timesNs;
        const overheadNs = Math.min(metered.instruments.clock.wallOverheadNs, start - earlier);
        const batch = replaced(section.adapter, metered, Math.max(end - start - overheadNs, 0), OWN_PART);
        if (before && after && metered.calls === 1) account.charge(batch, before, after);
        return batch;
      },
    },
  };
  return section;
}
