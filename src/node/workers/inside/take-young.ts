import process from 'node:process';
import { YOUNG_FLAG, YOUNG_MEGABYTES } from '../young-generation.js';

/** Each of these arrays takes a kilobyte, which is small enough for the young generation. */
const SLOTS = 125;

/** Writes to all of the young generation, so that no call is the first to touch a page of it. */
export function takeYoungGeneration(): void {
  // What the benchmark starts must not inherit the flag: a thread that is given it by name refuses to start.
  if (process.execArgv.includes(YOUNG_FLAG)) process.execArgv.splice(process.execArgv.indexOf(YOUNG_FLAG), 1);
  const kept = {};
  // A bundler would leave out a plain assignment that nobody reads.
  for (let kilobytes = 0; kilobytes < 1100 * YOUNG_MEGABYTES; kilobytes++) Reflect.set(kept, 'last', new Array(SLOTS));
}
