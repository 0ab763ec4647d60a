// What a page asks of the command besides its orders: the probes that only the outside of a browser can read.
import type { BrowserName } from '../load/find/runtimes.js';

/** What a page is told, before it starts, of the browser that it is in. */
export interface PageAbilities {
  /** Whose way it has its CPU time noted, if at all: Chromium's is `console.timeStamp`, the others' a blocking request. */
  cpuStamps?: BrowserName;
  /** Whether the command can log its collections. */
  logsCollections?: boolean;
  /** Whether it must send its own console output, which the driver does not pass on. */
  forwardsConsole?: boolean;
}

/** The label of our time stamps, and the marks between which collections are counted. */
export const STAMP_LABEL = 'sweepbench';
export const WATCH_MARKS = { start: 'sweepbench watch start', end: 'sweepbench watch end' };

/** A page drops a buffer of this size before a logged watch. A log that does not show it is not believed. */
export const TEST_BUFFER_BYTES = 262_144;

/** The CPU time so far of a page's process, at one stamp. */
export interface CpuStamp {
  mainNs: number;
  /** That of all its other threads. */
  otherNs: number;
}

/** The stamps since the last time that they were asked for. */
export interface CpuStamps {
  stamps: CpuStamp[];
  /** The step in which `otherNs` moves. */
  otherStepNs: number;
}

/** The bytes in use before and after a watch, array buffers included. */
export interface WatchLevels {
  startBytes: number;
  endBytes: number;
}

/** What a log made of a watch. */
export type LoggedUse =
  { allocated: number; peak: number; collections: number; hadFull: boolean } | { unknown: string };

/** The posts of a page, each with its body and its answer. An answer is null where the probe has failed. */
export interface PagePosts {
  /** Notes the CPU time now. */
  stamp: [object, null];
  /** Waits until there have been `count` stamps in all. */
  stamps: [{ count: number }, CpuStamps | null];
  /** With `samplingBytes`, the heap's objects are sampled too, about one in that many bytes. */
  startLog: [{ samplingBytes?: number }, boolean | null];
  stopLog: [{ levels?: WatchLevels }, LoggedUse | null];
  console: [{ text: string }, null];
}

/** The command's side of some of those. */
export type PostHandlers = {
  [Name in keyof PagePosts]?: (body: PagePosts[Name][0]) => Promise<PagePosts[Name][1]> | PagePosts[Name][1];
};
