import { join } from 'node:path';
import type { Point, Profile } from '../../result/result.js';
import { sum } from '../../stats/sum.js';
import { writeAtomic } from '../files/write-atomic.js';
import type { BenchPoint } from '../runner/catalogue.js';
import { allocatedBytes, sampledStacks } from './call-stacks.js';
import { fileNameOf, toCpuProfile } from './cpuprofile.js';
import type { Frames } from './frames.js';
import type { Recording } from './recording.js';
import { largestSites, type Rebase, shareModules, shareTime } from './shares.js';

/** With fewer samples, a share could be wrong by more than 20 points. */
const FEWEST_SAMPLES = 25;

/** A point to profile. */
export interface Subject {
  planned: BenchPoint;
  /** What timing found of it. */
  timed: Point;
  /** Ends its file's name. */
  suffix?: string;
  rebase?: Rebase;
}

/** A profile, or why one point has none and whether longer sampling may help, or why no point of its runtime can have one. */
export type Outcome = { profile: Profile } | { failure: string; wantsSamples?: boolean } | { unsupported: string };

/** Turns what was recorded of a point into its profile, and writes its file into a folder. */
export async function profileOf(
  recordings: Recording[],
  { planned, timed, suffix, rebase = (path) => path }: Subject,
  frames: Frames,
  folder: string,
): Promise<Outcome> {
  const [{ calls, heap, landmarks }] = recordings;
  const callNs = timed.wall?.estimate ?? (calls.elapsedMs * 1e6) / calls.count;
  if (calls.timesItself) return { failure: 'it times a part of itself, which a profiler cannot tell from the rest' };
  frames.learn(recordings.flatMap(({ traced }) => traced));
  const parts = recordings.map((recording) => sampledStacks(recording, frames));
  const samples = parts.flatMap((stacks) => stacks ?? []);
  if (parts.every((stacks) => !stacks))
    return {
      failure: 'its samples could not be told from those of its setupEach; use a quieter machine',
      wantsSamples: true,
    };
  if (samples.length < FEWEST_SAMPLES) {
    return {
      failure: `only ${samples.length} samples fell in its own code; a larger --max-time gives more`,
      wantsSamples: true,
    };
  }
  const path = join(folder, fileNameOf(planned, suffix));
  const sampledMs = sum(recordings.map((recording, i) => (parts[i] ? recording.calls.elapsedMs : 0)));
  await writeAtomic(path, JSON.stringify(toCpuProfile(samples, sampledMs, rebase)));
  const sampled = new Set([...new Set(samples)].flat());
  const allocations = heap
    ? largestSites(allocatedBytes(heap, landmarks, frames, sampled), timed.memory?.allocated, rebase)
    : null;
  const rest =
    planned.settings.mode === 'first-call' ? { modules: shareModules(samples, callNs, rebase) } : { allocations };
  return { profile: { ...shareTime(samples, callNs, rebase), ...rest, path } };
}
