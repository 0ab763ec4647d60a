import type { Host } from '../../host/host.js';
import { summarizeOwn } from '../../stats/summarize.js';
import { createSink, privateLoop } from './loop.js';

/** Enough loops for the compiler to finish, and enough calls in each for any clock. The last quarter count. */
const LOOPS = 40;
const CALLS = 2e5;

/** What a call of an empty function costs in the calling loop. */
export function timeEmptyCall(host: Host): number {
  const [loop, empty] = [privateLoop(), (): void => {}];
  const costsNs = Array.from({ length: LOOPS }, () => {
    const start = host.now();
    loop(empty, [0], 0, 0, 0, CALLS, createSink());
    return (host.now() - start) / CALLS;
  });
  return summarizeOwn(costsNs.slice(-LOOPS / 4)).median;
}
