// Chromium shows a page how much memory is in use, but not what the collector frees. Its trace has that.
import type { CDPSession, Protocol } from 'puppeteer-core';
import { type PostHandlers, WATCH_MARKS } from '../page-protocol.js';
import { type Collection, type HeapSample, useAcross } from './collection-use.js';

const CATEGORIES = ['blink.user_timing', 'disabled-by-default-v8.gc'];

/** The events that V8 writes after each collection, in this order, each with a text of JSON. */
const SIZES = 'V8.GCTraceGCNVP';
const STATISTICS = 'V8.GC_Heap_Stats';

const KEPT = new Set([SIZES, STATISTICS, ...Object.values(WATCH_MARKS)]);

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  args: { value: string; stats: string };
}

function collectionsOf(events: TraceEvent[]): Collection[] {
  return events.flatMap(({ name, args }, i) => {
    if (name !== SIZES) return [];
    const sizes = JSON.parse(args.value);
    const outsideHeap = (when: string): number =>
      sizes[`${when}_global_consumed_size`] - sizes[`${when}_old_gen_consumed_size`];
    return {
      isFull: sizes.gc === 'mc',
      isForBuffers: /external/.test(sizes.reason),
      heap: [sizes.start_object_size, sizes.end_object_size],
      outside: [outsideHeap('start'), outsideHeap('end')],
      buffersAfter: JSON.parse(events[i + 1].args.stats).external_memory,
    };
  });
}

function bytesUnder({ selfSize, children }: Protocol.HeapProfiler.SamplingHeapProfileNode): number {
  return children.reduce((sum, child) => sum + bytesUnder(child), selfSize);
}

/** Logs the collections of a page from one request to the next. */
export function collectionLog(session: CDPSession): PostHandlers {
  let events: TraceEvent[] = [];
  let intervalBytes: number | undefined;
  session.on('Tracing.dataCollected', ({ value }) => {
    for (const event of value as unknown as TraceEvent[]) if (KEPT.has(event.name)) events.push(event);
  });

  async function stopSampling(): Promise<HeapSample | undefined> {
    if (!intervalBytes) return undefined;
    return { intervalBytes, bytes: bytesUnder((await session.send('HeapProfiler.stopSampling')).profile.head) };
  }

  async function stopTracing(): Promise<boolean> {
    const complete = new Promise<boolean>((resolve) =>
      session.once('Tracing.tracingComplete', ({ dataLossOccurred }) => resolve(!dataLossOccurred)),
    );
    await session.send('Tracing.end');
    return complete;
  }

  return {
    async startLog({ samplingBytes }) {
      events = [];
      intervalBytes = samplingBytes;
      await session.send('Tracing.start', {
        traceConfig: { includedCategories: CATEGORIES, excludedCategories: ['*'] },
      });
      if (samplingBytes) {
        await session.send('HeapProfiler.startSampling', {
          samplingInterval: samplingBytes,
          includeObjectsCollectedByMajorGC: true,
          includeObjectsCollectedByMinorGC: true,
        });
      }
      return true;
    },
    async stopLog({ levels }) {
      const sample = await stopSampling();
      const isWhole = await stopTracing();
      const [start, end] = Object.values(WATCH_MARKS).map((mark) => events.findLast(({ name }) => name === mark));
      if (!isWhole || !levels || !start || !end) return null;
      // Other pages and workers are in the trace too.
      const own = events.filter(({ pid, tid }) => pid === start.pid && tid === start.tid).sort((a, b) => a.ts - b.ts);
      const [from, to] = [own.indexOf(start), own.indexOf(end)];
      return useAcross([own.slice(0, from), own.slice(from, to), own.slice(to)].map(collectionsOf), levels, sample);
    },
  };
}
