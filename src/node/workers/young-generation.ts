// V8 doubles its young generation as a program runs, and halves it while one waits. After each doubling, calls pay for
// fresh pages for a while: by a quarter and more, and at another moment in each process. So it starts at its full size.
import { SIZES_YOUNG_GENERATION } from '../../measure/schedule/rules.js';
import type { RuntimeName } from '../load/find/runtimes.js';

/** The size that it grows to in Node 20, for each of its two halves. */
const HALF_MEGABYTES = 16;

/** Tells a worker that it was started so. */
export const YOUNG_VARIABLE = 'SWEEPBENCH_SIZED_YOUNG';

export const YOUNG_FLAG = `--min-semi-space-size=${HALF_MEGABYTES}`;
export const YOUNG_MEGABYTES = 2 * HALF_MEGABYTES;

/** Whether the flag is ours to set: not where the user has sized the heap. */
export function maySizeYoung(runtime: RuntimeName, ownFlags: string[] = []): boolean {
  const given = runtime === 'node' ? [...process.execArgv, process.env.NODE_OPTIONS] : [process.env.DENO_V8_FLAGS];
  return (
    SIZES_YOUNG_GENERATION &&
    /^(node|deno)$/.test(runtime) &&
    !/semi[-_]space|heap[-_]size/.test([...given, ...ownFlags].join(' '))
  );
}
