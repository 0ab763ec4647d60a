// A span is a run of batches of one point. Batches are short, so that little is lost with one that was interrupted.
import { type Batch, sumBatches } from './batch.js';
import type { BatchOptions, Caller } from './caller.js';

/** How long a span and its batches should be. */
export interface SpanLengths {
  spanNs: number;
  batchNs: number;
}

type OnBatch = (batch: Batch) => void;

/** The pace that sizes a counted span looks this many spans back, and this long at least, so that it has seen their pauses. */
const HORIZON_SPANS = 8;
const LEAST_HORIZON_NS = 8e6;

/** A counted span is given up at this many times its length, where the function has become much slower. */
const MOST_OVERRUN = 16;

/** Runs batches, one at least, of the sizes that `nextCalls` gives until it gives 0, and returns their sum. */
async function runBatches(
  caller: Caller,
  options: BatchOptions,
  onBatch: OnBatch | undefined,
  nextCalls: (calls: number, spentNs: number) => number,
): Promise<Batch> {
  const { instruments } = caller;
  const startNs = instruments.host.now();
  let sum = sumBatches([]);
  for (let calls = Math.max(nextCalls(0, 0), 1); calls > 0; ) {
    const batch = await caller.batch(calls, options);
    onBatch?.(batch);
    sum = sumBatches([sum, batch]);
    await instruments.pauseIfDue();
    const spentNs = instruments.host.now() - startNs;
    // On a clock that only the function moves, a function that takes no time would otherwise never finish.
    calls = spentNs || instruments.clock.resolutionNs ? nextCalls(sum.calls, spentNs) : 0;
  }
  return sum;
}

/** Makes calls until the time is up: for a function whose pace is still changing. */
export function runByClock(caller: Caller, { spanNs, batchNs }: SpanLengths, onBatch?: OnBatch): Promise<Batch> {
  const endNs = Math.max(spanNs, batchNs) - batchNs / 2;
  return runBatches(caller, { phase: 'warmup' }, onBatch, (_, spentNs) =>
    spentNs < endNs ? caller.batchCalls(batchNs) : 0,
  );
}

/**
 * Makes as many calls as usually take the time. The count is fixed beforehand: stopping by the clock would end on a
 * slow call or on a tick more often than chance, and so bias what is counted against what is not.
 */
export function runByCount(caller: Caller, { spanNs, batchNs }: SpanLengths, onBatch?: OnBatch): Promise<Batch> {
  const horizonNs = Math.max(HORIZON_SPANS * spanNs, LEAST_HORIZON_NS);
  const size = caller.batchCalls(Math.min(spanNs, 1.5 * batchNs));
  const total = caller.pace.spanCalls(spanNs);
  const mostNs = MOST_OVERRUN * Math.max(spanNs, LEAST_HORIZON_NS);
  return runBatches(caller, { horizonNs }, onBatch, (calls, spentNs) =>
    total - calls < size / 4 || spentNs > mostNs ? 0 : Math.min(size, total - calls),
  );
}
