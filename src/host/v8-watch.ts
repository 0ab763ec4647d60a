// What was allocated while V8 was watched: the growth of each of its spaces, from one collection to the next.
import type { HeapSpaceInfo } from 'node:v8';
import type { MemoryUse } from './host.js';

/** Array buffers that come and go by less than this are the runtime's own, or its pool. */
const OWN_BUFFER_BYTES = 65536;

/** Bytes in use, by who moves them. */
interface Level {
  /** New and large objects: only the thread that is watched makes those. */
  young: number;
  /** The compiler's threads add to these, and the sweeper's take from them, at any moment. */
  old: number;
  buffers: number;
  /** Compiled code, and what the compiler's jobs hold outside the heap. None of it is the function's. */
  code: number;
}

type Space = { space_name: string; space_used_size: number };

const CODE_SPACE = /code|trusted/;
const YOUNG_SPACE = /^(new|large)/;

function levelOf(spaces: Space[], buffers: number, code = 0): Level {
  const level = { young: 0, old: 0, buffers, code };
  for (const { space_name, space_used_size } of spaces) {
    if (CODE_SPACE.test(space_name)) level.code += space_used_size;
    else if (YOUNG_SPACE.test(space_name)) level.young += space_used_size;
    else level.old += space_used_size;
  }
  return level;
}

/** Adds up levels that come in pairs, with a collection between one pair and the next. */
function useOf(levels: Level[], pooledBytes: number, sweepsInline: boolean, hasStrayCollection: boolean): MemoryUse {
  const [start, end] = [levels[0], levels[levels.length - 1]];
  let [allocated, old, height, peak] = [pooledBytes, 0, pooledBytes, 0];
  let [buffersMoved, isSpoilt] = [false, hasStrayCollection];
  for (let i = 1; i < levels.length; i++) {
    const [from, to] = [levels[i - 1], levels[i]];
    const changes = [to.old - from.old, to.young - from.young, to.buffers - from.buffers];
    const isCollection = i % 2 === 0;
    // Between collections nothing that the function made is freed: a fall is the late end of an earlier one.
    const rise = changes.reduce((sum, bytes) => sum + (isCollection ? bytes : Math.max(bytes, 0)), 0);
    // Below the start, it was older garbage that was freed.
    height = Math.max(height + rise, 0);
    peak = Math.max(peak, height);
    if (!isCollection) {
      allocated += rise;
      old += Math.max(changes[0], 0);
      // V8 15 may put off collecting a full young generation, and then counts its last page over and over.
      isSpoilt ||= changes[1] < 0;
      buffersMoved ||= changes[2] < -OWN_BUFFER_BYTES;
    }
    buffersMoved ||= [start, end].every(({ buffers }) => Math.abs(to.buffers - buffers) > OWN_BUFFER_BYTES);
  }
  return {
    allocated: isSpoilt || (buffersMoved && !sweepsInline) ? null : allocated,
    old,
    peak: isSpoilt ? null : peak,
    compiled: end.code !== start.code,
    collected: levels.length > 2,
    buffers: buffersMoved || Math.abs(end.buffers - start.buffers) > OWN_BUFFER_BYTES,
  };
}

/** The pages of the young generation. */
export function newSpace(spaces: HeapSpaceInfo[]): HeapSpaceInfo {
  return spaces.find(({ space_name }) => space_name === 'new_space') as HeapSpaceInfo;
}

/** Starts watching, and returns the function that stops. Array buffers that are freed on another thread go unlogged. */
export function watchV8(process: NodeJS.Process, sweepsInline: boolean): () => MemoryUse {
  const v8 = process.getBuiltinModule('v8');
  const { Buffer } = process.getBuiltinModule('buffer');
  // Small buffers are cut from a pool. This one is empty, so it shows how far the pool is used and takes none of it.
  const read = () => [Buffer.from('-', 'hex').byteOffset, v8.getHeapStatistics(), v8.getHeapSpaceStatistics()] as const;
  const newBytes = (spaces = v8.getHeapSpaceStatistics()): number => newSpace(spaces).space_used_size;
  const profiler = new v8.GCProfiler();
  const earlier = newBytes();
  profiler.start();
  const start = read();
  return () => {
    const end = read();
    const logged = profiler.stop().statistics.flatMap(({ beforeGC, afterGC }) => [beforeGC, afterGC]);
    // A collection that our own readings set off is in the log, although it lies outside them.
    const hasStrayCollection = (logged.length > 0 && newBytes() < newBytes(end[2])) || newBytes(start[2]) < earlier;
    const between = logged.map(({ heapSpaceStatistics, heapStatistics }) =>
      levelOf(
        heapSpaceStatistics.map((space) => ({ space_name: space.spaceName, space_used_size: space.spaceUsedSize })),
        heapStatistics.externalMemory,
      ),
    );
    const [first, last] = [start, end].map(([, heap, spaces]) =>
      levelOf(spaces, heap.external_memory, heap.malloced_memory),
    );
    return useOf([first, ...between, last], end[0] - start[0], sweepsInline, hasStrayCollection);
  };
}
