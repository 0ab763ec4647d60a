// What calls allocated is the growth of the memory in use, plus what each collection freed meanwhile.
import { type LoggedUse, TEST_BUFFER_BYTES, type WatchLevels } from '../page-protocol.js';

/** One collection, in bytes before and after it. */
export interface Collection {
  isFull: boolean;
  /** Whether array buffers set it off. */
  isForBuffers: boolean;
  heap: [before: number, after: number];
  /** Array buffers and the browser's own objects, such as the DOM's, which the log gives only as a sum. */
  outside: [before: number, after: number];
  buffersAfter: number;
}

/** The heap sampler's estimate of all that was made on the heap. */
export interface HeapSample {
  bytes: number;
  intervalBytes: number;
}

/** Bytes of unknown kind may be this share of the total. */
const MOST_DOUBT = 0.02;

/** Array buffers that come and go by less than this are the browser's own. */
const OWN_BUFFER_BYTES = 65_536;

/** The sampler's estimate replaces the log's where it is lower by this many of its standard deviations. */
const DEVIATIONS = 2;

const fall = ([before, after]: [number, number]): number => before - after;
const browserBytes = ({ outside, buffersAfter }: Collection): number => outside[1] - buffersAfter;

/** `earlier` and `later` are the collections that the page forced around the watch, and `during` those within it. */
export function useAcross(
  [earlier, during, later]: Collection[][],
  { startBytes, endBytes }: WatchLevels,
  sample?: HeapSample,
): LoggedUse {
  if (!earlier.some(({ outside }) => fall(outside) >= TEST_BUFFER_BYTES)) {
    return { unknown: "this Chromium's log of collections does not show array buffers" };
  }
  let last = earlier[earlier.length - 1];
  const [startHeap, startBuffers] = [last.heap[1], last.buffersAfter];
  let [heapFreed, buffersFreed, fullyFreed, browserMoved, highest] = [0, 0, 0, 0, endBytes];
  for (const collection of during) {
    const { isFull, heap, outside, buffersAfter } = collection;
    // Only a full collection frees the browser's objects.
    const browserFall = isFull ? browserBytes(last) - browserBytes(collection) : 0;
    const buffers = Math.max(fall(outside) - browserFall, 0);
    heapFreed += fall(heap);
    buffersFreed += buffers;
    fullyFreed += isFull ? buffers : 0;
    browserMoved += Math.max(browserBytes(collection) - browserBytes(last), 0);
    highest = Math.max(highest, heap[0] + buffersAfter + buffers);
    last = collection;
  }
  const logged = Math.max(endBytes - startBytes + heapFreed + buffersFreed, 0);
  const makesBuffers =
    buffersFreed - fullyFreed > OWN_BUFFER_BYTES ||
    during.some(({ isForBuffers, buffersAfter }) => isForBuffers || buffersAfter - startBuffers > OWN_BUFFER_BYTES);
  if (fullyFreed > MOST_DOUBT * logged && (!makesBuffers || browserMoved > MOST_DOUBT * logged)) {
    return { unknown: "the log of collections does not tell the DOM's objects from array buffers" };
  }
  // The log counts the unused end of each page of the heap, and the sampler does not. It sees no buffers, though.
  const loggedHeap = (later[0]?.heap[0] ?? Number.NaN) - startHeap + heapFreed;
  const excess = sample ? loggedHeap - sample.bytes : 0;
  const isPadded = sample && excess > DEVIATIONS * Math.sqrt(sample.intervalBytes * loggedHeap);
  const allocated = isPadded ? logged - excess : logged;
  const peak = Math.min(Math.max(highest - startBytes, 0), allocated);
  return { allocated, peak, collections: during.length, hadFull: during.some(({ isFull }) => isFull) };
}
