// What a worker process needs for itself, taken before a bench file can put fakes in its place.
import process from 'node:process';

const later = setTimeout;
const { nextTick, stdout, stderr } = process;
const writers = [stdout, stderr].map((stream) => ({ stream, write: stream.write.bind(stream) }));

/**
 * Makes writing to a full pipe wait. Node would otherwise queue the text, where it counts as the benchmark's leak and
 * is lost with the process.
 */
export function writeOutputAtOnce(): void {
  for (const stream of [stdout, stderr])
    (stream as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(true);
}

/** Waits for output that a runtime has queued all the same. */
export async function drainOutput(): Promise<void> {
  for (const { stream, write } of writers)
    if (stream.writableLength > 0) await new Promise((resolve) => write('', resolve));
}

/** Lets an error that was left in a promise or a timer surface. Deno and Bun may report a rejection after the next timer. */
export async function letErrorsSurface(): Promise<void> {
  for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => later(resolve, 1));
}

/** Node delivers messages through `process.nextTick`, as it finds it. So the real one is put back while one is awaited. */
export async function withRealTicks<T>(wait: () => Promise<T>): Promise<T> {
  const found = process.nextTick;
  if (found === nextTick) return wait();
  process.nextTick = nextTick;
  try {
    return await wait();
  } finally {
    if (process.nextTick === nextTick) process.nextTick = found;
  }
}
