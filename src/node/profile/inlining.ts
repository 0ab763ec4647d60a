// Until about its version 14.6, V8 charges the time of a function that it has inlined to the caller: a loop that takes
// four fifths of a call gets no sample at all. There the profiled process inlines only the very smallest functions.
import { versionOf } from '../load/find/runtime-version.js';
import type { Runtime } from '../load/find/runtimes.js';

/** What V8 itself calls small: an accessor or one expression, which costs less than a call to it would. */
const MOST_BYTECODE_BYTES = 30;

/** The first versions that were seen to name inlined functions. */
const SOUND_FROM: Record<string, string> = { node: '26', deno: '2.9' };

/** Node has a second optimising compiler, and knows its flag, from this version on. */
const MAGLEV_FROM = '22';

const isBefore = (version: string, other: string): boolean => version.localeCompare(other, 'en', { numeric: true }) < 0;

/** The flags of V8 under which a runtime's profiler can tell functions apart. */
export function inliningFlags(runtime: Runtime): string[] {
  const soundFrom = SOUND_FROM[runtime.name];
  const version = soundFrom && (versionOf(runtime) ?? (runtime.name === 'node' ? process.versions.node : '0'));
  if (!version || !isBefore(version, soundFrom)) return [];
  const hasMaglev = runtime.name === 'deno' || !isBefore(version, MAGLEV_FROM);
  return ['max-inlined', ...(hasMaglev ? ['max-maglev-inlined'] : [])].map(
    (flag) => `--${flag}-bytecode-size=${MOST_BYTECODE_BYTES}`,
  );
}
